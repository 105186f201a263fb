namespace Desca;

/// <summary>What a case of an evaluation folder tests.</summary>
internal enum EvaluationTask
{
    Patches,
    Stereo,
    Flow,
    Registration,

    /// <summary>A stereo case, solved as flow.</summary>
    Parallax,

    /// <summary>The same with both views turned, so that the motion is not along the rows.</summary>
    TurnedParallax,
}
