using TestBench.Engine.Channels;
using TestBench.Engine.Dsp;
using TestBench.Engine.Text;

namespace TestBench.StepDefinitions.Shared;

/// <summary>What real channels and front ends do besides adding Gaussian noise: offsets, echoes, compression and hits.</summary>
[Binding]
internal sealed class ImpairmentSteps(Bench bench)
{
    /// <summary>IQ samples get the offset on both rails.</summary>
    [Given($"the channel adds a DC offset of {Number}")]
    public void Offset(double level) => AddToRails((_, _) => level);

    [Given($"the DC offset steps by {Number} at sample {Number}")]
    public void OffsetStep(double level, int sample)
    {
        RequireSample(sample);
        AddToRails((_, n) => n >= sample ? level : 0);
    }

    [Given($"the DC offset grows by {Number} every {Number} samples")]
    public void OffsetRamp(double level, int count) => AddToRails((_, n) => level * n / Positive(count, "number of samples"));

    [Given($"the channel adds uniform noise within ±{Number} per rail")]
    public void UniformNoise(double bound) => AddToRails((trial, _) => trial.Random.NextDouble(-bound, bound));

    [Given($"the channel gives I a gain of {Number} and an offset of {Number}, and Q a gain of "
        + $"{Number} and an offset of {Number}")]
    public void Rails(double gainI, double offsetI, double gainQ, double offsetQ)
    {
        var errors = new RailErrors(gainI, offsetI, gainQ, offsetQ);
        bench.Do(trial => trial.Note(errors));
        ChangeIq((_, samples) => errors.Apply(samples));
    }

    /// <summary>
    /// The columns are "delay (samples)", "gain" and "phase (rad)". Later noise refers to the power that arrives.
    /// </summary>
    [Given("the channel has these paths:")]
    public void Paths(Table table)
    {
        double Cell(TableRow row, string column) => row.TryGetValue(column, out string? text)
            ? Numbers.Parse(text)
            : throw new InputException($"the table of paths has no column '{column}'");

        if (table.RowCount == 0)
        {
            throw new InputException("the table of paths has no rows");
        }

        var channel = new Multipath([.. table.Rows.Select(row =>
            new Ray(Cell(row, "delay (samples)"), Phase.Phasor(Cell(row, "phase (rad)")) * (float)Cell(row, "gain")))]);
        ChangeIq((_, samples) => channel.Apply(samples));
        bench.Do(trial => trial.SignalPower = null);
    }

    [Given($"the carrier is off by {Number} cycles per symbol")]
    public void CarrierOffset(double frequency) =>
        ChangeIq((trial, samples) => Oscillator.Shift(samples, frequency * trial.BitsPerSample / trial.BitsPerSymbol));

    /// <summary>y[n] = y[n − 1] + α·(x[n] − y[n − 1]).</summary>
    [Given($"the channel is a one-pole low-pass with α = {Number}")]
    public void LowPass(double alpha) => bench.Do(trial =>
    {
        var signal = trial.SignalAs<RealStream>();
        trial.Signal = alpha is > 0 and <= 1
            ? signal with { Samples = OnePoleFilter.Smooth(signal.Samples, alpha) }
            : throw new InputException("α lies above 0 and at most at 1");
    });

    /// <summary>The amplifier's mean gain is divided out again.</summary>
    [Given($"the signal passes a Rapp amplifier of smoothness {Number} that saturates at {Number} times its rms level")]
    [When($"the signal passes a Rapp amplifier of smoothness {Number} that saturates at {Number} times its rms level")]
    public void Compress(double smoothness, double ratio) => ChangeIq((_, samples) =>
    {
        double saturation = Positive(ratio, "saturation level") * Math.Sqrt(Samples.MeanPower(samples));
        return saturation > 0 ? new RappAmplifier(Positive(smoothness, "smoothness"), saturation).Distort(samples) : samples;
    });

    /// <summary>The first hit comes after half an interval.</summary>
    [Given($"one sample in every {Number} is moved by {Number} in a random direction")]
    public void Hits(int interval, double distance) => ChangeIq((trial, samples) =>
    {
        RequireSample(interval / 2);
        Complex32[] hit = [.. samples];
        for (int n = (int)Positive(interval, "interval") / 2; n < hit.Length; n += interval)
        {
            hit[n] += Phase.Phasor(trial.Random.NextDouble(0, Math.Tau)) * (float)distance;
        }

        return hit;
    });

    [Given($"the signal is cut off after {Number} samples")]
    public void Cut(int count) => bench.Do(trial => trial.Signal = trial.Signal switch
    {
        _ when count > trial.Signal.Length => throw new InputException($"the signal has only {trial.Signal.Length} samples"),
        RealStream real => real with { Samples = real.Samples[..count] },
        _ => trial.SignalAs<IqStream>() with { Samples = trial.SignalAs<IqStream>().Samples[..count] },
    });

    private static double Positive(double value, string name) =>
        value > 0 ? value : throw new InputException($"the {name} must be above 0");

    private void RequireSample(int sample)
    {
        if (sample >= bench.Trial.Signal.Length)
        {
            throw new InputException($"the signal ends before sample {sample}, so this would never happen");
        }
    }

    private void ChangeIq(Func<Trial, Complex32[], Complex32[]> change) => bench.Do(trial =>
    {
        var signal = trial.SignalAs<IqStream>();
        trial.Signal = signal with { Samples = change(trial, signal.Samples) };
    });

    private void AddToRails(Func<Trial, int, double> valueAt) => bench.Do(trial =>
    {
        void Add(Span<float> values, int rails)
        {
            for (int i = 0; i < values.Length; i++)
            {
                values[i] += (float)valueAt(trial, i / rails);
            }
        }

        if (trial.Signal is RealStream real)
        {
            trial.Signal = real = real with { Samples = [.. real.Samples] };
            Add(real.Samples, rails: 1);
        }
        else
        {
            var iq = trial.SignalAs<IqStream>();
            trial.Signal = iq = iq with { Samples = [.. iq.Samples] };
            Add(Samples.Writable(iq.Samples), rails: 2);
        }
    });
}
