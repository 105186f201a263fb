using System.CommandLine;

namespace Desca.Cli;

/// <summary>One run of a command: what the user typed, and where results, errors and progress go.</summary>
internal sealed class CommandContext(ParseResult arguments, TextWriter output, TextWriter error, bool showProgress)
{
    public const string ToolName = "desca";

    private bool _isOutputTaken;

    public ParseResult Arguments => arguments;

    /// <summary>Standard output, for results alone. If a file is written there, they go to standard error.</summary>
    public TextWriter Output => _isOutputTaken ? error : output;

    /// <summary>Standard error, for everything else.</summary>
    public TextWriter Error => error;

    public T? Get<T>(Option<T> option) => arguments.GetValue(option);

    public T Get<T>(Argument<T> argument) => arguments.GetRequiredValue(argument);

    /// <summary>The value of an option that is required or has a default.</summary>
    public T GetRequired<T>(Option<T> option) => arguments.GetRequiredValue(option);

    /// <summary>Calls <see cref="OutputGuard.Check"/>, and keeps standard output free if one of the outputs goes there.</summary>
    public void CheckOutputs(IEnumerable<string> inputs, params IEnumerable<string?> outputs)
    {
        string[] paths = [.. outputs.OfType<string>()];
        OutputGuard.Check(inputs, paths);
        _isOutputTaken |= paths.Any(IsStandardOutput);
    }

    /// <summary>Writes a text file, or prints it if the path names standard output.</summary>
    public void WriteText(string path, string text)
    {
        if (IsStandardOutput(path))
        {
            output.Write(text);
            return;
        }

        AtomicFile.WriteAllText(path, text);
    }

    public void ReportError(string message) =>
        error.WriteLine(
            $"{ToolName}: {string.Join(' ', message.Split(['\r', '\n', '\t'], StringSplitOptions.RemoveEmptyEntries))}");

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

    /// <summary>A failure in the words of the command line.</summary>
    public static string Explain(Exception failure) => failure switch
    {
        AggregateException { InnerException: Exception first } => Explain(first),
        OutOfMemoryException and not InsufficientMemoryException =>
            "There is not enough memory. Use smaller images or fewer threads.",

        // The name of a C# parameter means nothing on a command line.
        ArgumentException { ParamName: string name } => failure.Message.Split($" (Parameter '{name}')")[0],
        _ => failure.Message,
    };

    private static bool IsStandardOutput(string path) => OutputTarget.TryOf(path)?.IsStandardOutput == true;
}
