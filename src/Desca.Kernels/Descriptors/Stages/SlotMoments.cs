using System.Runtime.CompilerServices;

namespace Desca;

/// <summary>The mean and the squares of some slots, for a vector of pixels.</summary>
/// <param name="origin">What the sums are measured from. If it is one of the slots, equal slots give exactly zero.</param>
internal unsafe struct SlotMoments<TV>(TV origin)
    where TV : unmanaged, ISimd<TV>
{
    private TV _sum;
    private TV _squares;
    private int _count;

    public readonly TV Mean
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => origin + _sum / TV.All(_count);
    }

    /// <summary>The sum of the squared differences from the mean.</summary>
    public readonly TV CentredSquares
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => _squares - _sum * (_sum / TV.All(_count));
    }

    /// <summary>The sum of the squared differences from the origin.</summary>
    public readonly TV Squares => _squares;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(TV* slots, int count)
    {
        // Two chains of sums halve the wait for each.
        TV* slot = slots, end = slots + count;
        TV sumA = count % 2 == 1 ? *slot++ - origin : default, sumB = _sum;
        TV squaresA = sumA * sumA, squaresB = _squares;
        for (; slot < end; slot += 2)
        {
            TV a = slot[0] - origin, b = slot[1] - origin;
            sumA += a;
            sumB += b;
            TV.Accumulate(ref squaresA, a, a);
            TV.Accumulate(ref squaresB, b, b);
        }

        _sum = sumA + sumB;
        _squares = squaresA + squaresB;
        _count += count;
    }

    /// <summary>Adds <paramref name="count"/> slots of which only the moments are known.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(TV mean, TV centredSquares, int count)
    {
        TV shift = mean - origin, sum = shift * TV.All(count);
        _sum += sum;
        _squares += TV.MultiplyAdd(sum, shift, centredSquares);
        _count += count;
    }
}
