namespace Desca;

/// <summary>Which part of an image file to read.</summary>
public sealed record ImageReadOptions
{
    /// <summary>The channel to read, counted from 0, or null for the luminance.</summary>
    public int? Channel
    {
        get;
        init
        {
            ArgumentOutOfRangeException.ThrowIfNegative(value ?? 0, nameof(Channel));
            field = value;
        }
    }

    /// <summary>The page of a TIFF file to read, counted from 0.</summary>
    public int Page
    {
        get;
        init
        {
            ArgumentOutOfRangeException.ThrowIfNegative(value, nameof(Page));
            field = value;
        }
    }
}
