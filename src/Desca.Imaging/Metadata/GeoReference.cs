using System.Drawing;
using BitMiracle.LibTiff.Classic;

namespace Desca;

/// <summary>Where the stored pixels of a GeoTIFF lie on the Earth (OGC GeoTIFF 1.1).</summary>
internal sealed class GeoReference
{
    private const int ModelType = 1024, RasterType = 1025, GeographicSystem = 2048, ProjectedSystem = 3072, LinearUnit = 3076;
    private const int Geographic = 2, PixelIsPoint = 2, UserDefined = 32767;
    private const int FirstVerticalKey = 4096, TiepointLength = 6;
    private const int RpcLineOffset = 2, RpcSampleOffset = 3;

    private static readonly TiffTag[] Placement =
        [Tags.ModelPixelScale, Tags.ModelTiepoint, Tags.ModelTransformation, Tags.RpcCoefficients];

    private readonly TagSet _tags;

    /// <summary>The keys with a number for their value. The others are only names.</summary>
    private readonly Dictionary<int, double> _keys = [];

    private GeoReference(TagSet tags)
    {
        _tags = tags.Only([.. Placement, Tags.GeoKeyDirectory, Tags.GeoDoubleParams, Tags.GeoAsciiParams]);
        foreach (double[] key in tags.Numbers(Tags.GeoKeyDirectory).Chunk(4).Skip(1))
        {
            if (key is [double id, 0 or (int)Tags.GeoDoubleParams, _, double value])
            {
                _keys[(int)id] = key[1] == 0 ? value : tags.Numbers(Tags.GeoDoubleParams).ElementAtOrDefault((int)value);
            }
        }
    }

    /// <summary>The name of the unit of map coordinates.</summary>
    public string Unit => Key(ModelType) == Geographic ? "degrees" : Key(LinearUnit) switch
    {
        9001 => "m",
        9002 => "ft",
        9003 => "US survey ft",
        _ => "map units",
    };

    /// <summary>Takes the centre of a stored pixel to the map. Null if there are only control points or a sensor model.</summary>
    public Homography? PixelToMap
    {
        get
        {
            double centre = Key(RasterType) == PixelIsPoint ? 0 : 0.5;
            Homography? fromRaster = (_tags.Numbers(Tags.ModelPixelScale), _tags.Numbers(Tags.ModelTiepoint)) switch
            {
                ([double dx, double dy, ..], [double i, double j, _, double x, double y, _, ..]) =>
                    new(dx, 0, x - i * dx, 0, -dy, y + j * dy, 0, 0, 1),
                _ when _tags.Numbers(Tags.ModelTransformation) is { Length: 16 } m =>
                    new(m[0], m[1], m[3], m[4], m[5], m[7], 0, 0, 1),
                _ => null,
            };
            return fromRaster is Homography h && double.IsNormal(h.M11 * h.M22 - h.M12 * h.M21) && double.IsFinite(h.M13 + h.M23)
                ? h * Homography.Translation(centre, centre)
                : null;
        }
    }

    /// <summary>The EPSG code of the coordinate system, or null if the file spells the system out.</summary>
    private double? SystemCode =>
        Key(Key(ModelType) == Geographic ? GeographicSystem : ProjectedSystem) is > 0 and < UserDefined and double code
            ? code
            : null;

    private IEnumerable<KeyValuePair<int, double>> SystemKeys =>
        _keys.Where(key => key.Key is not RasterType and < FirstVerticalKey).OrderBy(key => key.Key);

    public static GeoReference? Of(TagSet tags) => tags.Only(Placement).IsEmpty ? null : new(tags);

    public bool HasSameSystem(GeoReference other) =>
        SystemCode is double code ? code == other.SystemCode : SystemKeys.SequenceEqual(other.SystemKeys);

    /// <summary>The tags for the part of the image that starts at the stored pixel <paramref name="corner"/>.</summary>
    public TagSet ToTags(Point corner)
    {
        TagSet tags = _tags.Without();
        void Change(TiffTag tag, int leastCount, Action<double[]> change)
        {
            if (!corner.IsEmpty && tags.Numbers(tag).ToArray() is double[] values && values.Length >= leastCount)
            {
                change(values);
                tags[tag] = TagValue.Doubles(values);
            }
        }

        Change(Tags.ModelTiepoint, TiepointLength, points => MoveTiepoints(points, corner));
        Change(Tags.ModelTransformation, 16, m =>
            (m[3], m[7]) = (m[3] + m[0] * corner.X + m[1] * corner.Y, m[7] + m[4] * corner.X + m[5] * corner.Y));
        Change(Tags.RpcCoefficients, RpcSampleOffset + 1, rpc =>
            (rpc[RpcSampleOffset], rpc[RpcLineOffset]) = (rpc[RpcSampleOffset] - corner.X, rpc[RpcLineOffset] - corner.Y));
        return tags;
    }

    /// <summary>A tiepoint is (column, row, 0, x, y, z). Many readers expect a lone one to stay at the image's corner.</summary>
    private void MoveTiepoints(double[] points, Point corner)
    {
        if (points.Length == TiepointLength && _tags.Numbers(Tags.ModelPixelScale) is [double dx, double dy, ..])
        {
            (points[3], points[4]) = (points[3] + corner.X * dx, points[4] - corner.Y * dy);
            return;
        }

        for (int i = 0; i + TiepointLength <= points.Length; i += TiepointLength)
        {
            (points[i], points[i + 1]) = (points[i] - corner.X, points[i + 1] - corner.Y);
        }
    }

    private double Key(int id) => _keys.GetValueOrDefault(id);
}
