namespace Desca;

/// <summary>
/// Runs of values that already lie in the order of a pixel's slots. Neighbouring pixels share them, so a descriptor is little
/// more than a scaled copy.
/// </summary>
/// <remarks>A vector before and after each run must be safe to read.</remarks>
internal readonly unsafe struct SlotRuns(float** starts, int count, int length)
{
    /// <summary>Where each run starts for the first pixel of a row.</summary>
    public float** Starts { get; } = starts;

    public nint Count { get; } = count;

    /// <summary>The number of values in each run.</summary>
    public nint Length { get; } = length;
}
