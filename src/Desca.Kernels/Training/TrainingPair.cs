using System.Drawing;

namespace Desca;

/// <summary>A labelled example for a match classifier.</summary>
/// <param name="A">A pixel of the first image.</param>
/// <param name="B">A pixel of the second image.</param>
/// <param name="IsMatch">Whether the two show the same thing.</param>
public readonly record struct TrainingPair(Point A, Point B, bool IsMatch);
