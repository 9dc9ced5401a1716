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
internal sealed class PmpAccessModem : IModem
{
    public const int MostFrames = 10_000;

    private const int LatestSymbols = 4;
    private const int FramesForTiming = 24;

    public Planner Planner { get; init; } = new();

    public FrameCodec Codec { get; init; } = new();

    public Func<Link, double, double> PowerMw { get; init; } = (link, density) => link.PowerMw(density);

    public DataStream Run(FunctionCall call) => call.Function.ShortName switch
    {
        "select" => new MessageStream(Select(call.Message, call.Arguments.Real("margin"))),
        "plan" => new MessageStream(Plan(call.Message, call.Arguments.Text("polarizations"), call.Arguments.Real("margin"))),
        "pack" => new MessageStream(Pack(call.Message, call.Arguments.Real("band"))),
        "modulate" => new IqStream(Modulate(call.Bits, call.Setting("channels").Items())),
        "demodulate" =>
            new BitStream(Demodulate(call.Iq, Link.ReadChannel(call.Setting("channel")), call.Arguments.Integer("frames"))),
        _ => throw call.Unknown(),
    };

    private static JsonObject Pack(Message links, double bandKhz)
    {
        var (channels, refused) = Link.Pack(
            links.Items().Select(link =>
                new Link(link["id"].Integer(), link["rate"].Integer(0, 1_000_000), LinkType.Read(link["type"]))), bandKhz);
        return new JsonObject
        {
            ["channels"] = Message.List(channels.Select(link => link.ToChannel())),
            ["refused"] = Message.List(refused)
        };
    }

    private JsonObject Select(Message link, double marginDb) => Planner.Selector.Select(
        link["km"].Number() is > 0 and var km ? km : throw link["km"].Mismatch("above 0"),
        link["ci"].IsNull ? double.PositiveInfinity : link["ci"].Number(),
        link["leak"].IsNull ? double.NegativeInfinity : link["leak"].Number(),
        marginDb).ToJson();

    private JsonArray Plan(Message network, string polarizations, double marginDb)
    {
        if (polarizations.Length != 4 || polarizations.Any(letter => letter is not ('H' or 'V')))
        {
            throw new InputException($"polarizations takes four letters H or V, not '{polarizations}'");
        }

        var sites = Array.ConvertAll(network["sites"].Items(), Place.Read);
        return Message.List(network["terminals"].Items().Select(entry => sites.Any(site => site.KmTo(Place.Read(entry)) < 1e-3)
            ? throw entry.Mismatch("at least 1 m from every site")
            : Planner.Plan(
                sites,
                new Terminal(entry["id"].Integer(), Place.Read(entry), entry["site"].Integer(0, sites.Length - 1),
                    entry["sector"].Integer(1, 4)),
                polarizations,
                marginDb)));
    }

    private Complex32[] Modulate(byte[] bits, Message[] entries)
    {
        var links = Array.ConvertAll(entries, Link.ReadChannel);
        var payloads = Bits.Split(bits, [.. links.Zip(
            entries, (link, entry) => link.Type.PayloadBits * entry["frames"].Integer(1, MostFrames))], "channel");
        return ShapedCarrier.Sum(links.Select((link, i) =>
            link.Carrier.Modulate(Codec.Encode(payloads[i], link.Type), PowerMw(link, entries[i]["density"].Number()))));
    }

    private byte[] Demodulate(Complex32[] composite, Link link, int frames)
    {
        int[] starts = [.. Enumerable.Range(0, frames).Select(frame => frame * FrameSymbols)];
        var tuned = new TunedCarrier(link.Carrier, composite, frames * FrameSymbols, LatestSymbols);
        var symbols = tuned.Sample(tuned.FindDelay(Preamble, starts.Take(FramesForTiming)), frames * FrameSymbols);

        // Each preamble is one sample of the carrier, taken at its middle. One gain, phase and frequency fit them all.
        var carrier = Tone.Strongest(
            Array.ConvertAll(starts, start => (Complex32)(Correlation.Dot(symbols.AsSpan(start), Preamble) / Preamble.Length)));
        double cyclesPerSymbol = frames > 1 ? carrier.Frequency / FrameSymbols : 0;
        new Oscillator(-cyclesPerSymbol, (Math.PI * cyclesPerSymbol * (Preamble.Length - 1)) - carrier.Amplitude.Phase)
            .Mix(symbols);
        Samples.Scale(symbols, carrier.Amplitude.Magnitude > 0 ? 1 / carrier.Amplitude.Magnitude : 0);

        List<byte> bits = [];
        Array.ForEach(starts,
            start => bits.AddRange(Codec.Decode(symbols[(start + Preamble.Length)..(start + FrameSymbols)], link.Type)));
        return [.. bits];
    }
}
