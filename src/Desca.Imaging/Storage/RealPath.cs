namespace Desca;

/// <summary>Follows symbolic links in every part of a path.</summary>
internal static class RealPath
{
    private const int MaxLinks = 40;

    /// <summary>The absolute path without links. The file need not exist.</summary>
    public static string Of(string path)
    {
        int links = 0;
        return Resolve(Path.GetFullPath(path), ref links);
    }

    private static string Resolve(string path, ref int links)
    {
        if (Path.GetDirectoryName(path) is not string parent)
        {
            return path;
        }

        string folder = Resolve(parent, ref links);
        string entry = Path.GetFullPath(Path.Join(folder, Path.GetFileName(path)));
        if (new FileInfo(entry).LinkTarget is not string target)
        {
            return entry;
        }

        return ++links <= MaxLinks
            ? Resolve(Path.Combine(folder, target), ref links)
            : throw new IOException("its links form a loop");
    }
}
