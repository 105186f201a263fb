namespace Desca;

/// <summary>Describes tiles of one image, one after another, on one thread.</summary>
internal abstract unsafe class TileDescriber : IDisposable
{
    public Scratch Scratch { get; } = new();

    /// <summary>How far from a described pixel the image is read.</summary>
    public abstract int Margin { get; }

    public static TileDescriber Create(DescriptorLayout layout, GrayImage image, int lanes) => lanes switch
    {
        16 => new TileDescriber<Simd512>(layout, image),
        8 => new TileDescriber<Simd256>(layout, image),
        _ => new TileDescriber<Simd128>(layout, image),
    };

    /// <summary>Writes the tile's descriptors, each row of them <paramref name="rowPitch"/> floats after the last.</summary>
    public abstract void Describe(Tile tile, float* destination, long rowPitch);

    public void Dispose() => Scratch.Dispose();
}
