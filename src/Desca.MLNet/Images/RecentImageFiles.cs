namespace Desca;

/// <summary>Keeps the last few decoded files, because many rows often name the same one. It serves one thread.</summary>
/// <param name="options">How to read the files.</param>
/// <param name="servesEngine">
/// Whether the rows are a prediction engine's. ML.NET tells no stage when an engine is disposed, so an engine's files are
/// kept only until the next full garbage collection.
/// </param>
internal sealed class RecentImageFiles(ImageReadOptions options, bool servesEngine)
{
    private const int MaxCount = 32;
    private const long MaxPixels = 16 << 20;

    private readonly List<Entry>? _cursorEntries = servesEngine ? null : [];
    private readonly WeakReference<List<Entry>[]?> _engineEntries = new(null);

    /// <summary>A prediction engine lives long enough for a file to be replaced.</summary>
    private readonly record struct FileVersion(string Path, long Length, DateTime Written);

    private readonly record struct Entry(FileVersion File, GrayImage Image);

    public GrayImage Read(string path)
    {
        if (VersionOf(path) is not FileVersion file)
        {
            // The reader knows best how to say what is wrong.
            return ImageFile.ReadGray(path, options);
        }

        // The most recently used is last.
        List<Entry>[] holder = _cursorEntries is null ? EngineEntries() : [_cursorEntries];
        List<Entry> entries = holder[0];
        int index = entries.FindIndex(entry => entry.File == file);
        GrayImage image = index >= 0 ? entries[index].Image : ImageFile.ReadGray(path, options);
        entries.RemoveAll(entry => entry.File.Path == file.Path);
        entries.Add(new(file, image));
        while (entries.Count > 1
            && (entries.Count > MaxCount || entries.Sum(entry => (long)entry.Image.Pixels.Length) > MaxPixels))
        {
            entries.RemoveAt(0);
        }

        GC.KeepAlive(holder);
        return image;
    }

    private List<Entry>[] EngineEntries()
    {
        if (!_engineEntries.TryGetTarget(out List<Entry>[]? holder))
        {
            // The frequent, partial collections leave the pinned heap alone.
            holder = GC.AllocateArray<List<Entry>>(1, pinned: true);
            holder[0] = [];
            _engineEntries.SetTarget(holder);
        }

        return holder;
    }

    private static FileVersion? VersionOf(string path)
    {
        if (!RealPath.IsFile(path))
        {
            return null;
        }

        // A link has a length and a time of its own, which stay as they are when its target changes.
        var file = new FileInfo(RealPath.WithoutParentSteps(path));
        FileSystemInfo target = file.LinkTarget is null ? file : new FileInfo(RealPath.Of(path));
        return target is FileInfo { Exists: true, Length: > 0 } found
            ? new(found.FullName, found.Length, found.LastWriteTimeUtc)
            : null;
    }
}
