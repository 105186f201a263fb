namespace Desca;

/// <summary>One image of a pair, ready for choosing a label at each pixel.</summary>
/// <param name="Features">What is compared with the other image.</param>
/// <param name="Edges">Where its surfaces may end.</param>
internal sealed record View(PixelFeatures Features, EdgeMap Edges)
{
    public int Width => Edges.Width;

    public int Height => Edges.Height;

    /// <summary>Both images with their <see cref="LocalFeatures"/>.</summary>
    public static View[] PairOf(CleanImage first, CleanImage second, Job job)
    {
        var views = new View[2];
        job.For(2, i => views[i] = Of(i == 0 ? first : second, i == 0, job.Quiet with { Threads = (job.Threads + 1) / 2 }));
        return views;
    }

    public static View Of(CleanImage image, bool isFirst, Job job) => Of(image, LocalFeatures.Of(image.Values, job), isFirst);

    public static View Of(CleanImage image, PixelFeatures features, bool isFirst) =>
        new(features.Without(NoDataRims.Grow(image.NoData, LocalFeatures.Reach), isFirst), EdgeMap.Of(image));
}
