using System.Text;

namespace Desca;

/// <summary>Writes binary PGM and PPM, and little-endian PFM.</summary>
internal static class NetpbmWriter
{
    public static void WritePnm(Stream stream, RasterImage image) => Write(stream, image.Planes);

    public static void WritePpm(Stream stream, RasterImage image) =>
        Write(stream, image.IsColor ? image.Planes : [.. Enumerable.Repeat(image.Planes[0], 3)]);

    public static void WritePfm(Stream stream, RasterImage image) =>
        Write(stream, [.. image.Planes.Select(plane => plane.ConvertTo(SampleType.Float32))]);

    private static void Write(Stream stream, Plane[] planes)
    {
        (SampleType type, int width, int height) = (planes[0].Type, planes[0].Width, planes[0].Height);
        bool isFloat = type.IsFloat(), isColor = planes.Length == 3;
        string magic = isFloat ? (isColor ? "PF" : "Pf") : (isColor ? "P6" : "P5");
        string range = isFloat ? "-1.0" : $"{(int)planes[0].White}";
        stream.Write(Encoding.ASCII.GetBytes($"{magic}\n{width} {height}\n{range}\n"));

        byte[] row = new byte[width * planes.Length * type.Bytes()];
        for (int i = 0; i < height; i++)
        {
            Plane.Interleave(planes, isFloat ? height - 1 - i : i, row);
            ByteOrder.Convert(row, type.Bytes(), isLittleEndian: isFloat);
            stream.Write(row);
        }
    }
}
