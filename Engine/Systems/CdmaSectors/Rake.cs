using System.Runtime.CompilerServices;
using System.Text.Json.Nodes;
using MathNet.Numerics;
using TestBench.Engine.Coding;
using TestBench.Engine.Dsp;
using TestBench.Engine.Functions;
using static TestBench.Engine.Systems.CdmaSectors.Spreading;

namespace TestBench.Engine.Systems.CdmaSectors;

/// <summary>Fig. 10: a searcher, and fingers that are combined with their own pilots as weights.</summary>
internal sealed record Rake
{
    private static readonly Fir MatchedFilter = new(MatchedTaps);

    public int Fingers { get; init; } = 3;

    /// <summary>
    /// The matched filter's output, split by its phase within a chip, from the first chip of an undelayed path on.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Complex32[][] ChipPhases(Complex32[] samples, int symbols)
    {
        const int Block = 1024;
        int chips = (symbols * WalshLength) + (Searcher.Delays / SamplesPerChip);
        var phases = Array.ConvertAll(new int[SamplesPerChip], _ => GC.AllocateUninitializedArray<Complex32>(chips));
        var filtered = new Complex32[Block * SamplesPerChip];
        for (int first = 0; first < chips; first += Block)
        {
            MatchedFilter.Convolve<Complex32>(samples, FilterDelay + (first * SamplesPerChip), filtered);
            for (int phase = 0; phase < SamplesPerChip; phase++)
            {
                var part = phases[phase].AsSpan(first, Math.Min(Block, chips - first));
                for (int n = 0; n < part.Length; n++)
                {
                    part[n] = filtered[(n * SamplesPerChip) + phase];
                }
            }
        }

        return phases;
    }

    /// <summary>The symbols of one Walsh code on one path.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Complex32[] Despread(Complex32[][] phases, int delay, int offset, int walsh, int symbols)
    {
        float[] code = [.. Enumerable.Range(0, WalshLength).Select(chip => (float)Sign((ulong)(walsh & chip)) / WalshLength)];
        var despread = new Complex32[symbols];
        for (int n = 0; n < symbols; n++)
        {
            var chips = phases[delay % SamplesPerChip].AsSpan((n * WalshLength) + (delay / SamplesPerChip), WalshLength);
            var pn = PnOf(n, offset);
            float real = 0, imaginary = 0;
            for (int chip = 0; chip < WalshLength; chip++)
            {
                real += code[chip] * ((chips[chip].Real * pn[chip].Real) + (chips[chip].Imaginary * pn[chip].Imaginary));
                imaginary += code[chip] * ((chips[chip].Imaginary * pn[chip].Real) - (chips[chip].Real * pn[chip].Imaginary));
            }

            despread[n] = new Complex32(real, imaginary);
        }

        return despread;
    }

    public JsonObject Receive(Complex32[] samples, int offset, TrafficChannel channel, int frames)
    {
        int symbols = frames * TrafficChannel.FrameSymbols;
        if (samples.Length < symbols * WalshLength * SamplesPerChip)
        {
            throw new InputException($"{samples.Length} samples are too few for {frames} frames");
        }

        var phases = ChipPhases(samples, symbols);
        int[] fingers = Searcher.Find(phases, offset, symbols, Fingers);
        ulong[] longCode = LongCodeStates(symbols);
        float[] soft = new float[symbols];
        foreach (int delay in fingers)
        {
            var pilot = MovingAverage.Centred(Despread(phases, delay, offset, walsh: 0, symbols), Searcher.PilotSymbols / 2);
            var traffic = Despread(phases, delay, offset, channel.Walsh, symbols);
            for (int n = 0; n < symbols; n++)
            {
                soft[n] += (traffic[n] * pilot[n].Conjugate()).Real * Sign(longCode[n] & channel.Mask);
            }
        }

        if (!soft.All(float.IsFinite))
        {
            throw new InputException("a sample is not a finite number");
        }

        var decoded = soft.Chunk(TrafficChannel.FrameSymbols).Select(channel.Decode);
        return new JsonObject
        {
            ["frames"] = Message.List(
                decoded.Select(frame => new JsonObject { ["bits"] = Bits.Format(frame.Payload), ["crc"] = frame.CrcGood })),
            ["fingers"] = Message.List(fingers),
            ["soft"] = Message.List(soft.Select(value => (JsonNode?)value)),
        };
    }
}
