namespace Desca;

/// <summary>Consecutive rows of a grid of descriptors.</summary>
public sealed class DescriptorBand
{
    private readonly int _length;

    internal DescriptorBand(int firstRow, int rows, int columns, ReadOnlyMemory<float> values) =>
        (FirstRow, Rows, Columns, Values, _length) = (firstRow, rows, columns, values, values.Length / rows / columns);

    /// <summary>The row of the whole grid at which the band starts.</summary>
    public int FirstRow { get; }

    /// <summary>The number of rows in the band.</summary>
    public int Rows { get; }

    /// <summary>The number of descriptors in a row.</summary>
    public int Columns { get; }

    /// <summary>Rows × columns × length values. The next band overwrites them, so copy what you keep.</summary>
    public ReadOnlyMemory<float> Values { get; }

    /// <summary>The descriptor in a column and a row of the band, both counted from 0.</summary>
    public ReadOnlySpan<float> this[int column, int row] =>
        Values.Span.Slice(Grid.IndexOf(column, row, Columns, Rows) * _length, _length);
}
