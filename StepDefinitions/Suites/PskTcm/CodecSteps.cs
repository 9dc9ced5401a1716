using TestBench.Engine.Channels;
using TestBench.Engine.Coding;
using TestBench.Engine.Statistics;
using TestBench.Engine.Systems.PskTcm;
using static TestBench.Engine.Systems.PskTcm.PskTcmSystem;

namespace TestBench.StepDefinitions.Suites.PskTcm;

/// <summary>Data and coded signals for the encoder and decoder of psk-tcm.</summary>
[Binding]
[Scope(Tag = "psk-tcm")]
internal sealed class CodecSteps(Bench bench)
{
    [Given($"{Number} random data bits encoded for (8|16)-PSK")]
    public void RandomBitsEncoded(int count, int order)
    {
        MakeData(order, trial => trial.Random.Bits(count));
        Modulate();
    }

    [Given($"{Number} symbols of (random|all-zero|all-one) data encoded for (8|16)-PSK")]
    public void SymbolsEncoded(int count, string data, int order)
    {
        int bitCount = count * new PskTcmFormat(order).BitsPerSymbol;
        byte constant = data == "all-one" ? (byte)1 : (byte)0;
        MakeData(order, trial => data == "random" ? trial.Random.Bits(bitCount) : [.. Enumerable.Repeat(constant, bitCount)]);
        Modulate();
    }

    [Given($"{Number} symbols of random data for (8|16)-PSK")]
    public void RandomSymbols(int count, int order) =>
        MakeData(order, trial => trial.Random.Bits(count * new PskTcmFormat(order).BitsPerSymbol));

    /// <summary>What an error-free trellis decoder hands on: the point's place in its coset, and the coded bit.</summary>
    [Given($"a trellis decoder's decisions on them after a rotation of {Number} degrees")]
    public void TrellisDecisions(double angle)
    {
        var format = FormatInUse();
        double steps = angle / format.StepDegrees;
        bool givesCodeword = steps >= 0 && steps % 2 == 0;
        Guard.That(givesCodeword, $"only a rotation by a multiple of {2 * format.StepDegrees} degrees gives a codeword");

        bench.ReferenceRuns(Encode);
        bench.Impair((stimulus, _) => stimulus with { Signal = Decisions(stimulus, format, (int)steps) });
    }

    [When("the device encodes the data")]
    public void DeviceEncodes() => bench.DeviceRuns(Encode);

    [When("the device resolves the decisions")]
    public void DeviceResolves() => bench.DeviceRuns(Resolve);

    [When($"the device decodes the signal{WithSettings}")]
    public void DeviceDecodes(string settings) => bench.DeviceRuns(Decode, Setting.ParseList(settings));

    [Then("for comparison, the report shows the error rate of the uncoded bits "
        + $"with one differential coder, at {Number} degrees")]
    public void ComparePriorArt(double angle)
    {
        var encoder = bench.Bind(Encode, Paths.Is(1));
        var mapper = bench.Bind(Map);
        var decoder = bench.Bind(Decode, Paths.Is(1));
        int bitsPerSymbol = FormatInUse().BitsPerSymbol;
        bench.Report.Compare("uncoded-bit error rate of the prior art", "", trial =>
        {
            byte[] data = trial.Stimulus.RequireData();
            var labels = trial.Reference(encoder.On(new BitStream(data)));
            var sent = (IqStream)trial.Reference(mapper.On(labels));
            var decoded = (BitStream)trial.Reference(decoder.On(new IqStream(FlatChannel.Rotate(sent.Samples, angle))));

            // The last bit of each symbol is the coded one.
            int uncodedPerSymbol = bitsPerSymbol - 1;
            double wrong = Differences.Between<byte>(data, decoded.Bits).Count(bit => bit % bitsPerSymbol < uncodedPerSymbol);
            return wrong / (data.Length / bitsPerSymbol * uncodedPerSymbol);
        });
    }

    private static SymbolStream Decisions(Stimulus labels, PskTcmFormat format, int steps)
    {
        // Two steps invert both coded bits, and the code is transparent, so they invert d.
        int inversion = steps / 2 % 2;
        byte[] coded = DifferentialCode.Encode(format.Split(labels.RequireData()).ToBeCoded);
        int[] decisions = new int[coded.Length];
        for (int n = 0; n < decisions.Length; n++)
        {
            int turnedPoint = (PskTcmFormat.PointOf(labels.Symbols[n]) + steps) % format.Order;
            int placeInCoset = PskTcmFormat.LabelOf(turnedPoint) / PskTcmFormat.Cosets;
            decisions[n] = (2 * placeInCoset) + (coded[n] ^ inversion);
        }

        return new SymbolStream(decisions);
    }

    private PskTcmFormat FormatInUse() => new(bench.Bind(Map).Get(Order));

    private void MakeData(int order, Func<Trial, byte[]> data)
    {
        int bitsPerSymbol = new PskTcmFormat(order).BitsPerSymbol;
        bench.Set(Order.Is(order));
        bench.Stimulate(trial =>
            Stimulus.OfBits(data(trial)) with { BitsPerSymbol = bitsPerSymbol, BitsPerSample = bitsPerSymbol, Power = 1 });
    }

    private void Modulate()
    {
        bench.ReferenceRuns(Encode);
        bench.ReferenceRuns(Map);
    }
}
