using Desca;

namespace PatchClassifier;

/// <summary>The columns of a scored row that an alignment needs.</summary>
public sealed class Candidate
{
    public float XA { get; set; }

    public float YA { get; set; }

    public float XB { get; set; }

    public float YB { get; set; }

    public bool PredictedLabel { get; set; }

    public PointMatch ToMatch() => new(new(XA, YA), new(XB, YB));
}
