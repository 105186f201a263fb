using System.Numerics;

namespace Desca;

/// <summary>Joins the two tracks of a <see cref="FlowSolver"/>, and fills the holes.</summary>
internal static class FlowFusion
{
    /// <summary>
    /// The best of many wrong matches is always somewhat cheaper than the plate, so a match must beat it clearly.
    /// </summary>
    private const float ClearLead = 0.72f;
    private const float EvidenceWeight = 3;

    /// <summary>Each pixel takes a match that is clearly cheaper than the plate, and otherwise stays near the plate.</summary>
    /// <param name="direct">The direct track.</param>
    /// <param name="smooth">
    /// The smooth track and the costs of the plate that it started from. Without it every checked match stands.
    /// </param>
    /// <param name="plate">The final plate.</param>
    /// <param name="edges">The edges of the image that moves.</param>
    /// <param name="job">Threads, progress and cancellation.</param>
    public static (Vector2[] Flow, float[] Confidence) Fuse(
        CheckedFlow direct, (CheckedFlow Flow, float[] PlateCosts)? smooth, ThinPlateFlow plate, EdgeMap edges, Job job)
    {
        int width = edges.Width, count = direct.Confidence.Length;
        var flow = new Vector2[count];
        float[] confidence = new float[count];
        job.Quiet.For(edges.Height, y =>
        {
            for (int x = 0, pixel = y * width; x < width; x++, pixel++)
            {
                float CostOf(CheckedFlow? track) =>
                    track?.Confidence[pixel] > 0 ? Around(track.Costs, width, x, y) : float.MaxValue;
                (float directCost, float smoothCost) = (CostOf(direct), CostOf(smooth?.Flow));
                float bar = smooth is { } s ? ClearLead * Around(s.PlateCosts, width, x, y) : float.MaxValue;
                CheckedFlow track = directCost < Math.Min(smoothCost, bar) ? direct : smooth?.Flow ?? direct;
                Measurement match = track.Measurements[pixel];
                flow[pixel] = Math.Min(directCost, smoothCost) < bar
                    ? match.Flow
                    : Compromise(plate.At(new Vector2(x, y)), match);
                confidence[pixel] = track.Confidence[pixel];
            }
        });
        foreach (int pixel in Speckles.Find(flow, width))
        {
            (flow[pixel], confidence[pixel]) = (plate.At(direct.PositionOf(pixel)), 0);
        }

        float[] right = WeightedMedian.Apply(Array.ConvertAll(flow, vector => vector.X), edges, job.Part(0, 0.5));
        float[] down = WeightedMedian.Apply(Array.ConvertAll(flow, vector => vector.Y), edges, job.Part(0.5, 1));
        return ([.. right.Zip(down, (x, y) => new Vector2(x, y))], confidence);
    }

    /// <summary>Moves from the plate towards a match, in each direction as far as its evidence goes.</summary>
    private static Vector2 Compromise(Vector2 plate, Measurement match)
    {
        PrecisionMatrix evidence = match.Precision * EvidenceWeight;
        return plate + (evidence + PrecisionMatrix.Isotropic(1)).Solve(evidence * (match.Flow - plate));
    }

    /// <summary>The sum of nine costs around a pixel.</summary>
    private static float Around(float[] costs, int width, int x, int y)
    {
        float sum = 0;
        for (int i = 0; i < 9; i++)
        {
            sum +=
                costs[Grid.Mirror(y + (i / 3 - 1) * 2, costs.Length / width) * width + Grid.Mirror(x + (i % 3 - 1) * 2, width)];
        }

        return sum;
    }
}
