using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.ML;
using static Desca.Tests.Data;

namespace Desca.Tests;

public class ServingTests
{
    private readonly MLContext _ml = new(seed: 0);
    private readonly MLImageRow[] _rows =
        [.. Enumerable.Range(0, 40).Select(i => new MLImageRow(Stripes(i % 2 == 0, i).ToMLImage(), i % 2 == 0))];

    private IEstimator<ITransformer> Classifier =>
        _ml.Transforms.DescaFeatures("Features", "Image", stride: 8)
            .Append(_ml.BinaryClassification.Trainers.LbfgsLogisticRegression(l1Regularization: 0));

    [Fact]
    public void AnEngineGivesMissingValuesForANullImageBetweenGoodOnes()
    {
        foreach (IEstimator<ITransformer> estimator in SchemaTests.ImageTransforms(_ml))
        {
            ITransformer model = estimator.Fit(_ml.View(_rows));
            if (model.IsRowToRowMapper)
            {
                using var engine = _ml.Model.CreatePredictionEngine<MLImageRow, FeaturesRow>(model);
                float[][] expected = model.Transform(_ml.View(_rows[..2])).Vectors();

                AssertSame(expected[0], engine.Predict(_rows[0]).Features);
                AssertMissing(expected[0].Length, engine.Predict(new MLImageRow(null)).Features);
                AssertSame(expected[1], engine.Predict(_rows[1]).Features);
            }
            else
            {
                Assert.Contains("DescaPointFeatures", Assert.Throws<InvalidOperationException>(
                    () => model.GetRowToRowMapper(_ml.View(_rows).Schema)).Message);
            }
        }
    }

    [Fact]
    public async Task APoolServesTwoHundredParallelCalls()
    {
        using var files = new Workspace();
        IDataView data = _ml.View(_rows);
        ITransformer model = Classifier.Fit(data);
        float[] expected = [.. model.Transform(data).GetColumn<float>("Score")];
        _ml.Model.Save(model, data.Schema, files["model.zip"]);
        var services = new ServiceCollection();
        services.AddPredictionEnginePool<MLImageRow, Scored>().FromFile(files["model.zip"], watchForChanges: false);
        await using ServiceProvider provider = services.BuildServiceProvider();
        var pool = provider.GetRequiredService<PredictionEnginePool<MLImageRow, Scored>>();

        float[] scores = await Task.WhenAll(Enumerable.Range(0, 200).Select(i =>
            Task.Factory.StartNew(() => pool.Predict(_rows[i % _rows.Length]).Score, TaskCreationOptions.LongRunning)));

        Assert.Equal(Enumerable.Repeat(expected, 5).SelectMany(score => score), scores);
        Assert.Equal(_rows.Length, expected.Distinct().Count());
    }

    [Fact]
    public void CrossValidationWorksOnImagesInMemoryAndSkipsMissingOnes()
    {
        var folds =
            _ml.BinaryClassification.CrossValidate(_ml.View([.. _rows, new MLImageRow(null)]), Classifier, numberOfFolds: 3);

        Assert.All(folds, fold => Assert.Equal(1, fold.Metrics.AreaUnderRocCurve));
        Assert.All(_rows, row => Assert.Equal(Width, row.Image!.Width));
    }

    [Fact]
    public void PreviewShowsTheFeatures()
    {
        IDataView paths = _ml.View(new PathRow("brain-t1.png"));
        foreach (IEstimator<ITransformer> estimator in SchemaTests.ImageTransforms(_ml))
        {
            var fromFiles = _ml.Transforms.LoadImages("Image", Repository.SampleImage(""), "Path").Append(estimator);
            foreach ((IEstimator<ITransformer> pipeline, IDataView data)
                in new[] { (estimator, _ml.View(_rows)), (fromFiles, paths) })
            {
                object shown = pipeline.Preview(data, maxRows: 2).RowView[0].Values.Single(cell => cell.Key == "Features").Value;

                AssertSame(pipeline.Apply(data).GetColumn<float[]>("Features").First(), ((VBuffer<float>)shown).GetValues());
            }
        }
    }

    private sealed class Scored
    {
        public float Score { get; set; }
    }
}
