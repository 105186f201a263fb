namespace Desca.Cli;

/// <summary>The command line asks for something that makes no sense. Any other exception means that the work failed.</summary>
internal sealed class UsageException(string message) : Exception(message);
