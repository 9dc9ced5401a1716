using System.Numerics.Tensors;
using TestBench.Drivers.Transports;
using TestBench.Engine.Dsp;

namespace TestBench.Drivers.Instruments.Audio;

/// <summary>One channel of a sound card's input, while it runs. Full scale is ±1.</summary>
internal interface IAudioInput : IDisposable
{
    /// <summary>Fills the block with the next samples. Throws if they stop.</summary>
    void Read(Span<float> block, CancellationToken cancel);

    /// <summary>Throws unless the samples that have been read are whole.</summary>
    void CheckNothingLost(CancellationToken cancel);
}

/// <summary>Records one signal: measures the idle input, lets the device send, and cuts the signal out, pauses and all.</summary>
internal sealed class AudioCapture(IAudioInput input, AudioSettings settings)
{
    private const float ClipLevel = 0.99f;
    private const double SquelchOverIdle = 10;

    // The noise of a 16-bit converter. A digital input may be quieter, and is then taken to have this much.
    private const double LeastNoisePower = 1e-10;

    // Gaussian noise does not reach this many times its rms value.
    private const double EdgeOverNoise = 6;
    private const int LongestRunOfZeros = 32;
    private const int MostSamples = 1 << 26;

    private static readonly TimeSpan BlockTime = TimeSpan.FromMilliseconds(5);
    private static readonly TimeSpan SettleTime = TimeSpan.FromMilliseconds(150);
    private static readonly TimeSpan IdleTime = TimeSpan.FromMilliseconds(100);

    // Kept behind the signal, so that a weak last sample does not make it too short.
    private static readonly TimeSpan TailTime = TimeSpan.FromMilliseconds(1);

    /// <summary>The signal then begins at the moment at which the sender was started.</summary>
    public bool KeepsLeadingSilence { get; init; }

    public float[] Run(Action<CancellationToken> send, CancellationToken cancel)
    {
        Read(SettleTime, cancel);
        float[] idle = Read(IdleTime, cancel);
        float offset = idle.Average();
        double noisePower = Math.Max(idle.Average(sample => Math.Pow(sample - offset, 2)), LeastNoisePower);
        double squelch = SquelchOverIdle * noisePower;
        float[] raw = Background.Beside(send, (sending, stop) => Record(sending, offset, squelch, stop), cancel);
        input.CheckNothingLost(cancel);
        if (!(Math.Abs(TensorPrimitives.MaxMagnitude<float>(raw)) < ClipLevel))
        {
            throw new BenchException("the recording is clipped; turn the input down, and measure 'recordFullScale' again");
        }

        float edge = (float)(EdgeOverNoise * Math.Sqrt(noisePower));
        int first = Array.FindIndex(raw, sample => Math.Abs(sample - offset) > edge);
        int last = Array.FindLastIndex(raw, sample => Math.Abs(sample - offset) > edge);

        // A tone that starts at zero has begun one sample before it shows.
        int start = Math.Max(0, first - 1);
        int end = Math.Min(raw.Length, last + 1 + settings.SamplesIn(TailTime));
        float[] cut = raw[start..end];

        // A converter that hisses when idle is never silent to the last bit: the driver has filled a gap.
        if (!HasZeros(idle, LongestRunOfZeros / 4) && HasZeros(cut, LongestRunOfZeros))
        {
            throw new BenchException("a dropout: the recording has a gap of digital silence; close other programs");
        }

        float[] signal = Array.ConvertAll(cut, sample => sample - offset);
        double snrDb = Decibels.FromPower(Samples.MeanPower(signal) / noisePower);
        return snrDb >= settings.MinSnrDb
            ? [.. new float[KeepsLeadingSilence ? start : 0], .. signal]
            : throw new BenchException(
                $"the signal is {snrDb:0.0} dB above the idle input, less than 'minSnr' ({settings.MinSnrDb} dB); "
                + "check the cable, or turn the input up");
    }

    private static bool HasZeros(float[] samples, int inARow) => samples.AsSpan().IndexOf(new float[inARow]) >= 0;

    private float[] Read(TimeSpan time, CancellationToken cancel)
    {
        float[] samples = new float[settings.SamplesIn(time)];
        input.Read(samples, cancel);
        return samples;
    }

    private float[] Record(Task sending, float offset, double squelch, CancellationToken cancel)
    {
        List<float> raw = [];
        int quietSamples = 0;
        bool hasHeard = false;
        Deadline? overdue = null;
        while (!hasHeard || overdue is null || quietSamples < settings.SamplesIn(settings.Quiet))
        {
            if (overdue is null && sending.IsCompleted)
            {
                (overdue, quietSamples) = (new Deadline(settings.Timeout + settings.Quiet), 0);
            }

            float[] block = Read(BlockTime, cancel);
            bool isLoud = !(block.Average(sample => Math.Pow(sample - offset, 2)) <= squelch);
            hasHeard |= isLoud;
            quietSamples = isLoud ? 0 : quietSamples + block.Length;

            // The signal may begin at the end of the last quiet block.
            if (!hasHeard && !KeepsLeadingSilence)
            {
                raw.Clear();
            }

            raw.AddRange(block);
            if (overdue is { Passed: true } || raw.Count > MostSamples)
            {
                throw BenchException.Timeout(hasHeard
                    ? "the signal does not end; if it is a long one, raise 'timeout'"
                    : "no signal rose 10 dB above the idle input; check the cable, 'record' and 'channel'");
            }
        }

        return [.. raw];
    }
}
