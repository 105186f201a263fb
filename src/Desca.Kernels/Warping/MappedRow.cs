using System.Numerics;
using System.Runtime.CompilerServices;

namespace Desca;

/// <summary>
/// The positions in the source of one row of a warped image, and the area that each of its pixels covers there.
/// </summary>
internal sealed class MappedRow(PixelMap map)
{
    /// <summary>A pixel up to this much longer than a whole number of source pixels counts as that long.</summary>
    public const float Slack = 0.1f;

    // Each has a pixel to spare at both ends.
    private Vector2[] _above = new Vector2[map.Width + 2], _row = new Vector2[map.Width + 2], _below = new Vector2[map.Width + 2];

    private bool? _shrinks;

    public int Y { get; private set; } = int.MinValue;

    public ReadOnlySpan<Vector2> Positions => _row.AsSpan(1, map.Width);

    /// <summary>Whether some pixel of the row may cover more than one of the source.</summary>
    public bool Shrinks => _shrinks ??= map.MaxFootprint > 1 + Slack && (HasLongStep(_row.AsSpan(1)) || HasLongStep(_below));

    public void MoveTo(int y)
    {
        if (y == Y + 1)
        {
            (_above, _row, _below) = (_row, _below, _above);
        }
        else
        {
            Map(y - 1, _above);
            Map(y, _row);
        }

        Map(y + 1, _below);
        (Y, _shrinks) = (y, null);
    }

    /// <summary>The sides of the parallelogram that pixel <paramref name="x"/> covers in the source.</summary>
    public (Vector2 Across, Vector2 Down) Footprint(int x)
    {
        Vector2 centre = _row[x + 1];
        return (Side(centre - _row[x], _row[x + 2] - centre), Side(centre - _above[x + 1], _below[x + 1] - centre));
    }

    /// <summary>The shorter of two steps, so that a jump in a flow field is not taken for a large pixel.</summary>
    private Vector2 Side(Vector2 before, Vector2 after)
    {
        Vector2 step = before.LengthSquared() < after.LengthSquared() || float.IsNaN(after.LengthSquared()) ? before : after;
        float squared = step.LengthSquared();
        return squared <= map.MaxFootprint * map.MaxFootprint ? step
            : float.IsFinite(squared) ? step * (map.MaxFootprint / MathF.Sqrt(squared))
            : Vector2.Zero;
    }

    /// <summary>At the end of a flow field the step is NaN, and the one before it decides, so that counts as long.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool HasLongStep(ReadOnlySpan<Vector2> next)
    {
        for (int i = 1; i <= map.Width; i++)
        {
            if (!(Vector2.DistanceSquared(_row[i], next[i]) <= (1 + Slack) * (1 + Slack)))
            {
                return true;
            }
        }

        return false;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Map(int y, Vector2[] positions)
    {
        for (int i = 0; i < positions.Length; i++)
        {
            positions[i] = map.SourceOf(i - 1, y);
        }
    }
}
