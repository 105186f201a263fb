namespace Desca;

/// <summary>What normalises one pixel's slots. The two means may differ only where every run has an even length.</summary>
/// <remarks>Pass it by reference: packing its fields into one register waits for all earlier stores to reach memory.</remarks>
/// <param name="EvenMean">What is subtracted from the first value of a run, the third, and so on.</param>
/// <param name="OddMean">What is subtracted from the others.</param>
/// <param name="Scale">What the differences are multiplied by.</param>
internal readonly record struct SlotScaling(float EvenMean, float OddMean, float Scale)
{
    /// <summary>Leaves values as they are.</summary>
    public static SlotScaling None => new(0, 0, 1);
}
