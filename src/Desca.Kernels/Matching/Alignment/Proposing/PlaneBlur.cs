namespace Desca;

/// <summary>Blurs a small plane that is zero beyond its edges.</summary>
internal static class PlaneBlur
{
    public static unsafe float[] Blur(this GaussianKernel kernel, ReadOnlySpan<float> plane, int width)
    {
        (int height, int radius) = (plane.Length / width, kernel.Radius);
        int pitch = SimdMath.RoundUp(width, SimdMath.MaxLanes) + 4 * SimdMath.MaxLanes;
        float[] line = new float[pitch + 2 * radius], rows = new float[(height + 2 * radius) * pitch];
        float[] blurred = new float[plane.Length];
        fixed (float* padded = line, across = rows)
        {
            for (int y = 0; y < height; y++)
            {
                plane.Slice(y * width, width).CopyTo(line.AsSpan(radius));
                kernel.AlongRow<Simd128>(padded + radius, across + (y + radius) * pitch, width);
            }

            for (int y = 0; y < height; y++)
            {
                kernel.AcrossRows<Simd128>(across + (y + radius) * pitch, pitch, padded, width);
                line.AsSpan(0, width).CopyTo(blurred.AsSpan(y * width));
            }
        }

        return blurred;
    }
}
