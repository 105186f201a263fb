using System.Runtime.CompilerServices;

namespace Desca;

/// <summary>A Gaussian along one axis, cut off at 2.5 σ. With σ = 0 it copies.</summary>
/// <remarks>Its loops run over whole vectors, so every row needs room for one more after its end.</remarks>
internal sealed unsafe class GaussianKernel
{
    /// <summary>So many vectors at a time hide the latency of each one's chain of sums.</summary>
    private const int Together = 4;

    private readonly float[] _weights;

    public GaussianKernel(double sigma)
    {
        Radius = RadiusOf(sigma);
        double Bell(int distance) => distance == 0 ? 1 : Math.Exp(-distance * distance / (2 * sigma * sigma));
        double sum = -1;
        for (int i = 0; i <= Radius; i++)
        {
            sum += 2 * Bell(i);
        }

        _weights = new float[Radius + 1];
        for (int i = 0; i <= Radius; i++)
        {
            _weights[i] = (float)(Bell(i) / sum);
        }
    }

    public int Radius { get; }

    public static int RadiusOf(double sigma) => (int)Math.Ceiling(2.5 * sigma);

    /// <summary>Smooths <paramref name="count"/> values, from the one at <paramref name="source"/> on, along their row.</summary>
    public void AlongRow<TV>(float* source, float* destination, int count)
        where TV : unmanaged, ISimd<TV> => Convolve<TV, EvenTaps>(new EvenTaps(source, 1), destination, count);

    /// <summary>Smooths down the columns of a plane whose rows are <paramref name="pitch"/> floats apart.</summary>
    public void AcrossRows<TV>(float* source, int pitch, float* destination, int count)
        where TV : unmanaged, ISimd<TV> => Convolve<TV, EvenTaps>(new EvenTaps(source, pitch), destination, count);

    /// <summary>Smooths down the columns of rows[−Radius] to rows[Radius], which may lie anywhere.</summary>
    public void AcrossRows<TV>(float** rows, float* destination, int count)
        where TV : unmanaged, ISimd<TV> => Convolve<TV, ListedTaps>(new ListedTaps(rows), destination, count);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Convolve<TV, TTaps>(TTaps taps, float* destination, nint count)
        where TV : unmanaged, ISimd<TV>
        where TTaps : struct, ITaps
    {
        ref float weights = ref _weights[0];
        nint x = 0, radius = Radius;
        for (; x + (Together - 1) * TV.Lanes < count; x += Together * TV.Lanes)
        {
            float* centre = taps.At(0) + x;
            TV weight = TV.All(weights);
            TV a = TV.Load(centre) * weight, b = TV.Load(centre + TV.Lanes) * weight;
            TV c = TV.Load(centre + 2 * TV.Lanes) * weight, d = TV.Load(centre + 3 * TV.Lanes) * weight;
            for (nint i = 1; i <= radius; i++)
            {
                float* before = taps.At(-i) + x, after = taps.At(i) + x;
                weight = TV.All(Unsafe.Add(ref weights, i));
                TV.Accumulate(ref a, TV.Load(before) + TV.Load(after), weight);
                TV.Accumulate(ref b, TV.Load(before + TV.Lanes) + TV.Load(after + TV.Lanes), weight);
                TV.Accumulate(ref c, TV.Load(before + 2 * TV.Lanes) + TV.Load(after + 2 * TV.Lanes), weight);
                TV.Accumulate(ref d, TV.Load(before + 3 * TV.Lanes) + TV.Load(after + 3 * TV.Lanes), weight);
            }

            TV.Store(a, destination + x);
            TV.Store(b, destination + x + TV.Lanes);
            TV.Store(c, destination + x + 2 * TV.Lanes);
            TV.Store(d, destination + x + 3 * TV.Lanes);
        }

        for (; x < count; x += TV.Lanes)
        {
            TV sum = TV.Load(taps.At(0) + x) * TV.All(weights);
            for (nint i = 1; i <= radius; i++)
            {
                TV.Accumulate(ref sum, TV.Load(taps.At(-i) + x) + TV.Load(taps.At(i) + x), TV.All(Unsafe.Add(ref weights, i)));
            }

            TV.Store(sum, destination + x);
        }
    }

    /// <summary>Where the values start that each weight multiplies.</summary>
    private interface ITaps
    {
        float* At(nint distance);
    }

    private readonly struct EvenTaps(float* centre, nint step) : ITaps
    {
        public float* At(nint distance) => centre + distance * step;
    }

    private readonly struct ListedTaps(float** rows) : ITaps
    {
        public float* At(nint distance) => rows[distance];
    }
}
