namespace TestBench.Drivers.Instruments.Audio;

/// <summary>An open sound card: the computer's, or the simulator's. Full scale is ±1.</summary>
internal interface ISoundHost : IDisposable
{
    /// <summary>Returns when the signal has left the card.</summary>
    void Play(float[] signal, CancellationToken cancel);

    /// <summary>Lets the device send, and returns its signal from the first sound to the last.</summary>
    float[] Record(Action<CancellationToken> send, CancellationToken cancel);

    /// <summary>Plays a signal and lets the device send at a cue within it. The recording begins when that signal does.</summary>
    float[] Converse(float[] signal, TimeSpan cue, Action<CancellationToken> send, CancellationToken cancel);
}
