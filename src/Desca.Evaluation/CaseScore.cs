namespace Desca;

/// <summary>A method's result on one case.</summary>
/// <param name="Name">The case's folder.</param>
/// <param name="Group">The case's group.</param>
/// <param name="Error">A percentage, or for registration a distance in pixels, which is infinite if nothing was found.</param>
/// <param name="Seconds">The time taken, once the images were read.</param>
/// <param name="CornerError">For registration, the same distance at the corners of the moving image.</param>
internal sealed record CaseScore(string Name, string Group, double Error, double Seconds, double? CornerError = null);
