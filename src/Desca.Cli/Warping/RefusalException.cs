namespace Desca.Cli;

/// <summary>One image cannot be aligned. That ends a run on a single image, but not a batch.</summary>
internal sealed class RefusalException(string reason) : Exception(reason);
