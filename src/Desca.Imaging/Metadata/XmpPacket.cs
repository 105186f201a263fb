using System.Text;
using System.Xml.Linq;
using BitMiracle.LibTiff.Classic;

namespace Desca;

/// <summary>A copy of a file's XMP, to edit. A property is an attribute or a child of an rdf:Description.</summary>
/// <remarks>Properties go by their local names, because camera makers share names under namespaces of their own.</remarks>
internal sealed class XmpPacket
{
    private static readonly XNamespace Rdf = "http://www.w3.org/1999/02/22-rdf-syntax-ns#";

    private readonly XElement _root, _graph;

    private XmpPacket(XElement root, XElement graph) => (_root, _graph) = (root, graph);

    public int Count => Elements.Count() + Attributes.Count();

    private IEnumerable<XElement> Descriptions => _graph.Elements(Rdf + "Description");

    private IEnumerable<XElement> Elements => Descriptions.Elements();

    private IEnumerable<XAttribute> Attributes =>
        Descriptions.Attributes().Where(attribute => !attribute.IsNamespaceDeclaration && attribute.Name.Namespace != Rdf);

    /// <summary>The text of a property, or null. Assigning changes only a property that exists, and null removes it.</summary>
    public string? this[string name]
    {
        get => Elements.FirstOrDefault(element => element.Name.LocalName == name)?.Value.Trim()
            ?? Attributes.FirstOrDefault(attribute => attribute.Name.LocalName == name)?.Value;
        set
        {
            Elements.Where(element => element.Name.LocalName == name).ToList()
                .ForEach(element => element.ReplaceWith(value is null ? null : new XElement(element.Name, value)));
            Attributes.Where(attribute => attribute.Name.LocalName == name).ToList()
                .ForEach(attribute => attribute.Parent!.SetAttributeValue(attribute.Name, value));
        }
    }

    /// <summary>Null if the file has no XMP, or none that is XML.</summary>
    public static XmpPacket? Of(TagSet tags) =>
        Xml.TryParse(tags[TiffTag.XMLPACKET]?.Text) is XElement root
        && root.DescendantsAndSelf(Rdf + "RDF").FirstOrDefault() is XElement graph ? new(root, graph) : null;

    public void Remove(Func<XName, bool> isUnwanted)
    {
        Elements.Where(element => isUnwanted(element.Name)).Remove();
        Attributes.Where(attribute => isUnwanted(attribute.Name)).Remove();
    }

    /// <summary>Adds the properties of another packet, under the prefixes that they have there.</summary>
    public void Add(XmpPacket other)
    {
        foreach (XElement description in other.Elements.Select(element => element.Parent!)
            .Concat(other.Attributes.Select(attribute => attribute.Parent!)).Distinct())
        {
            var copy = new XElement(description);
            copy.Add(description.Ancestors().Attributes()
                .Where(attribute => attribute.IsNamespaceDeclaration && copy.Attribute(attribute.Name) is null));

            // All the descriptions of a packet must be about the same thing.
            copy.SetAttributeValue(Rdf + "about", Descriptions.Attributes(Rdf + "about").FirstOrDefault()?.Value ?? "");
            _graph.Add(copy);
        }
    }

    /// <summary>Makes a property that exists a list of values.</summary>
    public void SetList(string name, IEnumerable<string> values)
    {
        (XName Name, XElement? Parent) property = Elements.Select(element => (element.Name, element.Parent))
            .Concat(Attributes.Select(attribute => (attribute.Name, attribute.Parent)))
            .First(candidate => candidate.Name.LocalName == name);
        this[name] = null;
        property.Parent!.Add(
            new XElement(property.Name, new XElement(Rdf + "Seq", values.Select(value => new XElement(Rdf + "li", value)))));
    }

    public TagValue ToTag() => TagValue.Raw(Encoding.UTF8.GetBytes(
        $"<?xpacket begin=\"\uFEFF\" id=\"W5M0MpCehiHzreSzNTczkc9d\"?>\n{_root}\n<?xpacket end=\"w\"?>"));
}
