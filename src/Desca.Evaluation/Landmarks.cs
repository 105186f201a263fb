using System.Numerics;

namespace Desca;

/// <summary>Points that were marked in both images of a registration case whose subject has deformed.</summary>
/// <param name="Matches">Each has A in the fixed image and B in the moving one.</param>
/// <param name="Truth">A matrix that fits them roughly.</param>
internal sealed record Landmarks(PointMatch[] Matches, Homography Truth)
{
    public static Landmarks Read(string truthFile)
    {
        (Homography matrix, Vector2[] points) = ResultFile.ReadRegistrationTruth(truthFile);
        Vector2[] targets = InputFile.Read(truthFile, HomographyJson.ReadTargets);
        return new([.. targets.Zip(points, (target, point) => new PointMatch(target, point))], matrix);
    }

    /// <summary>The median distance that remains after the affine map which fits the landmarks themselves best.</summary>
    public double MedianErrorOfBestAffine()
    {
        Homography best = MatchFit.Refine(Truth, Matches, AlignmentModel.Affine, double.PositiveInfinity, steps: 3);
        return Median(match => Vector2.Distance(best.Apply(match.B), match.A));
    }

    /// <summary>The median distance that remains after a flow from the fixed image to the moving one.</summary>
    public double MedianError(FlowField flow) =>
        Median(match => Vector2.Distance(match.A + flow[(int)MathF.Round(match.A.X), (int)MathF.Round(match.A.Y)], match.B));

    private double Median(Func<PointMatch, float> error)
    {
        float[] errors = [.. Matches.Select(error).Order()];
        return (errors[(errors.Length - 1) / 2] + errors[errors.Length / 2]) / 2;
    }
}
