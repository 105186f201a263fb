// Runs the notebooks headless, after prepare.cs: dotnet run notebooks/run.cs
// It fails if a cell fails, or if a saved picture is no longer drawn. With `-- --save` it stores the new outputs.
// A further argument, such as 2, runs only the notebooks whose names start with it.
#:property PublishAot=false
#:package SixLabors.ImageSharp
using System.Diagnostics;
using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Nodes;
using SixLabors.ImageSharp;
using SixLabors.ImageSharp.Formats.Png;
using SixLabors.ImageSharp.PixelFormats;
using SixLabors.ImageSharp.Processing.Processors.Quantization;

string folder = (string)AppContext.GetData("EntryPointFileDirectoryPath")!;
bool saves = args.Contains("--save");
string[] starts = [.. args.Where(argument => argument != "--save")];
string[] paths = starts.Length <= 1 ? Directory.GetFiles(folder, $"{starts.FirstOrDefault()}*.ipynb") : [];
if (paths.Length == 0)
{
    Console.Error.WriteLine("Give no argument, or --save, or the start of a notebook's name, or both.");
    return 2;
}

string resultPath = Path.Combine(Directory.CreateDirectory(Path.Combine(folder, "out")).FullName, "result.json");
var layout = new JsonSerializerOptions
{
    WriteIndented = true,
    IndentSize = 1,
    NewLine = "\n",
    Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
};

foreach (string path in paths.Order(StringComparer.Ordinal))
{
    Console.WriteLine(Path.GetFileName(path));
    File.Delete(resultPath);
    using Process repl = Process.Start(
        new ProcessStartInfo("dotnet", ["repl", "--run", path, "--exit-after-run", "--output-path", resultPath])
        {
            WorkingDirectory = folder,
        })!;
    repl.WaitForExit();
    if (repl.ExitCode != 0)
    {
        Console.Error.WriteLine(File.Exists(resultPath) ? ErrorsOf(Read(resultPath)) : "Run notebooks/prepare.cs first.");
        return 1;
    }

    JsonNode saved = Read(path), result = Read(resultPath);
    if (saves)
    {
        CopyOutputs(result, saved);
        File.WriteAllText(resultPath, saved.ToJsonString(layout) + "\n");
        File.Move(resultPath, path, overwrite: true);
    }
    else if (!PictureCounts(saved).SequenceEqual(PictureCounts(result)))
    {
        Console.Error.WriteLine("The cells that draw pictures are not those that were saved with pictures.");
        return 1;
    }
}

return 0;

static JsonNode Read(string path) => JsonNode.Parse(File.ReadAllText(path))!;

static IEnumerable<JsonNode> CodeCells(JsonNode notebook) =>
    notebook["cells"]!.AsArray().OfType<JsonNode>().Where(cell => (string?)cell["cell_type"] == "code");

static IEnumerable<JsonNode> Outputs(JsonNode cell) => cell["outputs"]!.AsArray().OfType<JsonNode>();

static IEnumerable<JsonNode> Pictures(JsonNode cell) =>
    Outputs(cell).Select(output => output["data"]).OfType<JsonNode>().Where(data => data["image/png"] is not null);

static IEnumerable<int> PictureCounts(JsonNode notebook) => CodeCells(notebook).Select(cell => Pictures(cell).Count());

static string ErrorsOf(JsonNode notebook) =>
    string.Join('\n', CodeCells(notebook).SelectMany(Outputs).Select(output => output["evalue"]).OfType<JsonNode>());

static void CopyOutputs(JsonNode from, JsonNode to)
{
    foreach ((int index, (JsonNode source, JsonNode target)) in CodeCells(from).Zip(CodeCells(to)).Index())
    {
        // A cell that loads packages prints only progress, and paths of the machine that ran it.
        bool loadsPackages = ((string?)target["source"]![0])!.StartsWith("#r", StringComparison.Ordinal);
        target["execution_count"] = index + 1;
        target["outputs"] = loadsPackages ? new JsonArray() : source["outputs"]!.DeepClone();
        foreach (JsonNode data in Pictures(target))
        {
            data["image/png"] = WithPalette(string.Concat(data["image/png"]!.AsArray().GetValues<string>()));
        }
    }
}

// 256 colours look the same on a page, and halve the file.
static string WithPalette(string base64)
{
    using Image<Rgb24> image = Image.Load<Rgb24>(Convert.FromBase64String(base64));
    using var stream = new MemoryStream();
    image.SaveAsPng(stream, new PngEncoder
    {
        ColorType = PngColorType.Palette,
        CompressionLevel = PngCompressionLevel.BestCompression,
        FilterMethod = PngFilterMethod.None,
        Quantizer = new WuQuantizer(new QuantizerOptions { Dither = null }),
    });
    return Convert.ToBase64String(stream.ToArray());
}
