namespace Desca.Cli;

/// <summary>Which images go into which output files.</summary>
/// <param name="Format">The format of every output.</param>
/// <param name="Outputs">Each file to write, with the images that it holds.</param>
/// <param name="Folder">The output folder, or null if the user named one file.</param>
internal sealed record DescribePlan(DescriptorFormat Format, (string Path, string[] Images)[] Outputs, string? Folder)
{
    public IEnumerable<string> Images => Outputs.SelectMany(output => output.Images);

    public static DescribePlan Create(string[] arguments, string output, DescriptorFormat? format, bool recursive)
    {
        (string Path, string Name)[] images = ImageFinder.Find(arguments, recursive);
        string[] paths = [.. images.Select(image => image.Path)];
        string extension = Path.GetExtension(output).ToLowerInvariant();
        if (Directory.Exists(output) || extension is not (".npy" or ".parquet"))
        {
            OutputGuard.CheckDistinct(paths, [output]);
            bool looksLikeFile = output == "" || File.Exists(output)
                || (extension != "" && paths.Length == 1 && paths[0] == arguments[0]);
            return looksLikeFile && !Directory.Exists(output)
                ? throw new UsageException($"The output '{output}' must end in .npy or .parquet, or in / to be a folder.")
                : IntoFolder(images, output, format ?? DescriptorFormat.Npy);
        }

        DescriptorFormat named = extension == ".npy" ? DescriptorFormat.Npy : DescriptorFormat.Parquet;
        if (format is DescriptorFormat asked && asked != named)
        {
            throw new UsageException($"--format {OptionFactory.Spell(asked)} does not fit the output '{output}'.");
        }

        return named == DescriptorFormat.Npy && images.Length > 1
            ? throw new UsageException(
                $"A .npy file holds one image, but there are {images.Length}. Name a folder or a .parquet file.")
            : new(named, [(output, paths)], Folder: null);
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
                $"'{first}' and '{second}' would both be written to '{path}'. Give the folder above them, with --recursive.")
            : new(format, outputs, folder);
    }
}
