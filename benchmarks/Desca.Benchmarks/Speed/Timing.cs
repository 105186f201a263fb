using System.Diagnostics;

namespace Desca.Benchmarks;

/// <summary>Timing by stopwatch, for what BenchmarkDotNet cannot measure.</summary>
internal static class Timing
{
    public static double Milliseconds(Action work)
    {
        long start = Stopwatch.GetTimestamp();
        work();
        return Stopwatch.GetElapsedTime(start).TotalMilliseconds;
    }

    public static double Median(IEnumerable<double> values)
    {
        double[] sorted = [.. values.Order()];
        return sorted[sorted.Length / 2];
    }
}
