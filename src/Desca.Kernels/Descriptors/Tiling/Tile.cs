using System.Drawing;

namespace Desca;

/// <summary>A grid of pixels to describe: (X + Stride·column, Y + Stride·row).</summary>
internal readonly record struct Tile(int X, int Y, int Columns, int Rows, int Stride)
{
    /// <summary>The pixels that the grid spans and <paramref name="margin"/> more on each side, counted from its first.</summary>
    public Rectangle Area(int margin) =>
        new(-margin, -margin, (Columns - 1) * Stride + 1 + 2 * margin, (Rows - 1) * Stride + 1 + 2 * margin);

    /// <summary>The part of at most <paramref name="size"/> that starts at a column and a row of this grid.</summary>
    public Tile Part(int column, int row, Size size)
    {
        int columns = Math.Min(size.Width, Columns - column);
        int rows = Math.Min(size.Height, Rows - row);
        return new(X + column * Stride, Y + row * Stride, columns, rows, columns == 1 && rows == 1 ? 1 : Stride);
    }
}
