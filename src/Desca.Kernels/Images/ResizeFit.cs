namespace Desca;

/// <summary>What resizing does when the new size has other proportions than the image.</summary>
public enum ResizeFit
{
    /// <summary>Stretches the whole image over the new size.</summary>
    Fill,

    /// <summary>Keeps the proportions, and cuts off equally on both sides what does not fit.</summary>
    Crop,

    /// <summary>Keeps the proportions and the whole image, centred between two bands of no-data (NaN).</summary>
    Pad,
}
