namespace Desca;

/// <summary>An image file, and the warp that takes it onto the fixed grid.</summary>
/// <param name="Path">The file.</param>
/// <param name="Warp">The warp, which is the same for all its pages.</param>
public sealed record WarpInput(string Path, ImageWarp Warp)
{
    /// <summary>The one page to warp, counted from 0, or null for all the pages of the first one's size.</summary>
    public int? Page
    {
        get;
        init
        {
            ArgumentOutOfRangeException.ThrowIfNegative(value ?? 0, nameof(Page));
            field = value;
        }
    }

    /// <summary>Whether to warp all the pages of the size of <see cref="Page"/>, and not that one alone.</summary>
    public bool AllPages { get; init; }

    /// <summary>The file, if the caller has it open at that page. A pipe cannot be opened twice.</summary>
    internal ImageSource? Source { get; init; }

    /// <summary>That page, if the caller has decoded it.</summary>
    internal RasterImage? Decoded { get; init; }
}
