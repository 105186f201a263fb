using System.Numerics;

namespace Desca;

/// <summary>A point of one image, and the point of another that shows the same thing.</summary>
/// <param name="A">The point in the first image.</param>
/// <param name="B">The point in the second image.</param>
public readonly record struct PointMatch(Vector2 A, Vector2 B);
