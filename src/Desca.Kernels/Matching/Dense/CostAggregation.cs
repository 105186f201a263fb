using System.Numerics;
using System.Runtime.CompilerServices;

namespace Desca;

/// <summary>The weight w of <see cref="CostAggregation"/> between pixels that look the same, below 1.</summary>
/// <param name="Across">Along a row.</param>
/// <param name="Down">Along a column.</param>
internal readonly record struct Carry(float Across, float Down);

/// <summary>
/// Averages each label's costs over the pixels that seem to lie on one surface, with the recursive filter of the domain
/// transform: C(p) += w · (C(q) − C(p)) for the pixel q before p, in four directions, where w falls at an edge.
/// </summary>
internal static unsafe class CostAggregation
{
    /// <summary>Weights have 7 bits, so that a weight times a difference of bytes fits in 16.</summary>
    private const int WeightBits = 7;

    /// <summary>The step in the image across which w is halved.</summary>
    private const float HalfCarryStep = 1.5f;

    /// <summary>Filters a volume in place.</summary>
    /// <param name="volume">The costs.</param>
    /// <param name="edges">The same rows of the image that the costs belong to.</param>
    /// <param name="carry">How far they are averaged.</param>
    public static void Apply(CostVolume volume, EdgeMap edges, Carry carry)
    {
        int width = volume.Width;
        short[] across = new short[width], down = new short[width * volume.Height];
        fixed (byte* costs = volume.Costs)
        fixed (short* acrossWeights = across, downWeights = down)
        {
            nint pitch = volume.Pitch, rowPitch = pitch * width;
            for (int y = 0; y < volume.Height; y++)
            {
                byte* row = costs + y * rowPitch;
                edges.Affinities(y, 1, 0, HalfCarryStep, 0, carry.Across * (1 << WeightBits), across);
                Blend(row + pitch, -pitch, pitch, acrossWeights, 1, width - 1);
                Blend(row + (width - 2) * pitch, pitch, -pitch, acrossWeights + width - 2, -1, width - 1);
                if (y > 0)
                {
                    edges.Affinities(y, 0, -1, HalfCarryStep, 0, carry.Down * (1 << WeightBits), down.AsSpan(y * width, width));
                    Blend(row, -rowPitch, pitch, downWeights + y * width, 1, width);
                }
            }

            for (int y = volume.Height - 2; y >= 0; y--)
            {
                Blend(costs + y * rowPitch, rowPitch, pitch, downWeights + (y + 1) * width, 1, width);
            }
        }
    }

    /// <summary>Moves a run of pixels' costs towards those that lie <paramref name="source"/> bytes from them.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Blend(byte* costs, nint source, nint step, short* weights, nint weightStep, int count)
    {
        Vector<short> lowByte = new(byte.MaxValue), half = new(1 << (WeightBits - 1));
        nint pitch = Math.Abs(step);
        for (; count > 0; count--, costs += step, weights += weightStep)
        {
            var weight = new Vector<short>(*weights);
            for (nint label = 0; label < pitch; label += Vector<byte>.Count)
            {
                // The even and the odd bytes are taken apart with a mask and a shift, which is quicker than widening.
                Vector<short> own = Vector.Load((short*)(costs + label)), other = Vector.Load((short*)(costs + source + label));
                Vector<short> even = own & lowByte, odd = own >>> 8;
                even += (((other & lowByte) - even) * weight + half) >> WeightBits;
                odd += (((other >>> 8) - odd) * weight + half) >> WeightBits;
                (even | (odd << 8)).Store((short*)(costs + label));
            }
        }
    }
}
