using static Desca.Tests.ReferencePatches;
using Pixel = (int X, int Y);

namespace Desca.Tests;

/// <summary>The descriptors by brute force, one pixel at a time. It shares no code with the kernels.</summary>
internal sealed class ReferenceDescriptor(GrayImage image, DescriptorOptions options)
{
    private readonly ReferencePatches _patches = new(image, options);
    private readonly int _radius = options.SupportSize / 2;

    public double[] At(int x, int y) => options switch
    {
        DescaOptions { OrientationShare: 1 } o => Orientation(o, (x, y)),
        DescaOptions o =>
        [
            .. o.NearFieldShare < 1 ? Desca(o, (x, y)) : [],
            .. o.NearFieldShare > 0 ? NearField(o, (x, y)) : [],
            .. o.OrientationShare > 0 ? Orientation(o, (x, y)) : [],
        ],
        DascOptions o => Dasc(o, (x, y)),
        _ => Lss((x, y)),
    };

    private double[] Desca(DescaOptions o, Pixel i)
    {
        int radius = (o.SampleWindowSize ?? o.SupportSize) / 2;
        Pixel[] window = [.. Box(radius).Where(j => j != (0, 0) && j.X * j.X + j.Y * j.Y <= radius * radius + radius)];
        Pixel[] samples = Draw(LogPolarPoints(), o.SampleCount, o.Seed);

        Func<Pixel, double> variance =
            Cached(new ReferencePatches(image, o with { Weighting = PatchWeighting.Uniform }).Variance);
        Func<Pixel, double> floor = Cached(p =>
            Math.Max(o.VarianceFloor, 1e-24)
            + (o.RelativeVarianceFloor > 0 ? o.RelativeVarianceFloor * Gaussian(4, p, variance) : 0));

        List<double[]> surfaces = [.. samples.Select(r => Add(i, r, o.SampleDilation)).Select(sample => window
            .Select(j => _patches.Correlation(sample, Add(o.SampleWindowSize is null ? i : sample, j, o.WindowDilation), floor))
            .ToArray())];
        foreach (int[] bin in o.DeepLayer ? Bins(o, samples, _radius) : [])
        {
            surfaces.Add([.. window.Select((_, j) => bin.Length == 0 ? 0 : bin.Average(k => surfaces[k][j]))]);
        }

        int[][] bins = Bins(o, window, radius);
        IEnumerable<double> pooled = surfaces.SelectMany(surface => bins.Select(bin => bin.Max(j => surface[j])));
        double share = (1 - o.NearFieldShare) * (1 - o.OrientationShare);
        return Normalise(pooled.Select(h => Gate(o.SignedGate ? h : Math.Abs(h))), o.SubtractMean, share);
    }

    private double[] Dasc(DascOptions o, Pixel i)
    {
        Pixel[] points = LogPolarPoints();
        (Pixel S, Pixel T)[] pairs =
            Draw([.. points.SelectMany((s, n) => points[(n + 1)..].Select(t => (s, t)))], o.PairCount, o.Seed);
        return Normalise(pairs.Select(pair => Gate(Math.Abs(_patches.Correlation(Add(i, pair.S), Add(i, pair.T), _ => 1e-6)))));
    }

    private double[] Lss(Pixel i) => Normalise(
        from a in Enumerable.Range(1, options.Angles)
        from r in Enumerable.Range(1, options.Rings)
        let inner = r == 1 ? 0 : Math.Pow(_radius, (r - 1.0) / options.Rings)
        let bin = Box(_radius).Where(j =>
            Between(double.Hypot(j.X, j.Y), inner, Math.Pow(_radius, (double)r / options.Rings))
            && Between(options.Angles * (Turns(j) == 0 ? 1 : Turns(j)), a - 1, a))
        where bin.Any()
        select bin.Max(j => Math.Exp(-_patches.SumOfSquaredDifferences(i, Add(i, j)) / options.GateBandwidth)));

    private double[] NearField(DescaOptions o, Pixel i)
    {
        (Pixel A, Pixel B)[] pairs =
            [((1, 0), (-1, 0)), ((0, 1), (0, -1)), ((1, 1), (-1, -1)), ((1, -1), (-1, 1)), ((1, 0), (0, 1)), ((1, 0), (0, -1))];
        Func<Pixel, double>[] differences = [.. pairs.Select(pair =>
            Cached(p => Gaussian(1.5, p, q => Square(_patches.F(Add(q, pair.A)) - _patches.F(Add(q, pair.B))))))];
        Func<Pixel, double> mean = Cached(p => differences.Average(d => d(p)));

        IEnumerable<double> Responses(Pixel p)
        {
            double scale = mean(p) + 0.3 * Gaussian(4, p, mean) + 1e-24;
            double[] responses = [.. differences.Select(d => Math.Exp(-(d(p) - differences.Min(other => other(p))) / scale))];
            return responses.Select(response => response - responses.Average());
        }

        IEnumerable<Pixel> lattice = Box(3).Where(j => j.X * j.X + j.Y * j.Y <= 12);
        double share = o.NearFieldShare * (1 - o.OrientationShare);
        return Normalise(lattice.SelectMany(j => Responses(Add(i, j, o.NearFieldSpacing))), centre: true, share);
    }

