namespace Desca.Cli;

/// <summary>Which images go into which output files.</summary>
/// <param name="Format">The format of every output.</param>
/// <param name="Outputs">Each file to write, with the images that it holds.</param>
/// <param name="Folder">The output folder, or null if the user named one file.</param>
internal sealed record DescribePlan(DescriptorFormat Format, (string Path, string[] Images)[] Outputs, string? Folder)
{
    public IEnumerable<string> Images => Outputs.SelectMany(output => output.Images);

    /// <summary>Plans the whole batch, so that an output's name is the same in whichever shard it is written.</summary>
    /// <param name="images">What <see cref="ImageFinder"/> found.</param>
    /// <param name="output">The file, stream or folder that the user named.</param>
    /// <param name="format">The format that the user asked for, if any.</param>
    /// <param name="isLoneFile">Whether the user named just one image file, and so probably means the output as a file.</param>
    public static DescribePlan Create(
        (string Path, string Name)[] images, string output, DescriptorFormat? format, bool isLoneFile)
    {
        string[] paths = [.. images.Select(image => image.Path)];
        string extension = Path.GetExtension(output).ToLowerInvariant();
        DescriptorFormat? named = extension switch
        {
            ".npy" => DescriptorFormat.Npy,
            ".parquet" => DescriptorFormat.Parquet,
            _ => OutputGuard.IsStream(output) ? format ?? DescriptorFormat.Npy : null,
        };
        bool isFolder = RealPath.IsFolder(output);
        if (isFolder || named is null)
        {
            OutputGuard.CheckDistinct(paths, [output]);
            return !isFolder && (output == "" || RealPath.IsFile(output) || (extension != "" && isLoneFile))
                ? throw new UsageException($"The output '{output}' must end in .npy or .parquet, or in / to be a folder.")
                : IntoFolder(images, output, format ?? DescriptorFormat.Npy);
        }

        if (format is DescriptorFormat asked && asked != named)
        {
            throw new UsageException($"--format {OptionFactory.Spell(asked)} does not fit the output '{output}'.");
        }

        return named == DescriptorFormat.Npy && images.Length > 1
            ? throw new UsageException(
                $"A .npy file holds one image, but there are {images.Length}. Name a folder or a .parquet file"
                + (extension == ".npy" ? "." : ", or add --format parquet."))
            : new(named.Value, [(output, paths)], Folder: null);
    }

    private static DescribePlan IntoFolder((string Path, string Name)[] images, string folder, DescriptorFormat format)
    {
        // a.png gives a.npy, but beside a.tif it gives a.png.npy.
        static string Stem(string name) => Path.ChangeExtension(name, null);
        ILookup<string, string> byStem =
            images.ToLookup(image => Stem(image.Name), image => image.Path, OutputGuard.PathComparer);
        string OutputOf(string name) =>
            Path.Join(folder, $"{(byStem[Stem(name)].Count() == 1 ? Stem(name) : name)}.{OptionFactory.Spell(format)}");

        (string Path, string[] Images)[] outputs = [.. images
            .GroupBy(image => OutputOf(image.Name), image => image.Path, OutputGuard.PathComparer)
            .Select(group => (group.Key, group.ToArray()))];
        return Array.Find(outputs, output => output.Images.Length > 1) is (string path, [string first, string second, ..])
            ? throw new UsageException(
                $"'{first}' and '{second}' would both be written to '{path}'. "
                + "Rename one, or give the folder above theirs, with --recursive.")
            : new(format, outputs, folder);
    }
}
