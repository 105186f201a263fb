using static Desca.Tests.Data;

namespace Desca.Tests;

public class PairFeaturesTests
{
    private readonly MLContext _ml = new(seed: 0);

    [Fact]
    public void ThePairHoldsDifferencesProductsAndTheDistance()
    {
        var sparse = new VBuffer<float>(2, 1, [-2f], [1]);
        IDataView data =
            _ml.View<PairRow>(new([3, 2], sparse), new([1, 1], new(2, [1, 1])), new(null, sparse), new([float.NaN, 0], sparse));

        IDataView pairs = _ml.Transforms.DescaPairFeatures("Features", "A", "B").Apply(data);

        Assert.Equal([3, 4, 0, -4, 5], pairs.Vectors()[0]);
        Assert.Equal([0, 0, 1, 1, 0], pairs.Vectors()[1]);
        AssertMissing(5, pairs.Vectors()[2]);
        Assert.Equal([float.NaN, 2, float.NaN, 0, float.NaN], pairs.Vectors()[3]);
        Assert.Equal(pairs.Vectors(), _ml.Transforms.DescaPairFeatures("Features", "B", "A").Apply(data).Vectors());
        Assert.Equal(
            ["difference of slot 0", "difference of slot 1", "product of slot 0", "product of slot 1", "distance"],
            pairs.SlotNames());
    }

    [Fact]
    public void SlotsKeepTheDescriptorsNames() => Assert.Equal(
        $"product of {new DescaExtractor().SlotNames[3]}",
        _ml.Transforms.DescaPointFeatures("A", "Image").Append(_ml.Transforms.DescaPairFeatures("Features", "A", "A"))
            .Apply(_ml.View<GrayRow>()).SlotNames()[Length + 3]);

    [Fact]
    public void VectorsOfUnequalLengthAreRefused()
    {
        var pair = _ml.Transforms.DescaPairFeatures("Features", "A", "B");
        var unequal = _ml.Transforms.DescaPointFeatures("A", "Image")
            .Append(_ml.Transforms.DescaPointFeatures("B", "Image", options: DascOptions.Default))
            .Append(pair);

        Assert.Matches("'B'.*as long as 'A'.*128", Assert.Throws<ArgumentOutOfRangeException>(
            () => unequal.Fit(_ml.View<GrayRow>())).Message);
        Assert.Matches("'A' has 3 values.*declares 2", RootCause<InvalidOperationException>(
            () => pair.Apply(_ml.View(new PairRow([1, 2, 3], new(2, [1, 1])))).Vectors()).Message);
    }

    private sealed record PairRow([property: VectorType(2)] float[]? A, [property: VectorType(2)] VBuffer<float> B);
}
