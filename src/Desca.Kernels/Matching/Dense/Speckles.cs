using System.Numerics;
using System.Runtime.CompilerServices;

namespace Desca;

/// <summary>Removes small islands that move unlike all around them. They are nearly always look-alikes, not objects.</summary>
internal static class Speckles
{
    /// <summary>The least area of an island of single pixels' matches. Thin objects come in pieces not much larger.</summary>
    public const int LeastPixels = 25;

    /// <summary>Makes a hole, with NaN, of every island of fewer than <paramref name="leastArea"/> cells.</summary>
    /// <param name="flow">A grid of displacements, with NaN in its holes.</param>
    /// <param name="width">The grid's number of columns.</param>
    /// <param name="largestStep">The largest difference between two neighbours of one island.</param>
    /// <param name="leastArea">The smallest island that stays.</param>
    /// <returns>The area of each cell's island.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static int[] Remove(Vector2[] flow, int width, float largestStep, int leastArea)
    {
        // Union-find: a root holds minus the area of its island, and any other cell a cell nearer to the root.
        int[] parents = new int[flow.Length];
        for (int cell = 0, x = 0; cell < flow.Length; cell++, x = x + 1 < width ? x + 1 : 0)
        {
            parents[cell] = -1;
            if (x > 0 && Vector2.DistanceSquared(flow[cell], flow[cell - 1]) <= largestStep * largestStep)
            {
                Join(parents, cell - 1, cell);
            }

            if (cell >= width && Vector2.DistanceSquared(flow[cell], flow[cell - width]) <= largestStep * largestStep)
            {
                Join(parents, cell - width, cell);
            }
        }

        int[] areas = new int[flow.Length];
        for (int cell = 0; cell < flow.Length; cell++)
        {
            areas[cell] = -parents[Root(parents, cell)];
            if (areas[cell] < Math.Min(leastArea, flow.Length / 2))
            {
                flow[cell] = new Vector2(float.NaN);
            }
        }

        return areas;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Join(int[] parents, int a, int b)
    {
        (a, b) = (Root(parents, a), Root(parents, b));
        if (a != b)
        {
            (int larger, int smaller) = parents[a] <= parents[b] ? (a, b) : (b, a);
            parents[larger] += parents[smaller];
            parents[smaller] = larger;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int Root(int[] parents, int cell)
    {
        while (parents[cell] >= 0)
        {
            cell = parents[cell];
        }

        return cell;
    }
}
