using System.Drawing;
using System.Numerics;

namespace Desca;

/// <summary>An optimiser's flow on one level, after the forward–backward check and the sub-pixel fit.</summary>
/// <param name="Width">The level's number of columns.</param>
/// <param name="Measurements">Each pixel's match. One that fails the check has no evidence.</param>
/// <param name="Confidence">1 where the flow back returns to the pixel, ½ where it lands beside it, and otherwise 0.</param>
/// <param name="Costs">The distance between the descriptors of each match.</param>
internal sealed record CheckedFlow(int Width, Measurement[] Measurements, float[] Confidence, float[] Costs)
{
    public static CheckedFlow Of(FlowLevel level, Point[] there, Point[] back, Job job)
    {
        var result =
            new CheckedFlow(level.Width, new Measurement[there.Length], new float[there.Length], level.CostsOf(there, job));
        job.For(level.Height, y =>
        {
            for (int x = 0, pixel = y * level.Width; x < level.Width; x++, pixel++)
            {
                Point match = there[pixel] + new Size(x, y);
                Point miss = level.To.Contains(match.X, match.Y)
                    ? there[pixel] + new Size(back[match.Y * level.Width + match.X])
                    : new(2, 0);
                float confidence = Math.Max(1 - (Math.Abs(miss.X) + Math.Abs(miss.Y)) / 2f, 0);
                Measurement measured = Measurement.Take(level, x, y, there[pixel]);

                // In a flat area every match ties, and comes back for that reason alone.
                result.Confidence[pixel] = measured.Precision.Trace > 1e-7f ? confidence : 0;
                result.Measurements[pixel] = confidence > 0 ? measured : measured with { Precision = default };
            }
        });
        return result;
    }

    public Vector2 PositionOf(int pixel) => new(pixel % Width, pixel / Width);
}
