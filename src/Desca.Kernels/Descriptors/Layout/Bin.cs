namespace Desca;

/// <summary>A set of points that are pooled together.</summary>
/// <param name="Name">The bin's part of a slot name.</param>
/// <param name="Members">The indices of the points inside it.</param>
/// <param name="Children">The later bins that it splits into, whose results it can reuse. A leaf has none.</param>
internal sealed record Bin(string Name, int[] Members, int[] Children);
