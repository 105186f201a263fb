using System.Drawing;
using System.Runtime.CompilerServices;

namespace Desca;

/// <summary>
/// What each patch's variance gains before the division: a constant, and a share of the neighbourhood's variance.
/// </summary>
internal sealed unsafe class VarianceFloor<TV>(SurfaceLayout layout, ImageLevels levels)
    where TV : unmanaged, ISimd<TV>
{
    private readonly UniformFilter<TV> _filter = new(layout.Options.PatchSize);
    private readonly float _constant = levels.ScaleSquared(layout.VarianceFloor);
    private readonly float _share = (float)layout.RelativeVarianceFloor;

    public TilePlane Values { get; private set; }

    /// <summary>How far the floor looks beyond the patch itself.</summary>
    public int Margin => _share > 0 ? GaussianFilter.Neighbourhood.Radius : 0;

    public void Begin(TilePlane pixels, Rectangle area, Scratch scratch)
    {
        var floor = new TilePlane(Rectangle.Inflate(area, Margin, Margin), scratch);
        if (_share > 0)
        {
            _filter.Begin(pixels, scratch);
            MeasurePatches(pixels, floor);
            Values = GaussianFilter.Neighbourhood.Apply<TV>(floor, scratch);
        }
        else
        {
            new Span<float>(floor.At(area.Left, area.Top), floor.Pitch * area.Height).Fill(_constant);
            Values = floor;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void MeasurePatches(TilePlane pixels, TilePlane floor)
    {
        for (int y = floor.Area.Top; y < floor.Area.Bottom; y++)
        {
            for (int x = floor.Area.Left; x < floor.Area.Right; x += TV.Lanes)
            {
                _filter.Measure(pixels.At(x, y), out _, out TV variance);
                TV.Store(TV.MultiplyAdd(variance, TV.All(_share), TV.All(_constant)), floor.At(x, y));
            }
        }
    }
}
