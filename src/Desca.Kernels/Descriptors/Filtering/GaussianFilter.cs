using System.Drawing;
using System.Runtime.CompilerServices;

namespace Desca;

/// <summary>A separable Gaussian, cut off at 2.5 σ.</summary>
internal sealed unsafe class GaussianFilter
{
    private readonly float[] _taps;

    public GaussianFilter(double sigma)
    {
        Radius = (int)Math.Ceiling(2.5 * sigma);
        _taps = new float[Radius + 1];
        double sum = -1;
        for (int i = 0; i <= Radius; i++)
        {
            sum += 2 * Math.Exp(-i * i / (2 * sigma * sigma));
        }

        for (int i = 0; i <= Radius; i++)
        {
            _taps[i] = (float)(Math.Exp(-i * i / (2 * sigma * sigma)) / sum);
        }
    }

    /// <summary>What "the neighbourhood" means for the relative floors.</summary>
    public static GaussianFilter Neighbourhood { get; } = new(4);

    public int Radius { get; }

    /// <summary>The smoothed plane, which is <see cref="Radius"/> smaller on each side.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public TilePlane Apply<TV>(TilePlane source, Scratch scratch)
        where TV : unmanaged, ISimd<TV>
    {
        Rectangle area = Rectangle.Inflate(source.Area, -Radius, -Radius);
        var smoothed = new TilePlane(area, scratch);
        float* line = scratch.Take<float>(source.Pitch);
        for (int y = area.Top; y < area.Bottom; y++)
        {
            Convolve<TV>(source.At(source.Area.Left, y), source.Pitch, line, source.Area.Width);
            Convolve<TV>(line + Radius, 1, smoothed.At(area.Left, y), area.Width);
        }

        return smoothed;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Convolve<TV>(float* source, nint step, float* destination, int count)
        where TV : unmanaged, ISimd<TV>
    {
        float[] taps = _taps;
        for (int x = 0; x < count; x += TV.Lanes)
        {
            float* before = source + x, after = before;
            TV sum = TV.Load(before) * TV.All(taps[0]);
            for (int i = 1; i < taps.Length; i++)
            {
                sum = TV.MultiplyAdd(TV.Load(before -= step) + TV.Load(after += step), TV.All(taps[i]), sum);
            }

            TV.Store(sum, destination + x);
        }
    }
}
