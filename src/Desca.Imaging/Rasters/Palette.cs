namespace Desca;

/// <summary>How a palette file stores its picture. In a label image, the indices are the data.</summary>
/// <param name="Indices">The entry of each pixel.</param>
/// <param name="Colors">The red, green and blue table, each with 16-bit entries.</param>
/// <param name="Opacities">The 8-bit opacity of the first entries. The others are opaque.</param>
/// <param name="NoData">The index that the file declares to mean "no data", or NaN.</param>
internal sealed record Palette(Plane Indices, ushort[][] Colors, byte[] Opacities, double NoData = double.NaN);
