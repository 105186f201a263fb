using System.Numerics.Tensors;
using Desca;
using Microsoft.ML;
using Microsoft.ML.Data;

namespace FindPartners;

/// <summary>Images among which to look for the one that shows the same scene as a query.</summary>
public sealed class Gallery
{
    /// <summary>Look-alikes, such as slices of one brain, may all align, so several are tried and the best wins.</summary>
    private const int BatchSize = 3;

    private readonly MLContext _ml = new();
    private readonly GrayImage[] _images;
    private readonly float[][] _features;

    public Gallery(GrayImage[] images) => (_images, _features) = (images, Describe(images));

    /// <summary>The indices of the images, the most like the query first. This is quick, but expects a similar framing.</summary>
    public int[] Rank(GrayImage query)
    {
        float[] features = Describe([query])[0];
        return [.. Enumerable.Range(0, _images.Length).OrderBy(index => TensorPrimitives.Distance(features, _features[index]))];
    }

    /// <summary>Aligns the ranked images with the query, a few at a time, until one fits. Null if none does.</summary>
    public (int Index, float Score)? Confirm(GrayImage query, int[] ranking)
    {
        foreach (int[] batch in ranking.Chunk(BatchSize))
        {
            IDataView pairs = _ml.Data.LoadFromEnumerable(batch.Select(index => new Pair(index, query, _images[index])));
            IDataView aligned = _ml.Transforms.AlignImages("Aligned", "Query", "Image").Fit(pairs).Transform(pairs);
            Alignment? best = _ml.Data.CreateEnumerable<Alignment>(aligned, reuseRowObject: false)
                .Where(row => !double.IsNaN(row.Transform[0]))
                .MaxBy(row => row.AlignmentScore);
            if (best is not null)
            {
                return (best.Index, best.AlignmentScore);
            }
        }

        return null;
    }

    private float[][] Describe(GrayImage[] images)
    {
        IDataView rows = _ml.Data.LoadFromEnumerable(images.Select(image => new ImageRow(image)));
        return
        [
            .. _ml.Transforms.ResizeGrayImages("Image", 64, 64)
                .Append(_ml.Transforms.DescaFeatures("Features", "Image", stride: 8))
                .Fit(rows)
                .Transform(rows)
                .GetColumn<float[]>("Features"),
        ];
    }

    private sealed record ImageRow([property: GrayImageType] GrayImage Image);

    private sealed record Pair(int Index, [property: GrayImageType] GrayImage Query, [property: GrayImageType] GrayImage Image);

    private sealed class Alignment
    {
        public int Index { get; set; }

        public double[] Transform { get; set; } = [];

        public float AlignmentScore { get; set; }
    }
}
