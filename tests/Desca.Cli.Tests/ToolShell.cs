using System.Diagnostics;
using Desca.Cli;

namespace Desca.Tests;

/// <summary>Runs the tool in a process of its own, for what needs real descriptors, pipes or signals.</summary>
internal static class ToolShell
{
    /// <summary>The executable of an installed tool, if the tests are to run on that one.</summary>
    public static string? Installed { get; } = Environment.GetEnvironmentVariable("DESCA_TOOL");

    /// <summary>The words that start the tool.</summary>
    private static string[] Command => Installed is null
        ? [Environment.GetEnvironmentVariable("DOTNET_HOST_PATH") ?? "dotnet", typeof(Tool).Assembly.Location]
        : [Installed];

    /// <summary>Starts a script in a folder, with the command that starts the tool as its arguments, "$@".</summary>
    public static Process Start(ScratchFolder folder, string script)
    {
        string[] arguments = ["-c", script, "sh", .. Command];
        return Process.Start(
            new ProcessStartInfo("sh", arguments) { WorkingDirectory = folder.Path, RedirectStandardError = true })!;
    }

    public static ToolRun Run(ScratchFolder folder, string script)
    {
        using Process shell = Start(folder, script);
        string error = shell.StandardError.ReadToEnd();
        shell.WaitForExit();
        return new(shell.ExitCode, "", error);
    }
}
