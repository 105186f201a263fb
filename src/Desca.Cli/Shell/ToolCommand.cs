using System.CommandLine;

namespace Desca.Cli;

/// <summary>A subcommand. It adds its arguments and options in its constructor, and is listed in <see cref="Tool"/>.</summary>
internal abstract class ToolCommand(string name, string description) : Command(name, description)
{
    /// <summary>Returns an <see cref="ExitCode"/>, or throws: the exception's message is printed as one line.</summary>
    public abstract int Run(CommandContext context);
}
