using MathNet.Numerics;
using TestBench.Drivers.Transports;

namespace TestBench.Drivers.Instruments.Radio;

/// <summary>
/// A receiving stream, watched for lost samples. UHD, HackRF and RTL-SDR return an overflow in place of samples. Lime shows a
/// loss only in its time stamps and its status. Pluto shows none at all, which leaves the computer's clock.
/// </summary>
/// <param name="trustsTimeStamps">False for a module whose time stamps are known to be wrong.</param>
internal sealed class SoapyReception(SoapyStream stream, bool trustsTimeStamps) : ISampleStream
{
    // Less than one sample, and more than the rounding of a stamp to nanoseconds.
    private const double StampToleranceSamples = 0.75;

    private SampleClock? _clock;
    private long? _lastStampNs;
    private long _samplesSinceStamp;

    public double SampleRateHz => stream.SampleRateHz;

    public double TunedHz => stream.TunedHz;

    public void Read(Span<Complex32> block, CancellationToken cancel)
    {
        if (_clock is null)
        {
            Settle(block, cancel);
            _clock = new SampleClock(SampleRateHz, stream.BufferSamples, TimeProvider.System);
            return;
        }

        while (!block.IsEmpty)
        {
            int count = ReadSome(block, cancel);
            _clock.Count(count);
            block = block[count..];
        }
    }

    public void CheckNothingLost(CancellationToken cancel)
    {
        var scrap = new Complex32[stream.BufferSamples];
        if (_lastStampNs is null)
        {
            _clock?.CheckNothingLost(() => ReadSome(scrap, cancel), stream.Timeout);
        }
        else
        {
            // A stamp is that of a read's first sample, so a gap inside the last read shows only in the next.
            ReadSome(scrap, cancel);
        }

        if (stream.TakeEvents().Find(reported => reported.Code is SoapyApi.Overflow or SoapyApi.TimeError) is not null)
        {
            throw SoapyStream.Failure(SoapyApi.Overflow);
        }
    }

    public void Dispose() => stream.Dispose();

    // The first block is thrown away, and radios often overflow as they start.
    private void Settle(Span<Complex32> block, CancellationToken cancel)
    {
        var deadline = new Deadline(stream.Timeout);
        while (!block.IsEmpty)
        {
            int result = stream.Read(block, out _, cancel);
            if (result > 0)
            {
                block = block[result..];
                deadline = new Deadline(stream.Timeout);
            }
            else if (result != SoapyApi.Overflow || deadline.Passed)
            {
                throw SoapyStream.Failure(result);
            }
        }

        stream.TakeEvents();
    }

    private int ReadSome(Span<Complex32> block, CancellationToken cancel)
    {
        int count = stream.Read(block, out long? timeNs, cancel);
        if (count < 0)
        {
            throw SoapyStream.Failure(count);
        }

        if (trustsTimeStamps && timeNs is { } stampNs)
        {
            CheckStamp(stampNs);
        }

        _samplesSinceStamp += count;
        return count;
    }

    private void CheckStamp(long stampNs)
    {
        if (_lastStampNs is { } lastNs)
        {
            double missing = ((stampNs - lastNs) * 1e-9 * SampleRateHz) - _samplesSinceStamp;
            if (Math.Abs(missing) > StampToleranceSamples)
            {
                throw new BenchException(
                    $"by the SDR's time stamps, {missing:0} samples were dropped; lower 'sampleRate' or free the computer");
            }
        }

        _lastStampNs = stampNs;
        _samplesSinceStamp = 0;
    }
}
