using Microsoft.ML.Data;

namespace WebApi;

/// <summary>The model's answer, which the client gets as JSON.</summary>
public sealed class Verdict
{
    [ColumnName("PredictedLabel")]
    public bool IsBrainScan { get; set; }

    public float Probability { get; set; }
}
