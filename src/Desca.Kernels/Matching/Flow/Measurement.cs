using System.Drawing;
using System.Numerics;
using System.Runtime.CompilerServices;

namespace Desca;

/// <summary>A pixel's displacement to a fraction of a pixel, and the evidence for it.</summary>
internal readonly record struct Measurement(Vector2 Flow, PrecisionMatrix Precision)
{
    /// <summary>The squared distance over which the trust in a match falls by a factor of e.</summary>
    private const float TrustScale = 0.15f;

    /// <summary>
    /// Fits a quadratic to the squared distances around a match. Its curvature, if the match is good, is the evidence.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Measurement Take(FlowLevel level, int x, int y, Point flow)
    {
        var whole = new Vector2(flow.X, flow.Y);
        (int toX, int toY) = (x + flow.X, y + flow.Y);
        if (!level.To.Contains(toX - 1, toY - 1) || !level.To.Contains(toX + 1, toY + 1))
        {
            return new(whole, default);
        }

        Span<float> c = stackalloc float[9];
        for (int i = 0; i < 9; i++)
        {
            c[i] = DescriptorField.SquaredDistance(level.From[x, y], level.To[toX + i % 3 - 1, toY + i / 3 - 1]);
        }

        Vector2 slope = new Vector2(c[5] - c[3], c[7] - c[1]) / 2;
        PrecisionMatrix curvature =
            new PrecisionMatrix(c[3] + c[5] - 2 * c[4], (c[0] + c[8] - c[2] - c[6]) / 4, c[1] + c[7] - 2 * c[4]).WithoutNegatives();

        // The damping keeps the step from sliding along an edge.
        Vector2 step = -(curvature + PrecisionMatrix.Isotropic(0.1f * curvature.Trace + 1e-6f)).Solve(slope);
        return new(whole + Vector2.Clamp(step, -Vector2.One, Vector2.One), curvature * MathF.Exp(-c[4] / TrustScale));
    }
}
