using System.Diagnostics;
using Desca.Cli;

namespace Desca.Tests;

/// <summary>Runs the tool in a process of its own, for what needs real descriptors, pipes or signals.</summary>
internal static class ToolShell
{
    /// <summary>Starts a script in a folder, with the command that starts the tool as its arguments, "$@".</summary>
    public static Process Start(ScratchFolder folder, string script)
    {
        string host = Environment.GetEnvironmentVariable("DOTNET_HOST_PATH") ?? "dotnet";
        string[] arguments = ["-c", script, "sh", host, typeof(Tool).Assembly.Location];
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
