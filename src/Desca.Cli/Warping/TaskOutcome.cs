namespace Desca.Cli;

/// <summary>What became of one image of a batch.</summary>
internal enum TaskOutcome
{
    Done,
    Skipped,
    Refused,
    Failed,
}
