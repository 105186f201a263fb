using System.Drawing;
using System.Runtime.InteropServices;

namespace Desca.Benchmarks;

/// <summary>LIOP (Wang, Fan and Wu, 2011) from VLFeat, with its basic settings. It needs the package libvlfeat1.</summary>
internal static partial class Liop
{
    private const string Library = "libvl.so.1";

    /// <summary>The same support as DASC, LSS, DAISY and ANCC.</summary>
    private const int Side = 31;

    public static float[] Describe(GrayImage image, Rectangle region, int stride)
    {
        Size grid = DescaExtractor.GetGridSize(region.Width, region.Height, stride);
        nint liop = New(Side);
        try
        {
            int length = (int)Dimension(liop);
            float[] values = new float[grid.Width * grid.Height * length], patch = new float[Side * Side];
            for (int i = 0; i < grid.Width * grid.Height; i++)
            {
                (int x, int y) = (region.X + i % grid.Width * stride, region.Y + i / grid.Width * stride);
                for (int row = 0; row < Side; row++)
                {
                    ScaledRows.Read(image, x - Side / 2, y - Side / 2 + row, patch.AsSpan(row * Side, Side));
                }

                Process(liop, values.AsSpan(i * length, length), patch);
            }

            return values;
        }
        finally
        {
            Delete(liop);
        }
    }

    [LibraryImport(Library, EntryPoint = "vl_liopdesc_new_basic")]
    private static partial nint New(nuint side);

    [LibraryImport(Library, EntryPoint = "vl_liopdesc_get_dimension")]
    private static partial nuint Dimension(nint liop);

    [LibraryImport(Library, EntryPoint = "vl_liopdesc_process")]
    private static partial void Process(nint liop, Span<float> descriptor, ReadOnlySpan<float> patch);

    [LibraryImport(Library, EntryPoint = "vl_liopdesc_delete")]
    private static partial void Delete(nint liop);
}
