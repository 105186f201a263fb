using System.Drawing;

namespace Desca;

/// <summary>A strip or a tile.</summary>
/// <param name="Index">Its place in the page's tables.</param>
/// <param name="Area">The pixels of the page that it holds. A tile at the edge has more, which are padding.</param>
/// <param name="FirstChannel">The first channel that it holds.</param>
/// <param name="Offset">Where its bytes lie in the file.</param>
/// <param name="Length">How many they are.</param>
internal readonly record struct TiffBlock(int Index, Rectangle Area, int FirstChannel, long Offset, long Length)
{
    /// <summary>Whether the writer left it out, as GDAL does in a sparse file with the blocks that hold no data.</summary>
    public bool IsMissing => Length == 0;
}
