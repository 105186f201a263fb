namespace Desca;

/// <summary>A file could not be read or written. The message is one line that names the file and the cause.</summary>
public sealed class ImageFileException : IOException
{
    internal ImageFileException(string verb, string? fileName, string cause, Exception? innerException = null)
        : base($"Cannot {verb} {(fileName is null ? "the stream" : $"'{fileName}'")}: {cause.Trim().TrimEnd('.')}."
            .ReplaceLineEndings(" "), innerException) => FileName = fileName;

    /// <summary>The path as it was given, or null for a stream without one.</summary>
    public string? FileName { get; }
}
