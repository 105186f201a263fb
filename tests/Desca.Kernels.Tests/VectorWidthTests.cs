using System.Globalization;

namespace Desca.Tests;

public class VectorWidthTests
{
    /// <summary>
    /// The runtime ignores a switch that it does not know, and has renamed them before. CI states the width that it means
    /// to test, so that it cannot test the widest path three times unawares.
    /// </summary>
    [Fact]
    public void TheKernelsUseNoWiderVectorsThanThisRunIsMeantToTest()
    {
        string limit = Environment.GetEnvironmentVariable("DESCA_EXPECT_VECTOR_BITS_AT_MOST") ?? "512";

        Assert.InRange(32 * SimdMath.BestLanes, 128, int.Parse(limit, CultureInfo.InvariantCulture));
    }
}
