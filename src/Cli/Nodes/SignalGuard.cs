using System.Runtime.InteropServices;

namespace SnowRadar.Cli.Nodes;

/// <summary>
/// Makes the outputs safe at once when a signal would end or freeze the program, and then asks it to end in good order.
/// </summary>
internal sealed class SignalGuard : IDisposable
{
    // USR1, USR2, ALRM, STKFLT, XCPU, XFSZ, VTALRM, PROF, IO, PWR, and the real-time ones that the runtime does not use.
    // Those that mean a crash belong to the runtime, and the systemd unit clears up after them.
    private static readonly int[] OtherLinuxSignals = [10, 12, 14, 16, 24, 25, 26, 27, 29, 30, .. Enumerable.Range(35, 30)];

    private readonly Lock _lock = new();
    private readonly CancellationTokenSource _stopping;
    private readonly Action _makeSafe;
    private readonly List<PosixSignalRegistration> _registrations;
    private bool _isDisposed,
        _isEnding;

    /// <param name="makeSafe">Runs on another thread, while the program's own may be stuck in a driver.</param>
    public SignalGuard(Action makeSafe, CancellationToken cancellation)
    {
        (_makeSafe, _stopping) = (makeSafe, CancellationTokenSource.CreateLinkedTokenSource(cancellation));
        Stopping = _stopping.Token;
        _registrations = [.. Signals().Select(signal => PosixSignalRegistration.Create(signal, OnSignal))];
        AppDomain.CurrentDomain.UnhandledException += OnCrash;
    }

    public CancellationToken Stopping { get; }

    public void Dispose()
    {
        lock (_lock)
            _isDisposed = true;
        AppDomain.CurrentDomain.UnhandledException -= OnCrash;
        _registrations.ForEach(registration => registration.Dispose());
        _stopping.Dispose();
    }

    private static List<PosixSignal> Signals()
    {
        List<PosixSignal> signals = [PosixSignal.SIGHUP, PosixSignal.SIGINT, PosixSignal.SIGQUIT, PosixSignal.SIGTERM];

        // Ctrl+Z would freeze the program with a motor running.
        if (!OperatingSystem.IsWindows())
            signals.Add(PosixSignal.SIGTSTP);
        if (OperatingSystem.IsLinux())
            signals.AddRange(OtherLinuxSignals.Select(number => (PosixSignal)number));
        return signals;
    }

    private void OnSignal(PosixSignalContext context)
    {
        // A second Ctrl+\ ends a program that does not end by itself. A hang-up often comes twice, and must not.
        context.Cancel = !(_isEnding && context.Signal == PosixSignal.SIGQUIT);
        Stop();
    }

    private void OnCrash(object sender, UnhandledExceptionEventArgs crash) => Stop();

    private void Stop()
    {
        lock (_lock)
        {
            if (_isDisposed)
                return;

            // First, so that nothing is started again; and not on this thread, which would otherwise run the whole shutdown.
            _ = _stopping.CancelAsync();
            _makeSafe();
            _isEnding = true;
        }
    }
}
