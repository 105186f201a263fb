using System.Numerics;
using System.Runtime.CompilerServices;

namespace Desca;

/// <summary>
/// A few bytes for each pixel, centred on 128. The cost of a match is half the sum of their absolute differences, up to
/// <see cref="WorstCost"/>, which is about what unrelated pixels give.
/// </summary>
/// <param name="width">The number of columns.</param>
/// <param name="height">The number of rows.</param>
/// <param name="length">The number of bytes a pixel: a multiple of 4.</param>
internal sealed class PixelFeatures(int width, int height, int length)
{
    /// <summary>One wrong match is as wrong as another, and as bad as none, so costs stop here.</summary>
    public const int WorstCost = 70;

    public const byte Zero = 128;

    public int Width => width;

    public int Height => height;

    public int Length => length;

    public byte[] Values { get; } = GC.AllocateUninitializedArray<byte>(checked(width * height * length));

    public Span<byte> this[int pixel] => Values.AsSpan(pixel * length, length);

    public Span<byte> Row(int y) => Values.AsSpan(y * width * length, width * length);

    /// <summary>Rounds four features of several pixels to bytes, and packs each pixel's into its lane.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<int> Pack(Vector<float> a, Vector<float> b, Vector<float> c, Vector<float> d) =>
        ToByte(a) | (ToByte(b) << 8) | (ToByte(c) << 16) | (ToByte(d) << 24);

    /// <summary>Gives the pixels without data features that match nothing, not even those of the other image.</summary>
    public PixelFeatures Without(NoDataMask noData, bool isFirstImage)
    {
        for (int pixel = 0; noData.Count > 0 && pixel < width * height; pixel++)
        {
            if (noData[pixel])
            {
                this[pixel].Clear();
                this[pixel][isFirstImage ? 0 : 1] = byte.MaxValue;
            }
        }

        return this;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<int> ToByte(Vector<float> feature) => Vector.ConvertToInt32Native(
        Vector.ClampNative(feature + new Vector<float>(Zero + 0.5f), Vector<float>.Zero, new Vector<float>(byte.MaxValue)));
}
