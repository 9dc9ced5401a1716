using TestBench.Engine.Dsp;
using TestBench.Engine.Measurements;
using TestBench.Engine.Systems.DectMultimod;
using static TestBench.Engine.Systems.DectMultimod.DectMultimodSystem;
using static TestBench.Engine.Systems.DectMultimod.FrameFormat;

namespace TestBench.StepDefinitions.Suites.DectMultimod;

/// <summary>The device's burst, laid over the ideal one. It may have come over the air, so its figures are estimates.</summary>
internal sealed class AlignedBurst
{
    private const int Batches = 8;

    private readonly FrameFormat _format;
    private readonly byte[] _bits;
    private readonly Complex32[] _ideal;
    private readonly Complex32[] _samples;
    private readonly Complex32[] _symbols;
    private readonly float[] _errorPowers;

    private AlignedBurst(Answer answer)
    {
        var call = answer.Call;
        Guard.That(call.Function == Tx, "no When step has had the device transmit a burst");
        _format = FormatOf(call);
        Guard.That(
            _format.Intervals is [{ Keying: Keying.Gfsk, Symbols: >= 32 }, _, ..],
            "this step needs a frame of 32 or more GFSK symbols and a second interval");

        _bits = call.Bits;
        _ideal = ((IqStream)new DectMultimodModem().Run(call)).Samples;
        _samples = BurstAlignment.Align(answer.Iq, _ideal, _format.Intervals[0].Symbols);
        var filtered = MatchedFilter.Centred(_samples);
        _symbols = [.. Enumerable.Range(0, _format.Symbols).Select(k => filtered[Instant(k)])];
        _errorPowers = ErrorVectors.Powers(_symbols, new PhaseComputer().Points(_bits, _format, call.Get(ModulationIndex)));
    }

    public static AlignedBurst Of(Answer answer) => answer.Derived(Align);

    /// <summary>The matched filter's output at the instants of some symbols.</summary>
    public Complex32[] Symbols(int first, int last) => _symbols[Part(first, last)];

    public float[] ErrorPowers(int first, int last) => _errorPowers[Part(first, last)];

    /// <summary>The envelope's largest departure from its mean, as a share of that, with its scatter over the parts.</summary>
    public Estimate EnvelopeVariation(int first, int last)
    {
        RequirePart(first, last);
        float[] envelope = Array.ConvertAll(_samples[Instant(first)..Instant(last)], sample => sample.Magnitude);
        double mean = envelope.Average();
        double Departure(float[] part) => part.Select(level => Math.Abs(level - mean)).Aggregate(Math.Max) / mean;
        return Estimate.FromBatches(Departure(envelope), [.. envelope.Chunk(envelope.Length / Batches).Select(Departure)]);
    }

    /// <summary>Each bit's deviation in its own direction, in radians per sample.</summary>
    public float[] PeakDeviations(int first, int last)
    {
        RequirePart(first, last);
        float[] turns = FmDiscriminator.Demodulate(_samples);

        // Bit k ends at its instant, and deviates most in its middle. The discriminator is half a sample late.
        float PeakOf(int k) => Interpolation.Cubic(turns, Instant(k) - (SamplesPerSymbol / 2) + 0.5) * ((2 * _bits[k]) - 1);
        return [.. Enumerable.Range(first, last - first + 1).Select(PeakOf)];
    }

    /// <summary>The longest error vector. Noise may have moved it as far as it moves the settled PSK symbols.</summary>
    public Estimate LargestError(int first, int last)
    {
        var second = _format.Intervals[1];
        var settled = _errorPowers.Take(second.EndSymbol - BurstAlignment.GuardSymbols)
            .Skip(second.FirstSymbol + BurstAlignment.GuardSymbols);

        // Half the error's power lies along the vector.
        double deviation = Math.Sqrt(settled.DefaultIfEmpty().Average() / 2);
        return new Estimate(ErrorVectors.Largest(ErrorPowers(first, last)), 2 * deviation);
    }

    /// <summary>The mean power of the second interval over that of the first.</summary>
    public Estimate PowerRatio()
    {
        var first = PowerOf(_format.Intervals[0]);
        var second = PowerOf(_format.Intervals[1]);
        double doubt = double.Hypot(first.Uncertainty / first.Value, second.Uncertainty / second.Value);
        return new Estimate(1, doubt) * (second.Value / first.Value);
    }

    private static AlignedBurst Align(Answer answer) => new(answer);

    // The data moves the power of the ideal burst too, so only the scatter against that is doubt.
    private Estimate PowerOf(Interval interval)
    {
        var span = Instant(interval.FirstSymbol)..Instant(interval.EndSymbol - 1);
        var samples = _samples[span];
        int batchSamples = Math.Max(1, samples.Length / Batches);
        var shares = samples.Chunk(batchSamples)
            .Zip(_ideal[span].Chunk(batchSamples), (got, ideal) => Samples.MeanPower(got) / Samples.MeanPower(ideal));
        double doubt = Estimate.FromBatches(1, [.. shares]).Uncertainty * Samples.MeanPower(_ideal.AsSpan(span));
        return new Estimate(Samples.MeanPower(samples), doubt);
    }

    private Range Part(int first, int last)
    {
        RequirePart(first, last);
        return first..(last + 1);
    }

    private void RequirePart(int first, int last) =>
        Guard.That(first < last && last < _format.Symbols, $"symbols {first} to {last} are not a part of the frame");
}
