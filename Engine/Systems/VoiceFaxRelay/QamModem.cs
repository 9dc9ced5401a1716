using System.Collections.Concurrent;
using System.Numerics.Tensors;
using System.Runtime.InteropServices;
using MathNet.Numerics;
using TestBench.Engine.Dsp;
using TestBench.Engine.Synchronisation;
using static TestBench.Engine.Systems.VoiceFaxRelay.Telephony;

namespace TestBench.Engine.Systems.VoiceFaxRelay;

/// <summary>
/// The signal path of V.29 and V.27ter. The receiver finds the training, trains its equaliser on it, then tracks.
/// </summary>
internal sealed class QamModem
{
    private const int PulseSpan = 5;
    private const int BlockSymbols = 32;
    private const int TrainingSymbols = 384;
    private const double CarrierBandwidth = 0.01;

    // Above this share of the signal's power, what the equaliser leaves of the training is no training.
    private const double WorstTrainingError = 0.25;

    private static readonly ConcurrentDictionary<int, (PolyphaseFilter Shaping, PolyphaseFilter Matched)> Filters = new();

    /// <summary>The shorter of the two taps of V.29's scrambler.</summary>
    public int V29ShortTap { get; init; } = 18;

    /// <summary>Bn·T of the loop that follows the sender's clock.</summary>
    public double ClockBandwidth { get; init; } = 0.002;

    /// <summary>How fast the equaliser adapts during the data.</summary>
    public double EqualiserStep { get; init; } = 0.02;

    public float[] Modulate(FaxRate rate, byte[] bits)
    {
        var coder = Coder(rate);
        Complex32[] symbols = [.. coder.Training, .. coder.Encode(bits)];
        double symbolsPerSample = (double)rate.Baud / SampleRateHz;
        double[] times =
            [.. Enumerable.Range(0, (int)((symbols.Length + (2 * PulseSpan)) / symbolsPerSample))
                .Select(n => n * symbolsPerSample)];
        var baseband = FiltersOf(rate).Shaping.At(symbols, times, offset: -PulseSpan);
        Samples.Scale(baseband, Math.Sqrt(2 * PowerOf(BurstLevelDbm0) / Samples.MeanPower(coder.Points.Points)));
        return Samples.RealParts(Oscillator.Shift(baseband, rate.CarrierHz / SampleRateHz));
    }

    /// <summary>From the first data bit to the end of the burst; nothing if no training is found.</summary>
    /// <param name="equalised">Receives the point of each data symbol.</param>
    public byte[] Demodulate(FaxRate rate, ReadOnlySpan<float> audio, List<Complex32>? equalised = null)
    {
        var coder = Coder(rate);
        var matched = FiltersOf(rate).Matched;
        var training = coder.Training.ToArray();
        int perSymbol = rate.SamplesPerSymbol;
        double spacing = (double)SampleRateHz / rate.DemodulatorHz, power = Samples.MeanPower(coder.Points.Points);
        Complex32[] Resampled(Complex32[] baseband, int count) =>
            matched.At(baseband, [.. Enumerable.Range(0, count).Select(n => n * spacing)]);

        var rough = Resampled(Baseband(audio, rate.CarrierHz), (int)(audio.Length / spacing));
        if (FindTraining(rough, training, coder.AlternatingSymbols, perSymbol) is not { } start)
        {
            return [];
        }

        // The equaliser learns from the last of the training, once the carrier's offset is out of it.
        var known = training[^TrainingSymbols..];
        int centre = start + (training.Length * perSymbol), firstKnown = centre - (known.Length * perSymbol);
        int reach = PulseSpan * perSymbol;
        var baseband = Baseband(audio, rate.CarrierHz + (rate.Baud * CyclesPerSymbol(rough, firstKnown, known, perSymbol)));
        List<Complex32> samples = [.. Resampled(baseband, centre + reach + 1)];
        var equaliser = new AdaptiveEqualiser((2 * reach) + 1, perSymbol);
        if (!(equaliser.Train(CollectionsMarshal.AsSpan(samples), firstKnown, known) < WorstTrainingError * power))
        {
            return [];
        }

        var carrier = new PhaseLockedLoop(LoopFilter.ForBandwidth(CarrierBandwidth));
        var clock = LoopFilter.ForBandwidth(ClockBandwidth);
        var before = Complex32.Zero;
        var decidedBefore = Complex32.Zero;
        List<byte> bits = [];
        double newest = (samples.Count - 1) * spacing;
        for (int end = BurstEnd(audio, (int)(firstKnown * spacing)); newest - (reach * spacing) < end; centre += perSymbol)
        {
            var point = carrier.Derotate(equaliser.Output(CollectionsMarshal.AsSpan(samples), centre));
            int label = coder.Points.Slice(point);
            var decided = coder.Points[label];
            coder.Decode(label, bits);
            equalised?.Add(point);

            equaliser.Adapt((decided - point) * Phase.Phasor(carrier.PhaseRadians), EqualiserStep);

            // Mueller and Müller's detector gives about twice the time, in symbols, by which the sampling is early.
            double early = ((point * decidedBefore.Conjugate()) - (before * decided.Conjugate())).Real / (2 * power);
            newest += clock.Update(Math.Clamp(early, -0.5, 0.5)) * perSymbol * spacing;

            carrier.Advance((point * decided.Conjugate()).Imaginary / power);
            before = point;
            decidedBefore = decided;
            for (int i = 0; i < perSymbol; i++)
            {
                newest += spacing;
                samples.Add(matched.At(baseband, newest));
            }
        }

        return [.. bits];
    }

