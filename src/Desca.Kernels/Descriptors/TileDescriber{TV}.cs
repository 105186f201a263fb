using System.Runtime.CompilerServices;

namespace Desca;

/// <summary>Runs every stage on one vector of pixels before it moves on, so that only the result leaves the cache.</summary>
/// <remarks>
/// No sum runs from one pixel to the next, so a pixel's descriptor is the same bits in whichever tile it falls.
/// </remarks>
internal sealed unsafe class TileDescriber<TV> : TileDescriber
    where TV : unmanaged, ISimd<TV>
{
    private readonly GrayImage _image;
    private readonly List<Layer<TV>> _layers = [];
    private readonly int _length;

    public TileDescriber(DescriptorLayout layout, GrayImage image)
    {
        (_image, _length) = (image, layout.Length);
        if (layout.Surfaces is not null)
        {
            _layers.Add(new SurfaceLayer<TV>(layout.Surfaces, image.Levels));
        }

        if (layout.NearField is not null)
        {
            _layers.Add(new NearFieldLayer<TV>(layout.NearField));
        }

        Margin = Math.Max(_layers[0].Margin, _layers[^1].Margin);
    }

    public override int Margin { get; }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Describe(Tile tile, float* destination, long rowPitch)
    {
        Scratch.Reset();
        TilePlane pixels = TilePlane.Read(_image, tile, Margin, Scratch);
        TV* slots = Scratch.Take<TV>(_length);
        foreach (Layer<TV> layer in _layers)
        {
            layer.Begin(tile, pixels, Scratch);
        }

        // The first layer writes to every pixel of the vector, so it has to fetch the memory of all layers.
        int floatsPerSlot = SimdMath.CeilingDivide(TV.Lanes * _length, _layers[0].Length);
        for (int row = 0; row < tile.Rows; row++)
        {
            foreach (Layer<TV> layer in _layers)
            {
                layer.MoveTo(row);
            }

            for (int column = 0; column < tile.Columns; column += TV.Lanes)
            {
                float* output = destination + row * rowPitch + column * _length;
                int done = 0;
                foreach (Layer<TV> layer in _layers)
                {
                    layer.Describe(column, slots, new Prefetcher(output, floatsPerSlot));
                    Normalisation<TV>.Write(layer, slots, Math.Min(TV.Lanes, tile.Columns - column), output + done, _length);
                    done += layer.Length;
                }
            }
        }
    }
}
