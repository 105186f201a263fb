using System.Runtime.InteropServices;

namespace Desca.Cli;

/// <summary>On Ctrl-C or a request to terminate, removes unfinished outputs and lets the signal end the process.</summary>
/// <remarks>
/// So the tool stops at once whatever it is doing, commands need no cancellation token, and a shell loop around it stops too.
/// </remarks>
internal sealed class SignalCleanup : IDisposable
{
    private const PosixSignal FileTooLarge = (PosixSignal)25;

    private readonly List<PosixSignalRegistration> _registrations =
    [
        EndOn(PosixSignal.SIGHUP, 1), EndOn(PosixSignal.SIGINT, 2), EndOn(PosixSignal.SIGQUIT, 3), EndOn(PosixSignal.SIGTERM, 15),
    ];

    public SignalCleanup()
    {
        if (!OperatingSystem.IsWindows())
        {
            // A scheduler's limit on file size then fails the write, as a full disk does.
            _registrations.Add(PosixSignalRegistration.Create(FileTooLarge, context => context.Cancel = true));
        }
    }

    public void Dispose() => _registrations.ForEach(registration => registration.Dispose());

    private static PosixSignalRegistration EndOn(PosixSignal signal, int number) => PosixSignalRegistration.Create(signal, _ =>
    {
        AtomicFile.AbandonAll();
        ProgressBar.Abandon();

        // The first process of a container is immune to a signal's default action.
        if (Environment.ProcessId == 1)
        {
            Environment.Exit(128 + number);
        }
    });
}
