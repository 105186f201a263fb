namespace Desca;

/// <summary>What a case of an evaluation folder tests.</summary>
internal enum EvaluationTask
{
    Patches,
    Stereo,
    Flow,
    Registration,
}
