namespace Desca;

/// <summary>Disparities of a rectified pair: left pixel x shows what right pixel x − d shows.</summary>
/// <remarks>A value that is not finite is unknown. We write +∞ there, as the Middlebury files do.</remarks>
public sealed class DisparityMap
{
    private readonly float[] _values;

    /// <summary>Makes a map from a copy of <paramref name="values"/>, given row by row from the top.</summary>
    public DisparityMap(int width, int height, ReadOnlySpan<float> values)
    {
        Grid.CheckSize(width, height, values.Length, nameof(values));
        (Width, Height, _values) = (width, height, values.ToArray());
    }

    /// <summary>The number of columns.</summary>
    public int Width { get; }

    /// <summary>The number of rows.</summary>
    public int Height { get; }

    /// <summary>The disparities in pixels, row by row from the top.</summary>
    public ReadOnlySpan<float> Values => _values;

    /// <summary>The disparity in column <paramref name="x"/> of row <paramref name="y"/>.</summary>
    public float this[int x, int y] => _values[Grid.IndexOf(x, y, Width, Height)];
}
