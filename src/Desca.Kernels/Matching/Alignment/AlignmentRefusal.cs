namespace Desca;

/// <summary>Why two images were not aligned.</summary>
public enum AlignmentRefusal
{
    /// <summary>They were aligned.</summary>
    None = 0,

    /// <summary>No pose fits better than it could between unrelated images.</summary>
    NoMatch = 1,

    /// <summary>One is a mirror image of the other, which <see cref="ImageAligner.AllowMirror"/> would accept.</summary>
    Mirrored = 2,

    /// <summary>An image has a side of less than 48 pixels.</summary>
    TooSmall = 3,

    /// <summary>An image is flat, or has next to no data.</summary>
    Blank = 4,
}
