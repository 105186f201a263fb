namespace Desca.Cli;

/// <summary>Expands the files and folders of a command line into images, and notes what a folder held besides.</summary>
internal sealed class ImageFinder
{
    /// <summary>GDAL keeps an image's mask and overviews beside it, in TIFF files that are no images of their own.</summary>
    private static readonly string[] SidecarExtensions = [ImageSource.MaskExtension, ".ovr"];

    private readonly bool _recursive;
    private readonly List<(string Path, ForeignFormat Format)> _passedOver = [];
    private readonly List<string> _unreadable = [];

    private ImageFinder(bool recursive) => _recursive = recursive;

    /// <summary>Finds the images, and says on standard error what it passed over and which folders it could not read.</summary>
    /// <exception cref="FileNotFoundException">A folder that could be read holds no images.</exception>
    public static FoundImages Find(CommandContext context, IEnumerable<string> arguments, bool recursive)
    {
        var finder = new ImageFinder(recursive);
        try
        {
            return new([.. arguments.SelectMany(finder.Expand).DistinctBy(image => image.Path)], finder._unreadable.Count == 0);
        }
        finally
        {
            finder.Report(context);
        }
    }

    private IEnumerable<(string Path, string Name)> Expand(string argument)
    {
        if (RealPath.IsFolder(argument))
        {
            int unreadableBefore = _unreadable.Count;
            string[] names = [.. List(argument, below: "")];
            return names.Length > 0 || _unreadable.Count > unreadableBefore
                ? names.Select(name => (Path.Join(argument, name), name))
                : throw new FileNotFoundException(
                    $"There are no images in '{argument}'{(_passedOver.Count > 0 ? " of a format that is read" : "")}."
                    + (_recursive ? "" : " Add --recursive to look in its folders."));
        }

        // The shells of Windows leave wildcards to the program.
        (string? folder, string pattern) = (Path.GetDirectoryName(argument), Path.GetFileName(argument));
        folder = string.IsNullOrEmpty(folder) ? "." : folder;
        bool isPattern = pattern.AsSpan().ContainsAny('*', '?') && !RealPath.IsFile(argument);
        IEnumerable<string> matches = isPattern && RealPath.IsFolder(folder)
            ? Directory.GetFiles(RealPath.WithoutParentSteps(folder), pattern, new EnumerationOptions())
                .Select(path => Path.Join(folder, Path.GetFileName(path)))
            : [];
        return matches.Order(StringComparer.Ordinal).DefaultIfEmpty(argument).Select(path => (path, Path.GetFileName(path)));
    }

    /// <summary>Paths below the root. Passes over hidden entries, and links to folders, which may form a loop.</summary>
    private IEnumerable<string> List(string root, string below)
    {
        FileSystemInfo[] entries = ReadFolder(Path.Join(root, below));
        string NameOf(FileSystemInfo entry) => Path.Join(below, entry.Name);
        IEnumerable<string> files = entries.OfType<FileInfo>().Select(NameOf).Where(name => IsImage(Path.Join(root, name)));
        IEnumerable<DirectoryInfo> folders =
            entries.OfType<DirectoryInfo>().Where(inner => _recursive && inner.LinkTarget is null);
        return files.Concat(folders.SelectMany(inner => List(root, NameOf(inner))));
    }

    private FileSystemInfo[] ReadFolder(string folder)
    {
        try
        {
            var visible = new EnumerationOptions { IgnoreInaccessible = false };
            return [.. new DirectoryInfo(RealPath.WithoutParentSteps(folder)).EnumerateFileSystemInfos("*", visible)
                .OrderBy(entry => entry.Name, StringComparer.Ordinal)];
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            string cause = error is UnauthorizedAccessException ? "permission is denied" : error.Message.TrimEnd('.');
            _unreadable.Add($"Cannot read the folder '{folder}': {cause}.");
            return [];
        }
    }

    /// <summary>A file that is named as an image counts even if it is none, so that the user hears of the damage.</summary>
    private bool IsImage(string path)
    {
        string extension = Path.GetExtension(path).ToLowerInvariant();
        bool isNamedAsImage = ImageDecoder.Extensions.Contains(extension);
        ForeignFormat? foreign = ForeignFormat.OfName(path);
        bool isImage = isNamedAsImage;
        try
        {
            // Opening a pipe would wait for a writer.
            if (FileKinds.Of(RealPath.Of(path)) is FileKind.Stream or FileKind.Other || SidecarExtensions.Contains(extension))
            {
                return false;
            }

            if (!isNamedAsImage)
            {
                using Stream stream = InputFile.Open(path);
                isImage = ImageDecoder.Recognizes(stream);
                foreign = ImageDecoder.FindForeignFormat(stream) ?? (isImage ? null : foreign);
            }
        }
        catch (Exception error) when (error is IOException or InvalidDataException or UnauthorizedAccessException)
        {
            // What is known so far decides. If it is an image, reading it will give the cause.
        }

        if (foreign is not null)
        {
            _passedOver.Add((path, foreign));
        }

        return isImage && foreign is null;
    }

    private void Report(CommandContext context)
    {
        _unreadable.ForEach(context.ReportError);
        (string Path, ForeignFormat Format)[] images = [.. _passedOver.Distinct()];
        if (images.Length > 0)
        {
            IEnumerable<string> kinds = images.GroupBy(image => image.Format).Select(
                kind => $"{kind.Count()} {kind.Key.Name}, such as '{kind.First().Path}' (convert with '{kind.Key.Command}')");
            context.ReportError(
                $"Passed over {images.Length} {(images.Length == 1 ? "image" : "images")} whose format is not read: "
                + $"{string.Join("; ", kinds)}.");
        }
    }
}
