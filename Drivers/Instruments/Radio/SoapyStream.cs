using MathNet.Numerics;
using TestBench.Drivers.Transports;

namespace TestBench.Drivers.Instruments.Radio;

/// <summary>One active stream of a SoapySDR device, in either direction.</summary>
internal sealed class SoapyStream : IDisposable
{
    // Some modules give no size, or one that means "any".
    private const int UsualBufferSamples = 1024, MostBufferSamples = 1 << 22;
    private const nuint MostBuffers = 256;

    private readonly nint _device;
    private readonly HackRfRing? _ring;
    private nint _stream;
    private long _position;

    public SoapyStream(nint device, int direction, nuint channel, string format, TimeSpan timeout)
    {
        _device = device;
        Timeout = timeout;
        SampleRateHz = SoapyApi.GetSampleRate(device, direction, channel);
        TunedHz = SoapyApi.GetFrequency(device, direction, channel);
        _stream = SoapyApi.SetupStream(device, direction, format, channel, 1, 0);
        if (_stream == 0)
        {
            throw new BenchException($"the SDR cannot set up a stream: {SoapyApi.LastError()}");
        }

        nuint mtu = SoapyApi.GetStreamMtu(device, _stream);
        BufferSamples = mtu is > 0 and <= MostBufferSamples ? (int)mtu : UsualBufferSamples;
        QueuedBuffers = (int)Math.Min(SoapyApi.GetBufferCount(device, _stream), MostBuffers);
        if (SoapyApi.ModuleName(device) == "HackRF")
        {
            // SoapyRemote gives the size of its own packets, and hides the buffers of the module behind it.
            bool isLocal = BufferSamples == HackRfRing.BufferSamples && QueuedBuffers == HackRfRing.Buffers;
            _ring = isLocal && direction == SoapyApi.Rx ? new HackRfRing(device, _stream) : null;
            BufferSamples = HackRfRing.BufferSamples;
            QueuedBuffers = HackRfRing.Buffers;
        }

        if (SoapyApi.ActivateStream(device, _stream, 0, 0, 0) is not 0 and var code)
        {
            string cause = $"{SoapyApi.ErrorName(code)} {SoapyApi.LastError()}";
            Dispose();
            throw new BenchException($"the SDR cannot start its stream: {cause}");
        }
    }

    public double SampleRateHz { get; }

    public double TunedHz { get; }

    public TimeSpan Timeout { get; }

    /// <summary>The module moves samples in buffers of this many.</summary>
    public int BufferSamples { get; }

    /// <summary>How many buffers the module queues; 0 if it does not say.</summary>
    public int QueuedBuffers { get; }

    /// <summary>Why the stream could not be stopped; null if it could.</summary>
    public string? StopFailure { get; private set; }

    // If a call reaches into the next buffer and times out there, HackRF's module forgets the part that it has already moved.
    private int LeftInBuffer => BufferSamples - (int)(_position % BufferSamples);

    /// <summary>What a module's error code means for the bench.</summary>
    public static BenchException Failure(int code) => new(code switch
    {
        SoapyApi.Overflow => "overflow: the SDR lost samples; lower 'sampleRate' or free the computer",
        SoapyApi.Underflow => "underflow: the stimulus had a gap; lower 'sampleRate' or free the computer",
        _ => $"the SDR's stream failed: {SoapyApi.ErrorName(code)} {SoapyApi.LastError()}".Trim(),
    });

    /// <summary>Waits for samples, and returns their number or the module's error code.</summary>
    /// <param name="timeNs">The radio's time at the first of them; null if it gives none.</param>
    public int Read(Span<Complex32> samples, out long? timeNs, CancellationToken cancel)
    {
        var piece = samples[..Math.Min(samples.Length, LeftInBuffer)];
        var deadline = new Deadline(Timeout);
        int result;
        do
        {
            cancel.ThrowIfCancellationRequested();
            timeNs = null;
            result = _ring?.Read(piece, deadline.NextWait)
                ?? SoapyApi.Read(_device, _stream, piece, out timeNs, deadline.NextWait);
        }
        while (!HasMoved(result, deadline));

        return result;
    }

    /// <summary>Waits until the module takes some of the samples, and returns their number.</summary>
    public int Write<T>(ReadOnlySpan<T> samples, int flags, CancellationToken cancel)
        where T : unmanaged
    {
        var piece = samples[..Math.Min(samples.Length, LeftInBuffer)];
        var deadline = new Deadline(Timeout);
        int result;
        do
        {
            cancel.ThrowIfCancellationRequested();
            result = SoapyApi.Write(_device, _stream, piece, flags, deadline.NextWait);
        }
        while (!HasMoved(result, deadline));

        return result > 0 ? result : throw Failure(result);
    }

    /// <summary>The oldest event that the module has to report; null if it has none.</summary>
    private SoapyEvent? NextEvent()
    {
        int code = SoapyApi.ReadStatus(_device, _stream, out int flags, TimeSpan.Zero);
        return code is SoapyApi.Timeout or SoapyApi.NotSupported ? null : new SoapyEvent(code, (flags & SoapyApi.EndBurst) != 0);
    }

    /// <summary>The events up to now. There is an end to them, also if a module repeats one for ever.</summary>
    public List<SoapyEvent> TakeEvents()
    {
        const int MostEvents = 1000;
        List<SoapyEvent> events = [];
        while (events.Count < MostEvents && NextEvent() is { } next)
        {
            events.Add(next);
        }

        return events;
    }

    public void Dispose()
    {
        if (_stream != 0)
        {
            int code = SoapyApi.DeactivateStream(_device, _stream, 0, 0);
            StopFailure = code is 0 or SoapyApi.NotSupported ? null : $"{SoapyApi.ErrorName(code)} {SoapyApi.LastError()}".Trim();
            StopFailure = SoapyApi.CloseStream(_device, _stream) == 0 ? StopFailure : SoapyApi.LastError();
            _stream = 0;
        }
    }

    private bool HasMoved(int result, Deadline deadline)
    {
        if (result is not (0 or SoapyApi.Timeout))
        {
            _position += Math.Max(result, 0);
            return true;
        }

        if (deadline.Passed)
        {
            throw BenchException.Timeout($"the SDR's stream has stood still for {Timeout.TotalSeconds} s");
        }

        return false;
    }
}

/// <summary>Something that a module reports beside the samples.</summary>
/// <param name="Code">0, or an error code.</param>
internal sealed record SoapyEvent(int Code, bool EndsBurst);
