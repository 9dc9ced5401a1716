using System.Runtime.InteropServices;

namespace TestBench.Drivers.Routing;

/// <summary>
/// Holds back Ctrl-C, SIGTERM and a closed terminal until the work in progress has unwound, which switches RF off.
/// It does so in any host, also one that would otherwise die at once.
/// </summary>
internal sealed class SignalGuard : IDisposable
{
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(30);

    private readonly PosixSignalRegistration[] _registrations;
    private readonly Lock _working = new();
    private readonly CancellationTokenSource _signalled = new();

    public SignalGuard() => _registrations =
    [
        .. new[] { PosixSignal.SIGINT, PosixSignal.SIGTERM, PosixSignal.SIGHUP, PosixSignal.SIGQUIT }
            .Select(signal => PosixSignalRegistration.Create(signal, _ => Unwind())),
    ];

    /// <summary>Leaves the equipment safe after a signal, once the work in progress has unwound.</summary>
    public Action LeaveSafe { get; set; } = () => { };

    /// <summary>Runs work that no signal may cut short.</summary>
    public void RunToEnd(Action work)
    {
        lock (_working)
        {
            work();
        }
    }

    public T Run<T>(Func<CancellationToken, T> work, CancellationToken cancel)
    {
        using var either = CancellationTokenSource.CreateLinkedTokenSource(cancel, _signalled.Token);
        lock (_working)
        {
            either.Token.ThrowIfCancellationRequested();
            return work(either.Token);
        }
    }

    // The token source stays, because a handler may be running. It holds no timer and no handle.
    public void Dispose() => Array.ForEach(_registrations, registration => registration.Dispose());

    private void Unwind()
    {
        _signalled.Cancel();
        if (_working.TryEnter(Patience))
        {
            try
            {
                LeaveSafe();
            }
            finally
            {
                _working.Exit();
            }
        }
    }
}
