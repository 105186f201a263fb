namespace Desca.Tests;

/// <summary>Progress that arrives at once, where <see cref="Progress{T}"/> would post it for later.</summary>
internal sealed class Reporter(Action<double> report) : IProgress<double>
{
    public void Report(double value) => report(value);
}
