using System.Numerics;

namespace Desca;

/// <summary>Two images and the true flow between them.</summary>
internal sealed record FlowProblem(GrayImage A, GrayImage B, FlowField Truth)
{
    /// <summary>The turn of <see cref="EvaluationTask.TurnedParallax"/>, which is along no row and no diagonal.</summary>
    public const int TurnInDegrees = 30;

    /// <summary>The largest true displacement along an axis, rounded up.</summary>
    public int Reach => (int)Math.Ceiling(Truth.Vectors.ToArray()
        .Select(flow => Math.Max(Math.Abs(flow.X), Math.Abs(flow.Y))).Where(float.IsFinite).Append(0).Max());

    /// <summary>A stereo pair as a flow problem, in which the disparity d is the flow (−d, 0).</summary>
    public static FlowProblem OfStereo(GrayImage left, GrayImage right, DisparityMap truth) => new(
        left,
        right,
        new(truth.Width, truth.Height, [.. truth.Values.ToArray().Select(d => float.IsFinite(d) ? new(-d, 0) : Vector2.NaN)]));

    /// <summary>The truth of only the more confident half of its known pixels.</summary>
    public FlowField MoreConfidentHalf(GrayImage confidence)
    {
        Vector2[] truth = Truth.Vectors.ToArray();
        int[] known =
            [.. Enumerable.Range(0, truth.Length).Where(i => float.IsFinite(truth[i].X)).OrderBy(i => confidence.Pixels[i])];
        Array.ForEach(known[..(known.Length / 2)], i => truth[i] = Vector2.NaN);
        return new(Truth.Width, Truth.Height, truth);
    }

    /// <summary>The whole problem turned about its centre, on a larger grid whose corners hold no data.</summary>
    public FlowProblem Turned(double degrees)
    {
        Grid.CheckSameSize(A, B);
        MatchErrors.CheckSize((A.Width, A.Height), (Truth.Width, Truth.Height));
        Matrix3x2 turn = Matrix3x2.CreateRotation((float)double.DegreesToRadians(degrees)), back = turn with
        {
            M12 = turn.M21,
            M21 = turn.M12,
        };
        int width = (int)MathF.Round(A.Width * Math.Abs(turn.M11) + A.Height * Math.Abs(turn.M12));
        int height = (int)MathF.Round(A.Width * Math.Abs(turn.M12) + A.Height * Math.Abs(turn.M11));
        Vector2 centre = new Vector2(A.Width - 1, A.Height - 1) / 2, turnedCentre = new Vector2(width - 1, height - 1) / 2;
        Vector2 SourceOf(int x, int y) => Vector2.Transform(new Vector2(x, y) - turnedCentre, back) + centre;
        Vector2 TruthAt(Vector2 source) => Vector2.Round(source) is { X: >= 0, Y: >= 0 } p && p.X < A.Width && p.Y < A.Height
            ? Vector2.Transform(Truth[(int)p.X, (int)p.Y], turn)
            : Vector2.NaN;

        var map = new PixelMap(width, height, SourceOf, MaxFootprint: 1);
        return new(
            map.Warp(A, Interpolation.Cubic, new Job(1)),
            map.Warp(B, Interpolation.Cubic, new Job(1)),
            new(width, height, [.. Enumerable.Range(0, width * height).Select(i => TruthAt(SourceOf(i % width, i / width)))]));
    }
}
