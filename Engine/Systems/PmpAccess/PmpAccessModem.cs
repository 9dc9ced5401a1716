using System.Text.Json.Nodes;
using MathNet.Numerics;
using TestBench.Engine.Coding;
using TestBench.Engine.Dsp;
using TestBench.Engine.Functions;
using TestBench.Engine.Measurements;
using TestBench.Engine.Modulation;
using static TestBench.Engine.Systems.PmpAccess.FrameCodec;

namespace TestBench.Engine.Systems.PmpAccess;

/// <summary>The reference: the planner, the packer, a multi-carrier modulator and a one-carrier demodulator.</summary>
internal sealed class PmpAccessModem : ReferenceModem
{
    public const int MostFrames = 10_000;

    private const int LatestSymbols = 4;
    private const int FramesForTiming = 24;
    private const double NearestKm = 1e-3;

    public Planner Planner { get; init; } = new();

    public FrameCodec Codec { get; init; } = new();

    public LinkModulator Modulator { get; init; } = new();

    public JsonObject Select(Message link, double marginDb)
    {
        double km = link["km"].Number();
        if (km <= 0)
        {
            throw link["km"].Mismatch("above 0");
        }

        double carrierToInterferenceDb = link["ci"].IsNull ? double.PositiveInfinity : link["ci"].Number();
        double leakDbmPerHz = link["leak"].IsNull ? double.NegativeInfinity : link["leak"].Number();
        return Planner.Selector.Select(km, carrierToInterferenceDb, leakDbmPerHz, marginDb).ToJson();
    }

    public JsonArray Plan(Message network, string polarizations, double marginDb)
    {
        if (polarizations.Length != Planner.Sectors || polarizations.Any(letter => letter is not ('H' or 'V')))
        {
            throw new InputException($"polarizations takes four letters H or V, not '{polarizations}'");
        }

        var sites = Array.ConvertAll(network["sites"].Items(), Place.Read);
        var terminals = network["terminals"].Items().Select(entry => ReadTerminal(entry, sites));
        return Message.List(terminals.Select(terminal => Planner.Plan(sites, terminal, polarizations, marginDb)));
    }

    public Complex32[] Modulate(byte[] bits, Message[] entries)
    {
        var links = Array.ConvertAll(entries, Link.ReadChannel);
        int[] lengths = [.. links.Zip(entries, (link, entry) => link.Type.PayloadBits * entry["frames"].Integer(1, MostFrames))];
        var payloads = Bits.Split(bits, lengths, "channel");
        return ShapedCarrier.Sum(links.Select((link, i) =>
            Modulator.Modulate(link, Codec.Encode(payloads[i], link.Type), entries[i]["density"].Number())));
    }

    public byte[] Demodulate(Complex32[] composite, Link link, int frames)
    {
        int[] starts = [.. Enumerable.Range(0, frames).Select(frame => frame * FrameSymbols)];
        var tuned = new TunedCarrier(link.Carrier, composite, frames * FrameSymbols, LatestSymbols);
        var symbols = tuned.Sample(tuned.FindDelay(Preamble, starts.Take(FramesForTiming)), frames * FrameSymbols);
        RemoveCarrier(symbols, starts);

        List<byte> bits = new(frames * link.Type.PayloadBits);
        foreach (int start in starts)
        {
            bits.AddRange(Codec.Decode(symbols[(start + Preamble.Length)..(start + FrameSymbols)], link.Type));
        }

        return [.. bits];
    }

    private static Terminal ReadTerminal(Message entry, Place[] sites)
    {
        var place = Place.Read(entry);
        if (sites.Any(site => site.KmTo(place) < NearestKm))
        {
            throw entry.Mismatch("at least 1 m from every site");
        }

        int id = entry["id"].Integer();
        return new Terminal(id, place, entry["site"].Integer(0, sites.Length - 1), entry["sector"].Integer(1, Planner.Sectors));
    }

    // Each preamble is one sample of the carrier, taken at its middle. One gain, phase and frequency fit them all.
    private static void RemoveCarrier(Complex32[] symbols, int[] frameStarts)
    {
        Complex32 GainAt(int start) => (Complex32)(Correlation.Dot(symbols.AsSpan(start), Preamble) / Preamble.Length);

        var carrier = Tone.Strongest(Array.ConvertAll(frameStarts, GainAt));
        double cyclesPerSymbol = frameStarts.Length > 1 ? carrier.Frequency / FrameSymbols : 0;
        double radiansToMiddle = Math.PI * cyclesPerSymbol * (Preamble.Length - 1);
        new Oscillator(-cyclesPerSymbol, radiansToMiddle - carrier.Amplitude.Phase).Mix(symbols);
        Samples.Scale(symbols, carrier.Amplitude.Magnitude > 0 ? 1 / carrier.Amplitude.Magnitude : 0);
    }
}
