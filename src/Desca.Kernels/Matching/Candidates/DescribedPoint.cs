using System.Drawing;

namespace Desca;

/// <summary>A pixel and its descriptor.</summary>
internal readonly record struct DescribedPoint(Point Pixel, float[] Descriptor);
