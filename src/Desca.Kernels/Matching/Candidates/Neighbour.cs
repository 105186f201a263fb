namespace Desca;

/// <summary>A pixel that a search has found, and the Euclidean distance from its descriptor to the one sought.</summary>
internal readonly record struct Neighbour(DescribedPoint Point, float Distance);
