// Serves a model that was trained on files to clients who upload images. It runs until Ctrl+C. In another terminal:
//   curl --data-binary @samples/images/brain-pd.png http://localhost:5000/classify
using Desca;
using Microsoft.Extensions.ML;
using WebApi;

// A small file can hold a huge image, so there are two limits. The request's and the image's headers are enough to refuse.
const int MaxBytes = 32_000_000;
var limits = new ImageReadOptions { MaxPixels = 16_000_000 };

WebApplicationBuilder builder = WebApplication.CreateBuilder(args);
builder.WebHost.ConfigureKestrel(server => server.Limits.MaxRequestBodySize = MaxBytes);
builder.Services.AddPredictionEnginePool<Upload, Verdict>().FromFile(ScanClassifier.TrainAndSave(), watchForChanges: false);

WebApplication app = builder.Build();
app.MapGet("/", () => $"POST an image file to /classify, of at most {MaxBytes} bytes and {limits.MaxPixels} pixels.\n");
app.MapPost("/classify", async (HttpRequest request, PredictionEnginePool<Upload, Verdict> pool, CancellationToken aborted) =>
{
    try
    {
        GrayImage image = await ImageFile.ReadGrayAsync(request.Body, limits, aborted);
        return Results.Ok(pool.Predict(new Upload(image)));
    }
    catch (ImageFileException error)
    {
        return Results.Problem(error.Message, statusCode: StatusCodes.Status400BadRequest);
    }
    catch (BadHttpRequestException error)
    {
        return Results.Problem(error.Message, statusCode: error.StatusCode);
    }
});
app.Run();
