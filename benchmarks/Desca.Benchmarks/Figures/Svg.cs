using System.Xml.Linq;

namespace Desca.Benchmarks;

/// <summary>The few SVG elements that the figures of the docs need, on white.</summary>
internal sealed class Svg
{
    private static readonly XNamespace Namespace = "http://www.w3.org/2000/svg";

    private readonly XElement _root;

    public Svg(int width, int height)
    {
        _root = Element("svg", ("width", width), ("height", height), ("font-family", "sans-serif"), ("font-size", 12));
        Rectangle(0, 0, width, height, "white");
    }

    public void Rectangle(double x, double y, double width, double height, string fill) =>
        _root.Add(Element("rect", ("x", x), ("y", y), ("width", width), ("height", height), ("fill", fill)));

    public void Circle(double x, double y, double radius, string fill, string stroke = "none") =>
        _root.Add(Element("circle", ("cx", x), ("cy", y), ("r", radius), ("fill", fill), ("stroke", stroke)));

    public void Line(IEnumerable<(double X, double Y)> points, string stroke, bool isDashed = false) => _root.Add(Element(
        "polyline",
        ("points", string.Join(' ', points.Select(p => $"{p.X:F1},{p.Y:F1}"))),
        ("fill", "none"),
        ("stroke", stroke),
        ("stroke-width", 1.5),
        ("stroke-dasharray", isDashed ? "5 4" : "none")));

    public void Text(double x, double y, string text, string anchor = "middle")
    {
        XElement element = Element("text", ("x", x), ("y", y), ("text-anchor", anchor));
        element.Value = text;
        _root.Add(element);
    }

    public void Save(string path) => AtomicFile.WriteAllText(path, $"{_root}\n");

    private static XElement Element(string name, params (string Name, object Value)[] attributes) =>
        new(Namespace + name, attributes.Select(a =>
            new XAttribute(a.Name, a.Value is double number ? Math.Round(number, 1) : a.Value)));
}
