using System.Globalization;
using System.Text.RegularExpressions;
using Microsoft.Win32.SafeHandles;

namespace Desca;

/// <summary>What the name of an output leads to: a file to replace, or a stream to write to.</summary>
/// <param name="Path">The path without links, so that a link stays a link.</param>
/// <param name="IsStream">Whether it is a pipe, a device or an open descriptor.</param>
/// <param name="Descriptor">The descriptor of this process that it names, such as 1 for /dev/stdout.</param>
internal sealed partial record OutputTarget(string Path, bool IsStream, int? Descriptor = null)
{
    /// <summary>The name of standard output, on Windows too.</summary>
    public const string StandardOutput = "/dev/stdout";

    private const int OutputDescriptor = 1, ErrorDescriptor = 2;

    public bool IsStandardOutput => Descriptor == OutputDescriptor;

    /// <summary>Where Linux and macOS list open files. To follow such a link would undo the shell's appending.</summary>
    [GeneratedRegex(@"^(/dev|/proc/(?<process>[0-9]+)(/task/[0-9]+)?)/fd/(?<number>[0-9]{1,9})$")]
    private static partial Regex DescriptorLink { get; }

    /// <exception cref="IOException">Nothing may be written there. The message is the cause alone.</exception>
    public static OutputTarget Of(string path)
    {
        if (path.Length == 0 || path.Contains('\0'))
        {
            throw new IOException("that is not a file name");
        }

        if (path == StandardOutput)
        {
            return new(path, IsStream: true, OutputDescriptor);
        }

        string target = RealPath.Of(path, isFinal: IsDescriptor);
        if (IsDescriptor(target))
        {
            return OfDescriptor(target);
        }

        return (System.IO.Path.EndsInDirectorySeparator(path) ? FileKind.Folder : FileKinds.Of(target)) switch
        {
            FileKind.Folder => throw new IOException("it is a folder; name a file"),
            FileKind.Other => throw new IOException("it is a disk or a socket; name a file"),
            FileKind.Stream => new(target, IsStream: true),
            FileKind.Missing when System.IO.Path.GetDirectoryName(target) == "/dev" =>
                throw new IOException("there is no such device; name a file"),
            FileKind.Regular when new FileInfo(target).IsReadOnly => throw new IOException("it is read-only"),
            _ => new(target, IsStream: false),
        };
    }

    /// <summary>Null if nothing may be written there, which the attempt to write will explain.</summary>
    public static OutputTarget? TryOf(string path)
    {
        try
        {
            return Of(path);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            return null;
        }
    }

    /// <summary>Writes to the stream, after whatever it already holds.</summary>
    public void Send(Action<Stream> write)
    {
        using Stream stream = Descriptor switch
        {
            OutputDescriptor => Console.OpenStandardOutput(),
            ErrorDescriptor => Console.OpenStandardError(),
            int number => new FileStream(new SafeFileHandle(number, ownsHandle: false), FileAccess.Write),
            null => new FileStream(Path, FileMode.Open, FileAccess.Write, FileShare.ReadWrite),
        };
        if (Descriptor is null && stream.CanSeek)
        {
            stream.Seek(0, SeekOrigin.End);
        }

        write(stream);

        // A FileStream keeps a position of its own, and gives it back to the descriptor when it is asked for the handle.
        _ = (stream as FileStream)?.SafeFileHandle;
    }

    private static bool IsDescriptor(string path) =>
        path.Contains("/fd/", StringComparison.Ordinal) && DescriptorLink.IsMatch(path);

    private static OutputTarget OfDescriptor(string link)
    {
        if (!File.Exists(link))
        {
            throw new IOException("that descriptor is not open");
        }

        GroupCollection parts = DescriptorLink.Match(link).Groups;
        bool isOurs = !parts["process"].Success || RealPath.Of("/proc/self") == $"/proc/{parts["process"].Value}";
        return new(link, IsStream: true, isOurs ? int.Parse(parts["number"].ValueSpan, CultureInfo.InvariantCulture) : null);
    }
}
