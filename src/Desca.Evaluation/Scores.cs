namespace Desca;

/// <summary>A method's results on the cases of one task.</summary>
internal sealed record Scores(EvaluationTask Task, string Method, CaseScore[] Cases)
{
    /// <summary>The mean over groups of the mean error in each, so that a large group does not outweigh a small one.</summary>
    public double Mean => Groups.Average(group => group.Mean);

    /// <summary>The number of registration cases that are within 5 px.</summary>
    public int Solved => Cases.Count(c => c.Error <= MatchErrors.SolvedDistance);

    /// <summary>The number of registration cases with an answer that is more than 10 px off.</summary>
    public int Wrong => Cases.Count(c => c.Error is > MatchErrors.WrongDistance and < double.PositiveInfinity);

    /// <summary>The scores of each group, under its name.</summary>
    public IEnumerable<(string Name, double Mean, Scores Scores)> Groups =>
        Cases.GroupBy(c => c.Group).Select(group => (group.Key, group.Average(c => c.Error), this with { Cases = [.. group] }));

    /// <summary>
    /// The area, in percent, under the curve of the share of cases whose corner error is within each distance up to a limit.
    /// </summary>
    public double CornerAuc(double limit) =>
        100 * Cases.Average(c => c.CornerError < limit ? 1 - c.CornerError.Value / limit : 0);
}
