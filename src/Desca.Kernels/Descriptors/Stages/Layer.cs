namespace Desca;

/// <summary>A run of a descriptor's slots that is computed and normalised together. Each thread has its own.</summary>
internal abstract unsafe class Layer<TV>(int length, double share, bool subtractMean)
    where TV : unmanaged, ISimd<TV>
{
    public int Length => length;

    /// <summary>The L2 length of the normalised slots.</summary>
    public float Norm { get; } = (float)Math.Sqrt(share);

    public bool SubtractMean => subtractMean;

    /// <summary>How far from a described pixel the layer reads the image.</summary>
    public abstract int Margin { get; }

    public abstract void Begin(Tile tile, TilePlane pixels, Scratch scratch);

    /// <summary>Goes on to a row of the tile's grid. Rows come in order.</summary>
    public abstract void MoveTo(int row);

    /// <summary>
    /// Writes one vector a slot, before the norm, for the pixels of the current row from <paramref name="column"/> on.
    /// </summary>
    public abstract void Describe(int column, TV* slots, Prefetcher output);
}
