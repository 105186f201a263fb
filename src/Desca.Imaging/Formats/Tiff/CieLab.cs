namespace Desca;

/// <summary>Converts CIE L*a*b* samples to sRGB, with the file's white becoming sRGB's.</summary>
internal static class CieLab
{
    /// <summary>The XYZ of D65, the white of sRGB, in which Y is 1.</summary>
    private const double WhiteX = 0.95047, WhiteZ = 1.08883;

    /// <summary>Replaces the first three planes in place.</summary>
    /// <param name="planes">L* from 0 to white, and a* and b* in steps of 1/256 of the type's range.</param>
    /// <param name="isOffset">Whether a* and b* have half the range added, as in ICC Lab, or are two's complement.</param>
    public static void ToSrgb(Plane[] planes, bool isOffset)
    {
        double white = planes[0].White, half = (white + 1) / 2;
        double Chroma(double sample) => (isOffset ? sample - half : sample >= half ? sample - 2 * half : sample) * 128 / half;
        double[][] rows = [.. planes[..3].Select(plane => new double[plane.Width])];
        for (int row = 0; row < planes[0].Height; row++)
        {
            for (int channel = 0; channel < rows.Length; channel++)
            {
                planes[channel].ReadRow(row, rows[channel]);
            }

            for (int i = 0; i < planes[0].Width; i++)
            {
                double lightness = (100 * rows[0][i] / white + 16) / 116;
                double x = WhiteX * Expand(lightness + Chroma(rows[1][i]) / 500), y = Expand(lightness);
                double z = WhiteZ * Expand(lightness - Chroma(rows[2][i]) / 200);

                // The matrix of IEC 61966-2-1.
                rows[0][i] = white * Encode(3.2406 * x - 1.5372 * y - 0.4986 * z);
                rows[1][i] = white * Encode(-0.9689 * x + 1.8758 * y + 0.0415 * z);
                rows[2][i] = white * Encode(0.0557 * x - 0.2040 * y + 1.0570 * z);
            }

            for (int channel = 0; channel < rows.Length; channel++)
            {
                planes[channel].WriteRow(row, rows[channel]);
            }
        }
    }

    /// <summary>The inverse of Lab's cube root, which is linear near black.</summary>
    private static double Expand(double value) => value > 6.0 / 29 ? value * value * value : 108.0 / 841 * (value - 4.0 / 29);

    /// <summary>The transfer curve of sRGB.</summary>
    private static double Encode(double linear) =>
        linear <= 0.0031308 ? 12.92 * linear : 1.055 * Math.Pow(linear, 1 / 2.4) - 0.055;
}
