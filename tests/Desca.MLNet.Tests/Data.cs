using CsCheck;
using Point = System.Drawing.Point;
using Size = System.Drawing.Size;

namespace Desca.Tests;

/// <summary>Small inputs, and the bare kernel's answers for them.</summary>
internal static class Data
{
    public const int Width = 23, Height = 14;

    public static int Length => new DescaExtractor().Length;

    public static GrayImage Gray(int seed = 0) => TestImages.Textured(Width, Height, seed);

    /// <summary>Upright stripes if <paramref name="label"/> is true, and level ones if not, under some texture.</summary>
    public static GrayImage Stripes(bool label, int seed)
    {
        Func<double, double, float> scene = TestImages.Scene(seed);
        return TestImages.From(Width, Height, (x, y) => 0.4f + 0.3f * MathF.Sin(seed + (label ? x : y)) + 0.1f * scene(x, y));
    }

    public static Gen<T> OneOf<T>(params T[] values) => Gen.Int[0, values.Length - 1].Select(index => values[index]);

    public static IDataView View<T>(this MLContext ml, params T[] rows)
        where T : class => ml.Data.LoadFromEnumerable(rows);

    public static IDataView Apply(this IEstimator<ITransformer> estimator, IDataView data) => estimator.Fit(data).Transform(data);

    public static float[][] Vectors(this IDataView data, string column = "Features") => [.. data.GetColumn<float[]>(column)];

    public static float[] Dense(GrayImage image, int stride = 1, DescriptorOptions? options = null)
    {
        var extractor = new DescaExtractor(options);
        Size grid = DescaExtractor.GetGridSize(image.Width, image.Height, stride);
        float[] values = new float[grid.Width * grid.Height * extractor.Length];
        extractor.Compute(image, values, stride);
        return values;
    }

    public static float[] At(GrayImage image, int x, int y, DescriptorOptions? options = null)
    {
        var extractor = new DescaExtractor(options);
        float[] values = new float[extractor.Length];
        extractor.ComputePoints(image, [new Point(x, y)], values);
        return values;
    }

    public static string[] SlotNames(this IDataView data, string column = "Features")
    {
        VBuffer<ReadOnlyMemory<char>> names = default;
        data.Schema[column].GetSlotNames(ref names);
        return [.. names.DenseValues().Select(name => name.ToString())];
    }

    public static void AssertSame(ReadOnlySpan<float> expected, ReadOnlySpan<float> actual) =>
        Assert.True(
            expected.SequenceEqual(actual), $"The {expected.Length} expected values differ from the {actual.Length} given.");

    public static void AssertMissing(int length, float[] actual) => AssertSame([.. Enumerable.Repeat(float.NaN, length)], actual);

    /// <summary>ML.NET wraps what goes wrong on its threads and in its loaders.</summary>
    public static T RootCause<T>(Action action)
        where T : Exception => Assert.IsType<T>(Assert.ThrowsAny<Exception>(action).GetBaseException());
}
