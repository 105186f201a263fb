namespace PointPairs;

/// <summary>How well a method's scores put matches above negatives.</summary>
/// <param name="Method">The features and the trainer.</param>
/// <param name="Auc">The chance that a match scores above a negative, with a tie as half.</param>
/// <param name="FalsePositiveRate">The share of negatives that pass the threshold that 95 % of the matches pass.</param>
public sealed record Result(string Method, double Auc, double FalsePositiveRate)
{
    public static Result Of(string method, IEnumerable<(float Score, bool IsMatch)> examples)
    {
        ILookup<bool, float> scores = examples.ToLookup(example => example.IsMatch, example => example.Score);
        float[] matches = [.. scores[true].Order()], negatives = [.. scores[false]];
        float threshold = matches[matches.Length / 20];
        return new(
            method,
            matches.Average(match => negatives.Average(negative => match > negative ? 1 : match == negative ? 0.5 : 0)),
            negatives.Average(negative => negative >= threshold ? 1 : 0));
    }
}