    private double[] Orientation(DescaOptions o, Pixel i)
    {
        var field = new ReferenceOrientation(image, new(o.OrientationBlur, 0.8, FloorSigma: 1.6, FloorShare: 2, MeanSigma: 0));
        int half = o.OrientationLatticeSize / 2;
        Pixel[] lattice =
            [.. Box(half).Where(j => Math.Abs(j.X * j.Y) < half * half).Select(j => Add(i, j, o.OrientationSpacing))];

        IEnumerable<double> Centred(Func<Pixel, double> part)
        {
            double[] values = [.. lattice.Select(p => Gaussian(o.OrientationSpacing / 3.0, p, part))];
            double mean = values.Average();
            return values.Select(value => value - mean);
        }

        IEnumerable<double> slots = Centred(p => field.At(p).Real).Zip(Centred(p => field.At(p).Imaginary))
            .SelectMany(point => new[] { point.First, point.Second });
        return Normalise(slots, centre: true, o.OrientationShare);
    }

    private Pixel[] LogPolarPoints() =>
    [
        .. (from r in Enumerable.Range(1, options.Rings)
            from a in Enumerable.Range(0, options.Angles)
            let radius = Math.Pow(_radius, (double)r / options.Rings)
            let angle = Math.Tau * a / options.Angles
            select (Round(radius * Math.Cos(angle)), Round(radius * Math.Sin(angle)))).Distinct(),
    ];

    private static int[][] Bins(DescaOptions o, Pixel[] points, int radius) =>
    [
        .. from level in Enumerable.Range(1, o.PyramidLevels)
           let rings = o.PyramidShape == PyramidShape.Sectors ? 1 : 1 << ((level - 1) / 2)
           let sectors = level == 1 ? 1 : (1 << level) / rings
           from sector in Enumerable.Range(0, sectors)
           from ring in Enumerable.Range(0, rings)
           select Enumerable.Range(0, points.Length)
               .Where(n => (int)(sectors * Turns(points[n]) + 1e-9) == sector && Ring(points[n], rings, radius) == ring)
               .ToArray(),
    ];

    private static int Ring(Pixel j, int rings, int radius) => radius == 1 ? 0
        : Math.Clamp(
            (int)Math.Ceiling(rings * Math.Log(Math.Max(double.Hypot(j.X, j.Y) - 0.5, 1)) / Math.Log(radius)) - 1, 0, rings - 1);

    private static T[] Draw<T>(T[] items, int count, int seed)
    {
        int[] order = [.. Enumerable.Range(0, items.Length)];
        for (int n = 0; n < count; n++)
        {
            ulong z = (ulong)seed + (ulong)(n + 1) * 0x9E3779B97F4A7C15;
            z = (z ^ (z >> 30)) * 0xBF58476D1CE4E5B9;
            z = (z ^ (z >> 27)) * 0x94D049BB133111EB;
            int other = n + (int)((z ^ (z >> 31)) % (ulong)(items.Length - n));
            (order[n], order[other]) = (order[other], order[n]);
        }

        return [.. order[..count].Order().Select(n => items[n])];
    }

    private static double[] Normalise(IEnumerable<double> slots, bool centre = false, double share = 1)
    {
        double[] values = [.. slots];
        double mean = centre ? values.Average() : 0;
        double norm = Math.Max(Math.Sqrt(values.Sum(value => Square(value - mean))), centre ? 0.1 : 0);
        return [.. values.Select(value => (value - mean) / norm * Math.Sqrt(share))];
    }

    private double Gate(double h) => Math.Exp(-(1 - h) / options.GateBandwidth);

    private static bool Between(double value, double low, double high) => value > low + 1e-9 && value <= high + 1e-9;

    private static double Turns(Pixel j) => Math.Atan2(j.Y, j.X) / Math.Tau + (j.Y < 0 ? 1 : 0);

    private static int Round(double value) => (int)Math.Round(value + Math.CopySign(1e-9, value));
}
