namespace Desca.Cli;

/// <summary>What the files and folders of a command line stand for.</summary>
/// <param name="Images">Each image once, with its path below the folder that it was found in, or else its file name.</param>
/// <param name="IsComplete">Whether every folder could be read. If not, the command does what it can, and then fails.</param>
internal sealed record FoundImages((string Path, string Name)[] Images, bool IsComplete);
