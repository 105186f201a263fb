namespace Desca.Cli;

/// <summary>Expands the files and folders of a command line into images.</summary>
internal static class ImageFinder
{
    /// <summary>Each image once, with its path below the folder that it was found in, or else its file name.</summary>
    public static (string Path, string Name)[] Find(IEnumerable<string> arguments, bool recursive) =>
        [.. arguments.SelectMany(argument => Expand(argument, recursive)).DistinctBy(image => image.Path)];

    private static IEnumerable<(string Path, string Name)> Expand(string argument, bool recursive)
    {
        if (Directory.Exists(argument))
        {
            string[] images = [.. List(argument, recursive)];
            return images.Length > 0
                ? images.Select(path => (path, Path.GetRelativePath(argument, path)))
                : throw new FileNotFoundException(
                    $"There are no images in '{argument}'.{(recursive ? "" : " Add --recursive to look in its folders.")}");
        }

        // The shells of Windows leave wildcards to the program.
        (string? folder, string pattern) = (Path.GetDirectoryName(argument), Path.GetFileName(argument));
        folder = string.IsNullOrEmpty(folder) ? "." : folder;
        string[] matches = pattern.AsSpan().ContainsAny('*', '?') && !File.Exists(argument) && Directory.Exists(folder)
            ? Directory.GetFiles(folder, pattern, new EnumerationOptions())
            : [];
        return matches.Order(StringComparer.Ordinal).DefaultIfEmpty(argument).Select(path => (path, Path.GetFileName(path)));
    }

    /// <summary>Passes over hidden entries, and links to folders, which may form a loop.</summary>
    private static IEnumerable<string> List(string folder, bool recursive)
    {
        var visible = new EnumerationOptions { IgnoreInaccessible = false };
        IEnumerable<string> folders = recursive ? Directory.EnumerateDirectories(folder, "*", visible) : [];
        return Directory.EnumerateFiles(folder, "*", visible).Where(IsImage).Order(StringComparer.Ordinal).Concat(
            folders.Where(inner => new DirectoryInfo(inner).LinkTarget is null).Order(StringComparer.Ordinal)
                .SelectMany(inner => List(inner, recursive)));
    }

    /// <summary>A file that is named as an image counts even if it is none, so that the user hears of the damage.</summary>
    private static bool IsImage(string path)
    {
        try
        {
            return OutputFormat.AllExtensions.Contains(Path.GetExtension(path), StringComparer.OrdinalIgnoreCase)
                || (new FileInfo(path).Length > 0 && InputFile.Read(path, ImageDecoder.Recognizes));
        }
        catch (IOException)
        {
            return false;
        }
    }
}
