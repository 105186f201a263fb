namespace Desca.Cli;

/// <summary>Which images go into which output files.</summary>
/// <param name="Tasks">The images, in the order of the command line.</param>
/// <param name="Stack">The one TIFF file whose bands they become, or null.</param>
internal sealed record WarpPlan(WarpTask[] Tasks, string? Stack)
{
    /// <summary>
    /// Whether the outputs go to folders or a stack. Otherwise there is one image, and each output is a named file.
    /// </summary>
    public bool IsBatch { get; private init; } = true;

    /// <summary>Whether every folder of the command line could be read.</summary>
    public bool IsComplete { get; init; } = true;

    public static WarpPlan Create(
        (string Path, string Name)[] images, bool isOneFile, string? output, bool stack, WarpFormat? format)
    {
        if (stack)
        {
            return output is not null && WarpedFile.IsTiff(output) && format is null or WarpFormat.Tif
                ? new([.. Name(images).Select(image => new WarpTask(image.Path, null, image.Stem))], output)
                : throw new UsageException("--stack writes one TIFF file, so it needs -o OUT.tif.");
        }

        if (output is null ? !isOneFile : NamesFolder(output, isOneFile))
        {
            return IntoFolder(images, output, format);
        }

        if (!isOneFile)
        {
            throw new UsageException(
                $"The output '{output}' is one file, but this is a batch. Name a folder, or add --stack for a file of bands.");
        }

        return format is null
            ? new([new(images[0].Path, output, Stem: null)], Stack: null) { IsBatch = false }
            : throw new UsageException("--format is for an output folder. The format of a file follows from its extension.");
    }

    /// <summary>Marks the fixed image where the batch lists it. If a stack does not, it becomes the first band.</summary>
    /// <param name="path">The fixed image.</param>
    /// <param name="isReadAlike">Whether the same page and channel are read of the fixed and the moving images.</param>
    public WarpPlan WithFixed(string path, bool isReadAlike)
    {
        if (!IsBatch)
        {
            return this;
        }

        string? real = isReadAlike && RealPath.IsFile(path) ? RealPath.Of(path) : null;
        bool IsListing(string input) => RealPath.IsFile(input) && OutputGuard.PathComparer.Equals(RealPath.Of(input), real);
        WarpTask[] tasks = [.. Tasks.Select(task => task with { IsFixed = IsListing(task.Input) })];
        return this with
        {
            Tasks =
                Stack is null || tasks.Any(task => task.IsFixed) ? tasks : [new(path, null, null) { IsFixed = true }, .. tasks],
        };
    }

    /// <summary>
    /// A name that does not exist yet is a folder's if it has no extension or, in a batch, not one of a file we write.
    /// </summary>
    public static bool NamesFolder(string path, bool isOneFile)
    {
        string extension = Path.GetExtension(path).ToLowerInvariant();
        bool looksLikeFile =
            isOneFile ? extension != "" : extension is ".json" or ".flo" || OutputFormat.AllExtensions.Contains(extension);
        return RealPath.IsFolder(path) || Path.EndsInDirectorySeparator(path)
            || !(path == "" || looksLikeFile || RealPath.IsFile(path) || OutputGuard.IsStream(path));
    }

    private static WarpPlan IntoFolder((string Path, string Name)[] images, string? folder, WarpFormat? format)
    {
        string OutputOf(string name, string stem) => format is WarpFormat chosen ? $"{stem}.{OptionFactory.Spell(chosen)}"
            : OutputFormat.AllExtensions.Contains(Path.GetExtension(name).ToLowerInvariant()) ? name
            : $"{stem}.tif";

        // A search through folders must not take the outputs of an earlier run for inputs.
        string? inside =
            folder is null ? null : Path.TrimEndingDirectorySeparator(RealPath.Of(folder)) + Path.DirectorySeparatorChar;
        bool IsEarlierOutput((string Path, string Name) image) => inside is not null && image.Name != Path.GetFileName(image.Name)
            && RealPath.Of(image.Path).StartsWith(inside, StringComparison.Ordinal)
            && !RealPath.Of(image.Path).Equals(inside + image.Name, StringComparison.Ordinal);

        WarpTask[] tasks = [.. Name([.. images.Where(image => !IsEarlierOutput(image))]).Select(image =>
            new WarpTask(image.Path, folder is null ? null : Path.Join(folder, OutputOf(image.Name, image.Stem)), image.Stem))];
        return tasks.Where(task => task.Output is not null).GroupBy(task => task.Output!, OutputGuard.PathComparer)
            .FirstOrDefault(group => group.Count() > 1)?.ToArray() is [WarpTask first, WarpTask second, ..]
            ? throw new UsageException(
                $"'{first.Input}' and '{second.Input}' would both be written to '{first.Output}'. "
                + "Rename one, or give the folder above theirs, with --recursive.")
            : new(tasks, Stack: null);
    }

    /// <summary>The stem of a.png is a, but beside a.tif it is a.png.</summary>
    private static IEnumerable<(string Path, string Name, string Stem)> Name((string Path, string Name)[] images)
    {
        static string Short(string name) => Path.ChangeExtension(name, null);
        var counts = images.CountBy(image => Short(image.Name), OutputGuard.PathComparer).ToDictionary(OutputGuard.PathComparer);
        return images.Select(image => (image.Path, image.Name, counts[Short(image.Name)] == 1 ? Short(image.Name) : image.Name));
    }
}
