using System.Drawing;
using System.Numerics;
using BenchmarkDotNet.Attributes;
using FftFlat;

namespace Desca.Benchmarks;

/// <summary>Why the pose search has an FFT of its own: one complex plane of a typical size, there and back.</summary>
public class FourierBenchmarks
{
    private const int Side = 128;

    private static readonly Scratch Memory = new();

    private readonly FastFourierTransform _library = new(Side);
    private readonly Complex[] _plane = new Complex[Side * Side], _column = new Complex[Side];
    private readonly Action _own;

    public FourierBenchmarks() => _own = SimdMath.BestLanes switch
    {
        16 => ThereAndBack<Simd512>(),
        8 => ThereAndBack<Simd256>(),
        _ => ThereAndBack<Simd128>(),
    };

    [Benchmark(Baseline = true)]
    public void Own() => _own();

    [Benchmark]
    public void FftFlat()
    {
        Transform(_library.Forward);
        Transform(_library.Inverse);
    }

    private static Action ThereAndBack<TV>()
        where TV : unmanaged, ISimd<TV>
    {
        var size = new Size(Side, Side);
        (var fourier, var plane) = (new Fourier<TV>(size, Memory), new ComplexPlane<TV>(size, Memory));
        return () =>
        {
            fourier.ToSpectrum(plane);
            fourier.FromSpectrum(plane);
        };
    }

    private void Transform(Action<Span<Complex>> line)
    {
        for (int y = 0; y < Side; y++)
        {
            line(_plane.AsSpan(y * Side, Side));
        }

        for (int x = 0; x < Side; x++)
        {
            for (int y = 0; y < Side; y++)
            {
                _column[y] = _plane[y * Side + x];
            }

            line(_column);
            for (int y = 0; y < Side; y++)
            {
                _plane[y * Side + x] = _column[y];
            }
        }
    }
}
