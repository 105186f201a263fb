using System.Drawing;
using System.Runtime.CompilerServices;

namespace Desca;

/// <summary>
/// Finds, among pixels that are offered in any order, the nearest by descriptor, then the nearest that lies more than
/// <paramref name="spacing"/> from it, and so on for <paramref name="count"/> in all. Of equals, the first in the image wins.
/// </summary>
internal sealed class Shortlist(int count, int spacing, int imageWidth)
{
    /// <summary>The bits of the squared distance above the index of the pixel, so that numeric order is the ranking.</summary>
    private readonly long[] _keys = new long[Capacity(count, spacing)];

    private int _length;
    private long _worstNeeded = long.MaxValue;

    /// <summary>
    /// Each winner rules out a square of pixels at most, which bounds how far down the ranking the last one can be.
    /// There is room for twice that many, so that sorting is rare.
    /// </summary>
    public static int Capacity(int count, int spacing) => 2 * (1 + (count - 1) * (2 * spacing + 1) * (2 * spacing + 1));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Offer(float squaredDistance, int pixel)
    {
        long key = (long)BitConverter.SingleToInt32Bits(squaredDistance) << 32 | (uint)pixel;
        if (key < _worstNeeded)
        {
            _keys[_length++] = key;
            if (_length == _keys.Length)
            {
                Trim();
            }
        }
    }

    /// <summary>The winners among the pixels offered so far, best first.</summary>
    public List<(Point Pixel, float Distance)> Winners()
    {
        Trim();
        List<(Point Pixel, float Distance)> winners = new(count);
        for (int i = 0; i < _length && winners.Count < count; i++)
        {
            (int y, int x) = Math.DivRem((int)_keys[i], imageWidth);
            if (IsApart(winners, x, y))
            {
                winners.Add((new(x, y), MathF.Sqrt(BitConverter.Int32BitsToSingle((int)(_keys[i] >> 32)))));
            }
        }

        return winners;
    }

    private bool IsApart(List<(Point Pixel, float Distance)> winners, long x, long y)
    {
        foreach ((Point pixel, _) in winners)
        {
            if ((pixel.X - x) * (pixel.X - x) + (pixel.Y - y) * (pixel.Y - y) <= spacing * spacing)
            {
                return false;
            }
        }

        return true;
    }

    private void Trim()
    {
        _keys.AsSpan(0, _length).Sort();
        if (_length >= _keys.Length / 2)
        {
            _length = _keys.Length / 2;
            _worstNeeded = _keys[_length - 1];
        }
    }
}
