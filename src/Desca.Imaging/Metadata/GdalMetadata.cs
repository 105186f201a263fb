using System.Xml.Linq;

namespace Desca;

/// <summary>The XML in which GDAL keeps the names, scales, offsets and units of bands, and a dataset's own items.</summary>
internal static class GdalMetadata
{
    private const string Description = "DESCRIPTION";

    /// <summary>The domains that describe the grid or the storage, and not the values.</summary>
    private static readonly string[] FalseDomains = ["IMAGE_STRUCTURE", "GEOLOCATION", "RPC", "TILING_SCHEME"];

    /// <summary>The items that stay true after a warp. Those of a band have its number, from 0, in "sample".</summary>
    public static IEnumerable<XElement> Items(TagSet tags) =>
        (Xml.TryParse(tags[Tags.GdalMetadata]?.Text)?.Children("Item") ?? []).Where(item =>
            !FalseDomains.Contains(item.Attribute("domain")?.Value)
            && item.Attribute("name")?.Value is string name
            && !name.StartsWith("STATISTICS_", StringComparison.Ordinal)
            && name is not ("AREA_OR_POINT" or "OVR_RESAMPLING_ALG"));

    /// <summary>The items of one band, as those of band <paramref name="target"/> of another file.</summary>
    /// <param name="tags">The file that the band is in.</param>
    /// <param name="band">Its number there.</param>
    /// <param name="target">Its new number.</param>
    /// <param name="name">Its name, if it has none yet.</param>
    public static List<XElement> MoveBand(TagSet tags, int band, int target, string name)
    {
        List<XElement> items = [.. Items(tags)
            .Where(item => item.Number("sample", -1) == band && item.Attribute("role")?.Value != "colorinterp")];
        if (!items.Any(item => item.Attribute("name")?.Value == Description))
        {
            // GDAL escapes a value once itself, before the XML does.
            string escaped = new XText(string.Concat(name.Where(letter => !char.IsControl(letter)))).ToString();
            items.Add(new("Item", new XAttribute("name", Description), new XAttribute("role", "description"), escaped));
        }

        items.ForEach(item => item.SetAttributeValue("sample", target));
        return items;
    }

    public static TagValue? ToTag(IEnumerable<XElement> items) =>
        new XElement("GDALMetadata", items) is { HasElements: true } root ? TagValue.Ascii(root.ToString()) : null;
}
