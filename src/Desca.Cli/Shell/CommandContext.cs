using System.CommandLine;

namespace Desca.Cli;

/// <summary>One run of a command: what the user typed, and where results, errors and progress go.</summary>
internal sealed class CommandContext(ParseResult arguments, TextWriter output, TextWriter error, bool showProgress)
{
    public ParseResult Arguments => arguments;

    /// <summary>Standard output, for results alone.</summary>
    public TextWriter Output => output;

    /// <summary>Standard error, for everything else.</summary>
    public TextWriter Error => error;

    public T? Get<T>(Option<T> option) => arguments.GetValue(option);

    public T Get<T>(Argument<T> argument) => arguments.GetRequiredValue(argument);

    /// <summary>The value of an option that is required or has a default.</summary>
    public T GetRequired<T>(Option<T> option) => arguments.GetRequiredValue(option);

    public void ReportError(string message) =>
        error.WriteLine(
            $"{Tool.Name}: {string.Join(' ', message.Split(['\r', '\n', '\t'], StringSplitOptions.RemoveEmptyEntries))}");

    public void ReportError(Exception failure) => ReportError(Explain(failure));

    /// <summary>
    /// Does the work under a progress bar if there is a terminal, and otherwise gives it no progress to report to.
    /// </summary>
    public T WithProgress<T>(string label, Func<IProgress<double>?, T> work) =>
        showProgress ? ProgressBar.Run(error, label, work) : work(null);

    public void WithProgress(string label, Action<IProgress<double>?> work) => WithProgress(label, progress =>
    {
        work(progress);
        return true;
    });

    private static string Explain(Exception failure) => failure switch
    {
        AggregateException { InnerException: Exception first } => Explain(first),
        OutOfMemoryException and not InsufficientMemoryException =>
            "There is not enough memory. Use smaller images or fewer threads.",

        // The name of a C# parameter means nothing on a command line.
        ArgumentException { ParamName: string name } => failure.Message.Split($" (Parameter '{name}')")[0],
        _ => failure.Message,
    };
}
