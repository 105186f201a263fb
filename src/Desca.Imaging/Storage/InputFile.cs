namespace Desca;

/// <summary>Hands a parser a seekable stream, and turns whatever goes wrong into an <see cref="ImageFileException"/>.</summary>
/// <remarks>Parsers throw <see cref="InvalidDataException"/> with the cause, and need not know the file's name.</remarks>
internal static class InputFile
{
    public static T Read<T>(string path, Func<Stream, T> parse)
    {
        ArgumentNullException.ThrowIfNull(path);
        return Guard(path, () =>
        {
            using FileStream file = File.OpenRead(path);
            return Parse(file, parse);
        });
    }

    public static T Read<T>(Stream stream, Func<Stream, T> parse)
    {
        ArgumentNullException.ThrowIfNull(stream);
        if (!stream.CanRead)
        {
            throw new ArgumentException("The stream is closed or write-only.", nameof(stream));
        }

        return Guard((stream as FileStream)?.Name, () => Parse(stream, parse));
    }

    /// <summary>Fails unless the stream reaches as far as <paramref name="length"/>.</summary>
    public static void RequireLength(this Stream stream, long length)
    {
        if (stream.Length < length)
        {
            throw new EndOfStreamException();
        }
    }

    private static T Parse<T>(Stream stream, Func<Stream, T> parse)
    {
        if (!stream.CanSeek || stream.Position != 0)
        {
            var copy = new MemoryStream();
            stream.CopyTo(copy);
            copy.Position = 0;
            stream = copy;
        }

        return stream.Length > 0 ? parse(stream) : throw new InvalidDataException("it is empty");
    }

    private static T Guard<T>(string? path, Func<T> read)
    {
        try
        {
            return read();
        }
        catch (Exception error) when (Cause(error, path) is string cause)
        {
            throw new ImageFileException("read", path, cause, error);
        }
    }

    private static string? Cause(Exception error, string? path) => error switch
    {
        FileNotFoundException or DirectoryNotFoundException => "there is no such file",
        ArgumentException when path is not null && (path.Length == 0 || path.Contains('\0')) => "that is not a file name",
        UnauthorizedAccessException => Directory.Exists(path) ? "it is a folder" : "permission is denied",
        EndOfStreamException => "it is truncated; copy or export it again",
        OutOfMemoryException => "there is not enough memory for it",
        InvalidDataException or IOException => error.Message,
        _ => null,
    };
}
