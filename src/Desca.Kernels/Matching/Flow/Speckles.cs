using System.Numerics;

namespace Desca;

/// <summary>Finds small islands that move unlike all around them. They are nearly always look-alikes, not objects.</summary>
internal static class Speckles
{
    private const int LeastArea = 150;
    private const float LargestStep = 2;

    /// <summary>The pixels, by index, of every island that is smaller than a descriptor's support.</summary>
    public static List<int> Find(Vector2[] flow, int width)
    {
        bool[] isSeen = new bool[flow.Length];
        List<int> speckles = [], island = [];
        for (int seed = 0; seed < flow.Length; seed++)
        {
            island.Clear();
            Visit(seed, seed);
            for (int next = 0; next < island.Count; next++)
            {
                int pixel = island[next], x = pixel % width;
                Visit(pixel, x > 0 ? pixel - 1 : pixel);
                Visit(pixel, x < width - 1 ? pixel + 1 : pixel);
                Visit(pixel, pixel >= width ? pixel - width : pixel);
                Visit(pixel, pixel + width < flow.Length ? pixel + width : pixel);
            }

            if (island.Count < Math.Min(LeastArea, flow.Length / 2))
            {
                speckles.AddRange(island);
            }
        }

        return speckles;

        void Visit(int from, int to)
        {
            if (!isSeen[to] && Vector2.DistanceSquared(flow[from], flow[to]) <= LargestStep * LargestStep)
            {
                isSeen[to] = true;
                island.Add(to);
            }
        }
    }
}
