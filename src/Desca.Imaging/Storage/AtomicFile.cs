namespace Desca;

/// <summary>Writes under a temporary name and then renames, so that a file is either whole or as it was before.</summary>
internal static class AtomicFile
{
    private static readonly Lock Gate = new();
    private static readonly HashSet<string> Unfinished = [];
    private static bool _abandoned;

    /// <summary>Writes a file through a seekable stream. Failures of the disk become <see cref="ImageFileException"/>.</summary>
    public static void Write(string path, Action<Stream> write) => Run(path, write, keep: true);

    public static void WriteAllText(string path, string text) =>
        Write(path, stream => stream.Write(System.Text.Encoding.UTF8.GetBytes(text)));

    /// <summary>Fails as <see cref="Write"/> would if the file cannot be made, and leaves nothing behind.</summary>
    public static void CheckWritable(string path) => Run(path, _ => { }, keep: false);

    /// <summary>Removes every temporary file and refuses new ones, for a process that a signal is about to end.</summary>
    public static void AbandonAll()
    {
        lock (Gate)
        {
            _abandoned = true;
            Unfinished.ToList().ForEach(Discard);
        }
    }

    private static void Run(string path, Action<Stream> write, bool keep)
    {
        ArgumentNullException.ThrowIfNull(path);
        string? temporary = null;
        try
        {
            string target = FindTarget(path);

            // A short name of its own, since the target's may already be as long as the file system allows.
            temporary = Path.Join(Path.GetDirectoryName(target), $".desca-{Guid.NewGuid():N}.tmp");
            using (FileStream stream = Create(temporary))
            {
                write(stream);
                stream.Flush(flushToDisk: keep);
            }

            if (keep)
            {
                Replace(temporary, target);
            }
        }
        catch (Exception error) when (Cause(error, temporary) is string cause)
        {
            throw new ImageFileException("write", path, cause, error);
        }
        finally
        {
            if (temporary is not null)
            {
                Discard(temporary);
            }
        }
    }

    /// <summary>The file that the path leads to, so that a link stays a link.</summary>
    private static string FindTarget(string path)
    {
        if (path.Length == 0 || path.Contains('\0'))
        {
            throw new IOException("that is not a file name");
        }

        string target = RealPath.Of(path);
        if (Directory.Exists(target) || Path.EndsInDirectorySeparator(path))
        {
            throw new IOException("it is a folder; name a file");
        }

        if (Path.GetDirectoryName(target) is "/dev" or "/dev/pts" || target.StartsWith("/proc/", StringComparison.Ordinal))
        {
            throw new IOException("it is a device or a pipe; name a file");
        }

        var file = new FileInfo(target);
        return file.Exists && file.IsReadOnly ? throw new IOException("it is read-only") : target;
    }

    private static FileStream Create(string temporary)
    {
        lock (Gate)
        {
            ThrowIfAbandoned();
            Unfinished.Add(temporary);
            return new FileStream(temporary, FileMode.CreateNew, FileAccess.ReadWrite, FileShare.Delete, bufferSize: 1 << 16);
        }
    }

    private static void Replace(string temporary, string target)
    {
        lock (Gate)
        {
            ThrowIfAbandoned();
            if (!OperatingSystem.IsWindows() && File.Exists(target))
            {
                File.SetUnixFileMode(temporary, File.GetUnixFileMode(target));
            }

            File.Move(temporary, target, overwrite: true);
        }
    }

    private static void ThrowIfAbandoned()
    {
        if (_abandoned)
        {
            throw new OperationCanceledException();
        }
    }

    private static void Discard(string temporary)
    {
        lock (Gate)
        {
            try
            {
                Unfinished.Remove(temporary);
                File.Delete(temporary);
            }
            catch (Exception error) when (error is IOException or UnauthorizedAccessException)
            {
                // The failure that led here is the one to report.
            }
        }
    }

    private static string? Cause(Exception error, string? temporary) => error switch
    {
        ImageFileException => null,
        DirectoryNotFoundException or FileNotFoundException => "its folder does not exist",
        UnauthorizedAccessException => "permission is denied",
        PathTooLongException => "its name is too long",
        IOException => error.Message.Replace($" : '{temporary}'", "", StringComparison.Ordinal),

        // This is how .NET reports a write past the size limit of the file system or the process.
        ArgumentOutOfRangeException { ParamName: "value", Source: "System.Private.CoreLib" } when
            error.TargetSite?.DeclaringType == typeof(RandomAccess) => "it would be larger than the file system allows",
        _ => null,
    };
}
