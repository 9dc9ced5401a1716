using System.Numerics.Tensors;
using System.Runtime.InteropServices;
using MathNet.Numerics;
using TestBench.Drivers.Transports;
using TestBench.Engine.Dsp;
using TestBench.Engine.Functions;

namespace TestBench.Drivers.Instruments.Radio;

/// <summary>
/// Captures one transmission: measures the idle channel, lets the device send, and cuts the burst out by its energy.
/// </summary>
internal sealed class BurstCapture(ISampleStream stream, CaptureSettings settings, double carrierHz)
{
    private const double BlockSeconds = 0.002;
    private const int IdleBlocks = 10;
    private const int QuietBlocksAtEnd = 25;
    private const double SquelchOverIdle = 10;
    private const int MostSamples = 1 << 26;

    // The last code of an 8-bit converter, the coarsest in use.
    private const float ClipLevel = 0.99f;

    private readonly Complex32[] _block = new Complex32[Math.Max(64, (int)(stream.SampleRateHz * BlockSeconds))];

    /// <summary>The burst at <paramref name="rateHz"/>, with the carrier at 0 Hz and unit power.</summary>
    public IqStream Run(Action<CancellationToken> transmit, double rateHz, CancellationToken cancel)
    {
        if (Math.Abs(carrierHz - stream.TunedHz) + (rateHz / 2) > 0.45 * stream.SampleRateHz)
        {
            throw new NotTestedException(
                $"a signal of {rateHz} samples a second does not fit into the SDR's band; raise 'sampleRate'");
        }

        ReadBlocks((int)Math.Ceiling(settings.Settle.TotalSeconds * stream.SampleRateHz / _block.Length), cancel);
        var idle = ReadBlocks(IdleBlocks, cancel);
        double squelch = SquelchOverIdle * Math.Max(Samples.MeanPower(idle), 1e-12);
        var raw = Background.Beside(transmit, (sending, stop) => Record(sending, squelch, stop), cancel);
        stream.CheckNothingLost(cancel);
        if (!(TensorPrimitives.MaxMagnitude(Samples.Interleaved(CollectionsMarshal.AsSpan(raw))) is > -ClipLevel and < ClipLevel))
        {
            throw new BenchException("the capture is clipped; lower 'gain' or add attenuation");
        }

        var burst = Trim(Downconvert(CollectionsMarshal.AsSpan(raw), rateHz));
        double power = Samples.MeanPower(burst);
        double snrDb = Decibels.FromPower(power / Samples.MeanPower(Downconvert(idle, rateHz)));
        if (!(snrDb >= settings.MinSnrDb))
        {
            throw new BenchException(
                $"the signal is {snrDb:0.0} dB above the bench's noise, less than 'minSnr' ({settings.MinSnrDb} dB); "
                + "raise 'gain', take out attenuation, or check 'frequency'");
        }

        Samples.Scale(burst, 1 / Math.Sqrt(power));
        return new IqStream(burst, rateHz);
    }

    /// <summary>The edges lie where the power first and last comes within 10 dB of its mean.</summary>
    public static Complex32[] Trim(Complex32[] samples)
    {
        float[] powers = Samples.Powers(samples);
        double edge = 0.1 * Samples.MeanPower(samples);
        int first = Array.FindIndex(powers, power => power >= edge), last = Array.FindLastIndex(powers, power => power >= edge);
        return samples[first..(last + 1)];
    }

    private Complex32[] ReadBlocks(int count, CancellationToken cancel)
    {
        var samples = new Complex32[count * _block.Length];
        stream.Read(samples, cancel);
        return samples;
    }

    // Little is done per block here, because the receiver does not wait.
    private List<Complex32> Record(Task sending, double squelch, CancellationToken cancel)
    {
        List<Complex32> raw = [];
        int quietBlocks = 0, end = 0;
        Deadline? overdue = null;
        while (end == 0 || quietBlocks < QuietBlocksAtEnd || overdue is null)
        {
            if (overdue is null && sending.IsCompleted)
            {
                (overdue, quietBlocks) = (new Deadline(settings.Timeout), 0);
            }

            stream.Read(_block, cancel);
            bool loud = !(Samples.MeanPower(_block) <= squelch);
            if (loud || end > 0)
            {
                raw.AddRange(_block);
            }

            (quietBlocks, end) = loud ? (0, raw.Count) : (quietBlocks + 1, end);
            if (overdue is { Passed: true } || raw.Count > MostSamples)
            {
                throw BenchException.Timeout(end == 0
                    ? $"no signal rose 10 dB above the idle channel at {carrierHz / 1e6} MHz; check the cable, "
                        + "'frequency' and 'gain'"
                    : "the transmission does not end");
            }
        }

        CollectionsMarshal.SetCount(raw, end);
        return raw;
    }

    private Complex32[] Downconvert(Span<Complex32> samples, double rateHz)
    {
        new Oscillator((stream.TunedHz - carrierHz) / stream.SampleRateHz).Mix(samples);
        return Resampler.Resample(samples, rateHz / stream.SampleRateHz);
    }
}
