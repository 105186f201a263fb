using System.Drawing;
using System.Runtime.CompilerServices;

namespace Desca;

/// <summary>
/// The first stage: the volume C_d(i), which compares the patch at each pixel i with the patch at i + d for each offset d.
/// All samples read their surfaces from it.
/// </summary>
internal sealed unsafe class SelfSimilarity<TV>(SurfaceLayout layout, GrayImage image)
    where TV : unmanaged, ISimd<TV>
{
    private readonly PatchFilter<TV> _filter = PatchFilter<TV>.Create(layout.Options, image.Levels);
    private readonly VarianceFloor<TV> _floor = new(layout, image.Levels);
    private readonly int _offsetReach = LogPolar.Reach(layout.Offsets);
    private readonly float _differenceScale =
        layout.Options.PatchSize * layout.Options.PatchSize / image.Levels.ScaleSquared(1);

    private TilePlane _pixels;
    private int* _pixelSteps;
    private int* _floorSteps;
    private Tap* _taps;

    /// <summary>How far beyond a position of the volume its pixels lie.</summary>
    public int Margin => _offsetReach + _filter.Radius + _floor.Margin;

    /// <summary>
    /// Offsets that are summed side by side hide each other's latency, and share the loads of the weights. Three fit in 16
    /// registers, and six in the 32 that come with the widest vectors.
    /// </summary>
    private static int Together
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => TV.Lanes == SimdMath.MaxLanes ? 6 : 3;
    }

    /// <summary>Prepares to compute the volume up to <paramref name="reach"/> pixels from a tile.</summary>
    public void Begin(Tile tile, int reach, Scratch scratch)
    {
        TilePlane pixels = _pixels = TilePlane.Read(image, tile, reach + Margin, scratch);
        _filter.Begin(pixels, scratch);
        _floor.Begin(pixels, tile.Area(reach + _offsetReach), scratch);

        int padded = SimdMath.RoundUp(layout.Offsets.Length, Together);
        _taps = scratch.Take<Tap>(_filter.TapCount);
        _pixelSteps = scratch.Take<int>(padded);
        _floorSteps = scratch.Take<int>(padded);
        for (int d = 0; d < padded; d++)
        {
            Point offset = layout.Offsets[Math.Min(d, layout.Offsets.Length - 1)];
            _pixelSteps[d] = pixels.Step(offset);
            _floorSteps[d] = _floor.Values.Step(offset);
        }
    }

    /// <summary>A <see cref="RollingVolume.RowSource"/> with one plane an offset.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void ComputeRow(int x, int y, int width, float* destination, int pitch)
    {
        for (int i = 0; i < width; i += TV.Lanes)
        {
            float* centre = _pixels.At(x + i, y);
            _filter.Weigh(centre);
            if (layout.Comparison == PatchComparison.Correlation)
            {
                Correlate(centre, _floor.Values.At(x + i, y), destination + i, pitch);
            }
            else
            {
                Subtract(centre, destination + i, pitch);
            }
        }
    }

    /// <summary>C_d = (G(f·g) − G(f)·G(g)) / √(V(f)·V(g)), with g the image shifted by d.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Correlate(float* f, float* floor, float* destination, nint pitch)
    {
        _filter.Measure(f, out TV mean, out TV variance);
        TV inverseDeviation = TV.All(1) / TV.Sqrt(variance + TV.Load(floor));
        int* steps = _filter.Taps;
        TV* weights = _filter.Weights;
        Tap* tap = _taps;
        TV centre = TV.Load(f);
        for (nint t = 0, count = _filter.TapCount; t < count; t++, tap++)
        {
            tap->Weight = weights[t];
            tap->Deviation = weights[t] * (TV.SubtractLoaded(centre, f + steps[t]) + mean) * inverseDeviation;
            tap->Step = steps[t];
        }

        for (int d = 0, count = layout.Offsets.Length; d < count; d += Together)
        {
            CorrelateShifted(f, floor, d, destination + d * pitch, pitch);
        }
    }

    /// <summary>
    /// The innermost loop of the descriptor: G(g), G(g²) and the covariance with f, for a few offsets from d on.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private void CorrelateShifted(float* f, float* floor, nint d, float* destination, nint pitch)
    {
        int* shifts = _pixelSteps + d, moreShifts = shifts + Together - 3, floors = _floorSteps + d;
        nint last = Math.Min(layout.Offsets.Length - d, Together) - 1;
        float* g0 = f + shifts[0], g1 = f + shifts[1], g2 = f + shifts[2];
        float* g3 = f + moreShifts[0], g4 = f + moreShifts[1], g5 = f + moreShifts[2];
        TV centre0 = TV.Load(g0), centre1 = TV.Load(g1), centre2 = TV.Load(g2);
        TV centre3 = TV.Load(g3), centre4 = TV.Load(g4), centre5 = TV.Load(g5);
        PatchSums sums0 = default, sums1 = default, sums2 = default, sums3 = default, sums4 = default, sums5 = default;
        for (Tap* tap = _taps, end = tap + _filter.TapCount; tap < end; tap++)
        {
            (nint step, TV weight, TV deviation) = (tap->Step, tap->Weight, tap->Deviation);
            sums0.Add(TV.SubtractLoaded(centre0, g0 + step), weight, deviation);
            sums1.Add(TV.SubtractLoaded(centre1, g1 + step), weight, deviation);
            sums2.Add(TV.SubtractLoaded(centre2, g2 + step), weight, deviation);
            if (Together > 3 && last >= 3)
            {
                sums3.Add(TV.SubtractLoaded(centre3, g3 + step), weight, deviation);
                sums4.Add(TV.SubtractLoaded(centre4, g4 + step), weight, deviation);
                sums5.Add(TV.SubtractLoaded(centre5, g5 + step), weight, deviation);
            }
        }

        // Past the last offset the same one comes again, and is stored in the same place.
        TV.Store(sums0.Correlation(floor + floors[0]), destination);
        TV.Store(sums1.Correlation(floor + floors[1]), destination + Math.Min(1, last) * pitch);
        TV.Store(sums2.Correlation(floor + floors[2]), destination + Math.Min(2, last) * pitch);
        if (Together > 3 && last >= 3)
        {
            TV.Store(sums3.Correlation(floor + floors[3]), destination + 3 * pitch);
            TV.Store(sums4.Correlation(floor + floors[4]), destination + Math.Min(4, last) * pitch);
            TV.Store(sums5.Correlation(floor + floors[5]), destination + last * pitch);
        }
    }

    /// <summary>1 − n·G((f − g)²), with n the number of pixels in a patch.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Subtract(float* f, float* destination, nint pitch)
    {
        int* taps = _filter.Taps;
        TV* weights = _filter.Weights;
        for (int d = 0; d < layout.Offsets.Length; d++)
        {
            float* g = f + _pixelSteps[d];
            TV sum = default;
            for (nint tap = 0, count = _filter.TapCount; tap < count; tap++)
            {
                TV difference = TV.Load(f + taps[tap]) - TV.Load(g + taps[tap]);
                sum += weights[tap] * difference * difference;
            }

            TV.Store(TV.All(1) - TV.Max(sum, default) * TV.All(_differenceScale), destination + d * pitch);
        }
    }

    /// <summary>What the innermost loop reads for one pixel of the patch, side by side so that one pointer serves.</summary>
    private struct Tap
    {
        public TV Weight;

        /// <summary>The weight times (G(f) − f) / √V(f). Both f and g are measured downwards, and the signs cancel.</summary>
        public TV Deviation;

        public nint Step;
    }

    private struct PatchSums
    {
        private TV _mean;
        private TV _squares;
        private TV _products;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Add(TV value, TV weight, TV deviation)
        {
            TV weighted = weight * value;
            _mean += weighted;
            TV.Accumulate(ref _squares, weighted, value);
            TV.Accumulate(ref _products, deviation, value);
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public readonly TV Correlation(float* floor)
        {
            TV floored = TV.Max(_squares - _mean * _mean, default) + TV.Load(floor);
            return TV.Min(TV.Max(_products / TV.Sqrt(floored), TV.All(-1)), TV.All(1));
        }
    }
}