    private SymbolCoder Coder(FaxRate rate) => rate.IsV29 ? new V29Coder(rate, V29ShortTap) : new V27Coder(rate);

    private static (PolyphaseFilter Shaping, PolyphaseFilter Matched) FiltersOf(FaxRate rate) =>
        Filters.GetOrAdd(rate.Baud, baud => (
            new PolyphaseFilter(t => Pulses.RootRaisedCosineAt(t, rate.RollOff), PulseSpan, phases: 128),
            new PolyphaseFilter(t =>
                Pulses.RootRaisedCosineAt(t * baud / SampleRateHz, rate.RollOff), PulseSpan * SampleRateHz / baud, phases: 64)));

    /// <summary>
    /// The sample of the first training symbol. Blocks are added in power, so that a carrier offset does no harm. The
    /// sequence repeats every 127 symbols, so they are taken from both of its ends.
    /// </summary>
    private static int? FindTraining(Complex32[] samples, Complex32[] training, int alternating, int perSymbol)
    {
        float[] scores = new float[Math.Max(0, samples.Length - (training.Length * perSymbol))];
        int[] FromBothEnds(int n) => [alternating + (n * BlockSymbols), training.Length - ((n + 1) * BlockSymbols)];
        int[] blocks = [.. Enumerable.Range(0, 3).SelectMany(FromBothEnds)];
        foreach (int block in scores.Length > 0 ? blocks : [])
        {
            var pattern = new Complex32[BlockSymbols * perSymbol];
            for (int k = 0; k < BlockSymbols; k++)
            {
                pattern[k * perSymbol] = training[block + k];
            }

            float[] powers = Samples.Powers(
                Correlation.Sliding(samples.AsSpan(block * perSymbol, scores.Length + pattern.Length - 1), pattern));
            TensorPrimitives.Add(scores, powers, scores);
        }

        return scores.Length > 0 ? Peak.Highest(scores) : null;
    }

    // From the phase of successive blocks of known symbols. It reaches ±18 Hz at 1200 Bd.
    private static double CyclesPerSymbol(Complex32[] samples, int first, Complex32[] known, int perSymbol)
    {
        Complex32[] received = [.. known.Select((_, k) => samples[first + (k * perSymbol)])];
        var blocks = received.Chunk(BlockSymbols).Zip(known.Chunk(BlockSymbols), (got, sent) => Correlation.Dot(got, sent));
        var radians = blocks.Select(overlap => overlap.Phase);
        return PhaseSlope.Fit(radians).Slope.Value / (Math.Tau * BlockSymbols);
    }
}
