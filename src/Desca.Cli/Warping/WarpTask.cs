namespace Desca.Cli;

/// <summary>One moving image of a command, and the names of its outputs.</summary>
/// <param name="Input">The image.</param>
/// <param name="Output">The warped file. Null if it is a band of a stack, or if none is wanted.</param>
/// <param name="Stem">What its further outputs are called in their folders, or null if the user named each file.</param>
internal sealed record WarpTask(string Input, string? Output, string? Stem)
{
    /// <summary>
    /// Whether it is the fixed image itself, which a batch may hold so that it is cropped or stacked with the others.
    /// </summary>
    public bool IsFixed { get; init; }

    /// <summary>The file that an option such as --transform leads to for this image.</summary>
    public string? Beside(string? option, string extension) =>
        option is null || Stem is null ? option : Path.Join(option, Stem + extension);
}
