using MathNet.Numerics;
using TestBench.Drivers.Transports;

namespace TestBench.Drivers.Instruments.Radio;

/// <summary>One active CF32 stream of a SoapySDR device, in either direction.</summary>
internal sealed class SoapyStream : ISampleStream
{
    private const int WriteSamples = 8192;

    private readonly nint _device;
    private readonly TimeSpan _timeout;
    private nint _stream;
    private bool _settled;

    public SoapyStream(nint device, int direction, nuint channel, TimeSpan timeout)
    {
        (_device, _timeout) = (device, timeout);
        SampleRateHz = SoapyApi.GetSampleRate(device, direction, channel);
        TunedHz = SoapyApi.GetFrequency(device, direction, channel);
        _stream = SoapyApi.SetupStream(device, direction, "CF32", channel, 1, 0);
        if (_stream == 0)
        {
            throw new BenchException($"the SDR cannot set up a stream: {SoapyApi.LastError()}");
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

    /// <summary>Why the stream could not be stopped; null if it could.</summary>
    public string? StopFailure { get; private set; }

    public void Read(Span<Complex32> block, CancellationToken cancel)
    {
        var deadline = new Deadline(_timeout);
        while (!block.IsEmpty)
        {
            cancel.ThrowIfCancellationRequested();
            int result = SoapyApi.Read(_device, _stream, block, deadline.NextWait);

            // The first read is the settling time, which is thrown away, and radios often overflow as they start.
            int count = Count(result == SoapyApi.Overflow && !_settled ? 0 : result, deadline);
            block = block[count..];
            deadline = count > 0 ? new Deadline(_timeout) : deadline;
        }

        _settled = true;
    }

    /// <summary>Sends one burst and waits until it has left.</summary>
    /// <param name="drain">How long the radio may take to empty its buffers, unless it says sooner that it has.</param>
    public void Play(ReadOnlySpan<Complex32> burst, TimeSpan drain, CancellationToken cancel)
    {
        var played = new Deadline(TimeSpan.FromSeconds(burst.Length / SampleRateHz) + drain);
        var deadline = new Deadline(_timeout);
        while (!burst.IsEmpty)
        {
            cancel.ThrowIfCancellationRequested();

            // The last sample goes alone, because a short write would carry the end-of-burst flag too early.
            var piece = burst[..Math.Clamp(burst.Length - 1, 1, WriteSamples)];
            int count = Count(
                SoapyApi.Write(_device, _stream, piece, burst.Length == 1 ? SoapyApi.EndBurst : 0, deadline.NextWait), deadline);
            burst = burst[count..];
            deadline = count > 0 ? new Deadline(_timeout) : deadline;
        }

        // Some radios confirm the end of a burst, and report a gap in it only here. For the others the clock decides.
        for (var drained = new Deadline(drain); !played.Passed || !drained.Passed;)
        {
            int status = SoapyApi.ReadStatus(_device, _stream, out int flags, TimeSpan.FromMilliseconds(20));
            if (status == 0 && (flags & SoapyApi.EndBurst) != 0)
            {
                return;
            }

            Count(status is SoapyApi.NotSupported or SoapyApi.Timeout ? 0 : status, new Deadline(_timeout));
            Deadline.Sleep(TimeSpan.FromMilliseconds(5), cancel);
        }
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

    private int Count(int result, Deadline deadline) => result switch
    {
        > 0 => result,
        0 or SoapyApi.Timeout when !deadline.Passed => 0,
        0 or SoapyApi.Timeout => throw BenchException.Timeout($"the SDR's stream has stood still for {_timeout.TotalSeconds} s"),
        SoapyApi.Overflow => throw new BenchException("overflow: the SDR lost samples; lower 'sampleRate' or free the computer"),
        SoapyApi.Underflow =>
            throw new BenchException("underflow: the stimulus had a gap; lower 'sampleRate' or free the computer"),
        _ => throw new BenchException($"the SDR's stream failed: {SoapyApi.ErrorName(result)} {SoapyApi.LastError()}".Trim()),
    };
}
