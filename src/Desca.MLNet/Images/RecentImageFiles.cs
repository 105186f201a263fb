namespace Desca;

/// <summary>Keeps the last few decoded files, because many rows often name the same one. It serves one thread.</summary>
internal sealed class RecentImageFiles(ImageReadOptions options)
{
    private const int MaxCount = 32;
    private const long MaxPixels = 16 << 20;

    /// <summary>The most recently used is last.</summary>
    private readonly List<(FileVersion File, GrayImage Image)> _entries = [];

    /// <summary>A prediction engine lives long enough for a file to be replaced.</summary>
    private readonly record struct FileVersion(string Path, long Length, DateTime Written);

    public GrayImage Read(string path)
    {
        if (VersionOf(path) is not FileVersion file)
        {
            // The reader knows best how to say what is wrong.
            return ImageFile.ReadGray(path, options);
        }

        int index = _entries.FindIndex(entry => entry.File == file);
        GrayImage image = index >= 0 ? _entries[index].Image : ImageFile.ReadGray(path, options);
        _entries.RemoveAll(entry => entry.File.Path == file.Path);
        _entries.Add((file, image));
        while (_entries.Count > 1
            && (_entries.Count > MaxCount || _entries.Sum(entry => (long)entry.Image.Pixels.Length) > MaxPixels))
        {
            _entries.RemoveAt(0);
        }

        return image;
    }

    private static FileVersion? VersionOf(string path)
    {
        if (!File.Exists(path))
        {
            return null;
        }

        // A link has a length and a time of its own, which stay as they are when its target changes.
        var file = new FileInfo(path);
        FileSystemInfo target = file.LinkTarget is null ? file : file.ResolveLinkTarget(returnFinalTarget: true) ?? file;
        return target is FileInfo { Exists: true, Length: > 0 } found
            ? new(found.FullName, found.Length, found.LastWriteTimeUtc)
            : null;
    }
}
