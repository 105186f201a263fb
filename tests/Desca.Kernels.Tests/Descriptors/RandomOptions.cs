using CsCheck;

namespace Desca.Tests;

/// <summary>Small options from the whole family. Some do not fit together, and the extractor refuses those.</summary>
internal static class RandomOptions
{
    private static readonly Gen<DescriptorOptions> Desca =
        from sampling in Gen.Select(Gen.Int[1, 10], Gen.Int, Gen.Int[1, 4], Gen.Enum<PyramidShape>(), Gen.Bool)
        from spread in Gen.Select(Gen.Int[1, 3], Gen.Int[1, 3], OneOf<int?>(null, null, 3, 5))
        from floors in OneOf((1e-6, 0.0), (1e-4, 0.5), (0.0, 0.15))
        from ending in Gen.Select(Gen.Bool, Gen.Bool, OneOf(0, 0, 0, 0, 0.4, 1), Gen.Int[1, 3])
        from orientation in Gen.Select(OneOf(0, 0, 0, 0.5, 1), Gen.Int[1, 4], OneOf(3, 5, 9, 11), OneOf(0, 0.7, 1.5))
        select (DescriptorOptions)(DescaOptions.Paper with
        {
            SampleCount = sampling.Item1,
            Seed = sampling.Item2,
            PyramidLevels = sampling.Item3,
            PyramidShape = sampling.Item4,
            DeepLayer = sampling.Item5,
            SampleDilation = spread.Item1,
            WindowDilation = spread.Item2,
            SampleWindowSize = spread.Item3,
            VarianceFloor = floors.Item1,
            RelativeVarianceFloor = floors.Item2,
            SignedGate = ending.Item1,
            SubtractMean = ending.Item2,
            NearFieldShare = ending.Item3,
            NearFieldSpacing = ending.Item4,
            OrientationShare = orientation.Item1,
            OrientationSpacing = orientation.Item2,
            OrientationLatticeSize = orientation.Item3,
            OrientationBlur = orientation.Item4,
        });

    private static readonly Gen<DescriptorOptions> Dasc =
        Gen.Select(Gen.Int[1, 40], Gen.Int, (pairs, seed) =>
            (DescriptorOptions)(DascOptions.Default with { PairCount = pairs, Seed = seed }));

    public static Gen<DescriptorOptions> Any { get; } =
        from options in Gen.OneOf(Desca, Desca, Desca, Dasc, Gen.Const<DescriptorOptions>(LssOptions.Default))
        from sizes in Gen.Select(OneOf(3, 3, 5, 7), OneOf(3, 5, 7, 9, 11), Gen.Int[1, 5], Gen.Int[3, 20])
        from weights in Gen.Select(Gen.Enum<PatchWeighting>(), OneOf(0.0009, 0.09), OneOf(0.25, 0.5, 2))
        select options with
        {
            PatchSize = sizes.Item1,
            SupportSize = sizes.Item2,
            Rings = sizes.Item3,
            Angles = sizes.Item4,
            Weighting = weights.Item1,
            Epsilon = weights.Item2,
            GateBandwidth = weights.Item3,
        };

    private static Gen<T> OneOf<T>(params T[] values) => Gen.Int[0, values.Length - 1].Select(index => values[index]);
}
