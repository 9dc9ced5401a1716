using System.Diagnostics;
using TestBench.Drivers.Transports;

namespace TestBench.Drivers.Instruments.Radio;

/// <summary>
/// Plays one burst on a transmitting stream, whole and without a gap, or throws. HackRF and Lime report an underflow whenever
/// their queue is empty, also before and after a sound burst. So the signal goes between two silences, and an underflow
/// counts only from the end of the first until the signal's last sample is in the queue.
/// </summary>
/// <typeparam name="T">A sample in the stream's format.</typeparam>
internal sealed class SoapyBurst<T>(SoapyStream stream, CancellationToken cancel)
    where T : unmanaged
{
    private const int LeastLeadInBuffers = 2;

    // Behind the module's own queue, libhackrf and Pluto's kernel each hold this many buffers, and drop them on stopping.
    private const int BuffersInFlight = 4;

    // A pause of the computer that is shorter than the lead-in does no harm, even before the queue has filled.
    private const double LeastLeadInSeconds = 0.1;

    // Through a network, the news of the empty queue at the start takes a moment.
    private static readonly TimeSpan StartingTime = TimeSpan.FromMilliseconds(20);
    private static readonly TimeSpan PollTime = TimeSpan.FromMilliseconds(5);

    private readonly T[] _silence = new T[stream.BufferSamples];
    private readonly Stopwatch _onAir = new();
    private long _written;
    private bool _fellBehind;

    private TimeSpan WrittenTime => TimeOf(_written);

    /// <param name="drain">How long the radio may take to empty its buffers, unless it says sooner that it has.</param>
    public void Play(ReadOnlySpan<T> signal, TimeSpan drain)
    {
        long leadInBuffers = (long)Math.Ceiling(LeastLeadInSeconds * stream.SampleRateHz / _silence.Length);
        Deadline.Sleep(StartingTime, cancel);
        WriteSilence(_silence.Length);
        _onAir.Start();
        WriteSilence((Math.Max(leadInBuffers, LeastLeadInBuffers) - 1) * _silence.Length);
        stream.TakeEvents();
        WriteWatched(signal);

        // HackRF's module ignores the end of a burst, and sends only full buffers.
        int rest = (int)(_written % _silence.Length);
        WriteWatched(_silence.AsSpan(0, rest == 0 ? 0 : _silence.Length - rest));
        var played = new Deadline(WrittenTime + TimeOf(BuffersInFlight * _silence.Length) + drain - _onAir.Elapsed);

        // Once a queue of known length has taken this much silence, the signal has left, however late the radio began.
        int queued = stream.QueuedBuffers;
        int tailBuffers = queued > 0 ? queued + BuffersInFlight + 1 : 1;
        WriteSilence(((long)tailBuffers * _silence.Length) - 1);

        // The last sample goes alone, because a short write would carry the flag too early.
        stream.Write<T>(_silence.AsSpan(0, 1), SoapyApi.EndBurst, cancel);
        AwaitEnd(played, new Deadline(drain));
    }

    private TimeSpan TimeOf(long samples) => TimeSpan.FromSeconds(samples / stream.SampleRateHz);

    private void WriteSilence(long samples)
    {
        for (long end = _written + samples; _written < end;)
        {
            _written += stream.Write<T>(_silence.AsSpan(0, (int)Math.Min(end - _written, _silence.Length)), 0, cancel);
        }
    }

    private void WriteWatched(ReadOnlySpan<T> samples)
    {
        while (!samples.IsEmpty)
        {
            int count = stream.Write(samples, 0, cancel);

            // If the radio has had time to send all the full buffers before this write, it has run dry.
            _fellBehind |= _onAir.Elapsed > TimeOf(_written - (_written % _silence.Length));
            _written += count;
            samples = samples[count..];
            if (stream.TakeEvents().Find(reported => reported.Code != 0) is { } fault)
            {
                throw SoapyStream.Failure(fault.Code);
            }
        }
    }

    // UHD reports a gap some time after it, but before it confirms the burst's end, and none after that. Pluto reports no gap,
    // and Lime none under 100 ms, so for a radio that confirms nothing the clock decides.
    private void AwaitEnd(Deadline played, Deadline drained)
    {
        bool ranDry = false;
        do
        {
            Deadline.Sleep(PollTime, cancel);
            foreach (var reported in stream.TakeEvents())
            {
                ranDry |= reported.Code == SoapyApi.Underflow;
                if (reported.Code is not (0 or SoapyApi.Underflow) || (reported.EndsBurst && ranDry))
                {
                    throw SoapyStream.Failure(reported.Code == 0 ? SoapyApi.Underflow : reported.Code);
                }

                if (reported.EndsBurst)
                {
                    return;
                }
            }
        }
        while (!played.Passed || !drained.Passed);

        if (_fellBehind)
        {
            throw new BenchException("by the clock, the stimulus had a gap; lower 'sampleRate' or free the computer");
        }
    }
}
