using Pixel = (int X, int Y);

namespace Desca.Tests;

/// <summary>Patch comparisons by explicit weights, in float64, straight from the equations.</summary>
internal sealed class ReferencePatches(GrayImage image, DescriptorOptions options)
{
    private readonly Dictionary<Pixel, (Pixel Tap, double Weight)[]> _weights = [];
    private readonly int _half = options.PatchSize / 2;

    /// <summary>The image, mirrored without end.</summary>
    public double F(Pixel i) => image[Mirror(i.X, image.Width), Mirror(i.Y, image.Height)];

    /// <summary>The weighted correlation of the patches at i and j, under the weights of i.</summary>
    public double Correlation(Pixel i, Pixel j, Func<Pixel, double> floor)
    {
        double meanI = G(i, t => F(Add(i, t))), meanJ = G(i, t => F(Add(j, t)));
        double covariance = G(i, t => (F(Add(i, t)) - meanI) * (F(Add(j, t)) - meanJ));
        double varianceI = Math.Max(G(i, t => Square(F(Add(i, t)) - meanI)), 0) + floor(i);
        double varianceJ = Math.Max(G(i, t => Square(F(Add(j, t)) - meanJ)), 0) + floor(j);
        return Math.Clamp(covariance / Math.Sqrt(varianceI * varianceJ), -1, 1);
    }

    public double SumOfSquaredDifferences(Pixel i, Pixel j) =>
        Square(options.PatchSize) * Math.Max(G(i, t => Square(F(Add(i, t)) - F(Add(j, t)))), 0);

    public double Variance(Pixel i)
    {
        double mean = G(i, t => F(Add(i, t)));
        return G(i, t => Square(F(Add(i, t)) - mean));
    }

    public static double Gaussian(double sigma, Pixel i, Func<Pixel, double> value)
    {
        Pixel[] taps = [.. Box((int)Math.Ceiling(2.5 * sigma))];
        double Weight(Pixel t) => Math.Exp(-(t.X * t.X + t.Y * t.Y) / (2 * sigma * sigma));
        return taps.Sum(t => Weight(t) * value(Add(i, t))) / taps.Sum(Weight);
    }

    public static IEnumerable<Pixel> Box(int radius) =>
        from y in Enumerable.Range(-radius, 2 * radius + 1) from x in Enumerable.Range(-radius, 2 * radius + 1) select (x, y);

    public static Pixel Add(Pixel a, Pixel b, int times = 1) => (a.X + times * b.X, a.Y + times * b.Y);

    public static double Square(double value) => value * value;

    /// <summary>Remembers a function's values, which changes no result.</summary>
    public static Func<Pixel, double> Cached(Func<Pixel, double> function)
    {
        var known = new Dictionary<Pixel, double>();
        return i => known.TryGetValue(i, out double value) ? value : known[i] = function(i);
    }

    private static int Mirror(int i, int n) => n == 1 ? 0 : i < 0 ? Mirror(-i, n) : i >= n ? Mirror(2 * n - 2 - i, n) : i;

    private double G(Pixel i, Func<Pixel, double> value)
    {
        if (!_weights.TryGetValue(i, out (Pixel Tap, double Weight)[]? weights))
        {
            _weights[i] = weights = [.. Box(2 * _half).Select(t => (t, Weight(i, t)))];
        }

        return weights.Sum(w => w.Weight * value(w.Tap));
    }

    private double Weight(Pixel i, Pixel t)
    {
        if (options.Weighting == PatchWeighting.DomainTransform)
        {
            return LineWeight(i, (0, 1), t.Y) * LineWeight(Add(i, (0, t.Y)), (1, 0), t.X);
        }

        IEnumerable<Pixel> patchesWithBoth = Box(_half).Where(k => Math.Abs(k.X - t.X) <= _half && Math.Abs(k.Y - t.Y) <= _half);
        return patchesWithBoth.Sum(k => 1 + (options.Weighting == PatchWeighting.Guided ? Guide(Add(i, k), i, Add(i, t)) : 0))
            / Math.Pow(options.PatchSize, 4);
    }

    private double Guide(Pixel patch, Pixel i, Pixel j)
    {
        double mean = Box(_half).Average(t => F(Add(patch, t)));
        double variance = Box(_half).Average(t => Square(F(Add(patch, t)) - mean));
        return (F(i) - mean) * (F(j) - mean) / (variance + options.Epsilon);
    }

    private double LineWeight(Pixel i, Pixel axis, int steps)
    {
        double Decay(int n) => Math.Exp(-Math.Sqrt(2) * Enumerable.Range(Math.Min(n, 0), Math.Abs(n)).Sum(s =>
            2.0 / options.PatchSize + Math.Abs(F(Add(i, axis, s + 1)) - F(Add(i, axis, s))) / Math.Sqrt(options.Epsilon)));
        return Decay(steps) / Enumerable.Range(-2 * _half, 4 * _half + 1).Sum(Decay);
    }
}
