using Desca.Cli;

namespace Desca.Tests;

/// <summary>What a run of the tool inside the test process returned and printed.</summary>
internal sealed record ToolRun(int ExitCode, string Output, string Error)
{
    public static ToolRun Of(params string[] args)
    {
        using StringWriter output = new(), error = new();
        return new(Tool.Run(args, output, error), output.ToString(), error.ToString());
    }

    public ToolRun AssertDone()
    {
        Assert.True(ExitCode == 0, Error);
        return this;
    }

    /// <summary>The run printed one line, with <paramref name="cause"/> in it, and no result.</summary>
    public void AssertRefused(int exitCode, string cause)
    {
        Assert.Contains(cause, Assert.Single(Error.Split('\n', StringSplitOptions.RemoveEmptyEntries)));
        Assert.Equal((exitCode, ""), (ExitCode, Output));
    }
}
