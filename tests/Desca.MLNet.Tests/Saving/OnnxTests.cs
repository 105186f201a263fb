using System.Runtime.CompilerServices;
using Microsoft.ML.OnnxRuntime;
using Microsoft.ML.OnnxRuntime.Tensors;
using static Desca.Tests.Data;

namespace Desca.Tests;

public class OnnxTests
{
    private readonly MLContext _ml = new(seed: 0);

    private IDataView Images =>
        _ml.View([.. Enumerable.Range(0, 12).Select(i => new SizedGrayRow(Stripes(i % 2 == 0, i), i % 2 == 0))]);

    private IEstimator<ITransformer> Trainer => _ml.BinaryClassification.Trainers.LbfgsLogisticRegression(l1Regularization: 0);

    [Theory]
    [InlineData(9)]
    [InlineData(12)]
    public void PairFeaturesAndTheStagesBeforeThemRunInOnnxRuntime(int opset)
    {
        var random = new Random(0);
        float[] Draw() => [.. Enumerable.Range(0, 6).Select(_ => 10 * random.NextSingle())];
        IDataView data = _ml.View([.. Enumerable.Range(0, 20).Select(i => new Vectors(Draw(), Draw(), i % 2 == 0))]);
        ITransformer model = _ml.Transforms.NormalizeMinMax("A")
            .Append(_ml.Transforms.DescaPairFeatures("Features", "A", "B"))
            .Append(Trainer)
            .Fit(data);
        using var onnx = new MemoryStream();

        _ml.Model.ConvertToOnnx(model, data, opset, onnx);

        IDataView scored = model.Transform(data);
        AssertClose(scored.Vectors().SelectMany(row => row), Run(onnx, "Features", data, "A", "B"));
        AssertClose(scored.GetColumn<float>("Score"), Run(onnx, "Score", data, "A", "B"));
    }

    [Fact]
    public void PairFeaturesThatReplaceAnInputExport()
    {
        IDataView data = _ml.View(new Vectors([1, 2, 3, 4, 5, 6], [1, 2, 3, 4, 2, 2], true));
        using var onnx = new MemoryStream();

        _ml.Model.ConvertToOnnx(_ml.Transforms.DescaPairFeatures("A", "A", "B").Fit(data), data, onnx, "A");

        AssertClose([0, 0, 0, 0, 3, 4, 1, 4, 9, 16, 10, 12, 5], Run(onnx, "A", data, "A", "B"));
    }

    [Fact]
    public void EveryImageStageRefusesByName()
    {
        (string Name, IEstimator<ITransformer> Stage)[] stages =
        [
            ("DescaFeatures", _ml.Transforms.DescaFeatures("F", "Image")),
            ("DescaPointFeatures", _ml.Transforms.DescaPointFeatures("F", "Image")),
            ("DescaPixelFeatures", _ml.Transforms.DescaPixelFeatures("F", "Image")),
            ("DescaMatches", _ml.Transforms.DescaMatches("F", "Image", "Image")),
            ("AlignImages", _ml.Transforms.AlignImages("F", "Image", "Image")),
            ("LoadGrayImages", _ml.Transforms.LoadGrayImages("Image", null)),
            ("ResizeGrayImages", _ml.Transforms.ResizeGrayImages("Image", 8, 8)),
        ];

        Assert.All(stages, stage => Assert.Matches(
            $"^{stage.Name} cannot be exported.*OnnxInputs",
            Assert.Throws<NotSupportedException>(() => _ml.Model.ConvertToOnnx(
                stage.Stage.Append(_ml.Transforms.CopyColumns("Copy", "Label")).Fit(Images), Images, Stream.Null)).Message));
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void TheTrainerBehindDescaFeaturesExportsAlone(bool normalises)
    {
        IDataView features = _ml.Transforms.DescaFeatures("Features", "Image", stride: 8).Apply(Images);
        ITransformer rest = (normalises ? _ml.Transforms.NormalizeMinMax("Features").Append(Trainer) : Trainer).Fit(features);
        using var onnx = new MemoryStream();

        _ml.Model.ConvertToOnnx(rest, _ml.Data.OnnxInputs(features, "Features"), onnx);

        AssertClose(rest.Transform(features).GetColumn<float>("Score"), Run(onnx, "Score", features, "Features"));
    }

    [Fact]
    public void AnImageCannotBeAnInput() => Assert.Matches(
        "'Image'.*known-size vector",
        Assert.Throws<ArgumentOutOfRangeException>(() => _ml.Data.OnnxInputs(Images, "Image")).Message);

    /// <summary>Our views change once the converter is loaded, so every test runs with it, whatever their order.</summary>
    [ModuleInitializer]
    internal static void LoadTheConverter() => RuntimeHelpers.RunClassConstructor(typeof(OnnxExportExtensions).TypeHandle);

    private static float[] Run(MemoryStream onnx, string output, IDataView data, params string[] inputs)
    {
        using var session = new InferenceSession(onnx.ToArray());
        List<NamedOnnxValue> values = [];
        foreach (string input in inputs)
        {
            float[][] rows = data.Vectors(input);
            int[] shape = [rows.Length, .. session.InputMetadata[input].Dimensions[1..]];
            var tensor = new DenseTensor<float>(rows.SelectMany(row => row).ToArray(), shape);
            values.Add(NamedOnnxValue.CreateFromTensor(input, tensor));
        }

        if (session.InputMetadata.ContainsKey("Label"))
        {
            bool[] labels = [.. data.GetColumn<bool>("Label")];
            values.Add(NamedOnnxValue.CreateFromTensor("Label", new DenseTensor<bool>(labels, [labels.Length, 1])));
        }

        using var results = session.Run(values, [$"{output}.output"]);
        return [.. results[0].AsEnumerable<float>()];
    }

    private static void AssertClose(IEnumerable<float> expected, float[] actual) =>
        Assert.Equal(expected, actual, (a, b) => Math.Abs(a - b) <= 1e-4 * (1 + Math.Abs(a)));

    private sealed record Vectors([property: VectorType(6)] float[] A, [property: VectorType(2, 3)] float[] B, bool Label);
}
