using Spectre.Console;

namespace Desca.Cli;

/// <summary>A progress bar on standard error that vanishes when the work is done.</summary>
internal static class ProgressBar
{
    private const int MaxLabelLength = 40;
    private const string ShowCursor = "\e[?25h";

    private static volatile bool _isShown;

    public static bool IsAvailable => !Console.IsErrorRedirected && Environment.GetEnvironmentVariable("TERM") != "dumb";

    public static T Run<T>(TextWriter terminal, string label, Func<IProgress<double>?, T> work)
    {
        // Spectre would judge by standard output, which may well go to a file.
        IAnsiConsole console = AnsiConsole.Create(new AnsiConsoleSettings
        {
            Out = new AnsiConsoleOutput(terminal),
            Ansi = OperatingSystem.IsWindows() ? AnsiSupport.Detect : AnsiSupport.Yes,
            Interactive = InteractionSupport.Yes,
        });
        if (!console.Profile.Capabilities.Ansi)
        {
            return work(null);
        }

        string shortLabel = label.Length <= MaxLabelLength ? label : $"{label[..(MaxLabelLength - 1)]}…";
        _isShown = true;
        try
        {
            return console.Progress().AutoClear(true)
                .Columns(new TaskDescriptionColumn(), new ProgressBarColumn(), new PercentageColumn(), new RemainingTimeColumn())
                .Start(display => work(display.AddTask(Markup.Escape(shortLabel), maxValue: 1)));
        }
        finally
        {
            _isShown = false;
        }
    }

    /// <summary>Gives the terminal its cursor back when the process ends under a bar.</summary>
    public static void Abandon()
    {
        if (_isShown)
        {
            Console.Error.WriteLine(ShowCursor);
        }
    }
}
