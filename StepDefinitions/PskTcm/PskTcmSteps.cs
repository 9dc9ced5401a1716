using MathNet.Numerics.Statistics;
using TestBench.Engine.Channels;
using TestBench.Engine.Statistics;
using TestBench.Engine.Systems.PskTcm;
using TestBench.StepDefinitions.Shared;

namespace TestBench.StepDefinitions.PskTcm;

/// <summary>Coded signals for the psk-tcm decoder and detector, and what these make of them.</summary>
[Binding]
[Scope(Tag = "psk-tcm")]
internal sealed class PskTcmSteps(Bench bench)
{
    private PskTcmFormat Format => new(bench.Function("psk-tcm/map").Arguments.Whole("M"));

    [Given($"{Number} random data bits encoded for (8|16)-PSK")]
    public void RandomBitsEncoded(int count, int order) => Encode(order, trial => trial.Random.Bits(count));

    [Given($"{Number} symbols of (random|all-zero|all-one) data encoded for (8|16)-PSK")]
    public void SymbolsEncoded(int count, string data, int order) =>
        Encode(order, trial => DataBits(trial, data, count * new PskTcmFormat(order).BitsPerSymbol));

    [Given($"{Number} symbols of random data for (8|16)-PSK")]
    public void RandomSymbols(int count, int order) =>
        Send(order, trial => trial.Random.Bits(count * new PskTcmFormat(order).BitsPerSymbol));

    /// <summary>What an error-free trellis decoder hands on: the point's place in its coset, and the coded bit.</summary>
    [Given($"a trellis decoder's decisions on them after a rotation of {Number} degrees")]
    public void TrellisDecisions(double angle)
    {
        var format = Format;
        double steps = angle / format.StepDegrees;
        if (steps < 0 || steps % 2 != 0)
        {
            throw new InputException($"only a rotation by a multiple of {2 * format.StepDegrees} degrees gives a codeword");
        }

        bench.ReferenceRuns("psk-tcm/encode");
        bench.Do(trial =>
        {
            // Two steps invert both coded bits, and the code is transparent, so they invert d.
            byte[] coded = Engine.Coding.DifferentialCode.Encode(format.Split(trial.Data).ToBeCoded);
            trial.Signal = new SymbolStream([.. trial.SignalAs<SymbolStream>().Symbols.Select((label, n) =>
            {
                int turned = PskTcmFormat.LabelOf((PskTcmFormat.PointOf(label) + (int)steps) % format.Order);
                return (2 * (turned >> 2)) + (coded[n] ^ ((int)steps / 2 % 2));
            })]);
        });
    }

    [When("the device encodes the data")]
    public void DeviceEncodes() => bench.DeviceRuns("psk-tcm/encode");

    [When("the device resolves the decisions")]
    public void DeviceResolves() => bench.DeviceRuns("psk-tcm/resolve");

    [When($"the device decodes the signal{WithSettings}")]
    public void DeviceDecodes(string settings) => bench.DeviceRuns("psk-tcm/decode", settings);

    [When($"the device synchronises to the signal{WithSettings}")]
    public void DeviceSynchronises(string settings) => bench.DeviceRuns("psk-tcm/sync", settings);

    [Then($"the mean growth of the best path metric is {Bounds}")]
    public void MeanGrowth(Limit limit)
    {
        double[] growth = GrowthPerWindow(bench.Trial);
        var (mean, deviation) = growth.MeanStandardDeviation();
        bench.Record.Measure(
            "mean path-metric growth", mean, "", limit, Uncertainty.Expanded(mean, 2 * deviation / Math.Sqrt(growth.Length)));
    }

    [Then($"the rotator takes {Bounds} steps?")]
    public void StepCount(Limit limit) => bench.MeasureWorst("rotator steps", "steps", limit, trial =>
    {
        // An empty list of steps means something only if the detector did look at the whole signal.
        GrowthPerWindow(trial);
        var steps = trial.Answer["steps"];
        return (steps.Wholes(0, trial.Signal.Length).Length, $"at symbols {steps}");
    });

    [Then(
        $"the rotator steps at symbol {Number} if the golden table {Quoted} calls {Number} degrees detectable, "
        + "and never otherwise")]
    public void StepsByTable(int symbol, string name, double angle)
    {
        var row = bench.Golden(name).Table().Rows.FirstOrDefault(
            row => row.Whole("M") == Format.Order && row.Number("rotation_deg") == angle)
            ?? throw new InputException($"\"{name}\" has no row for {Format.Order}-PSK at {angle} degrees");
        var expected = Message.List(row.Whole("detected") == 1 ? [symbol] : Array.Empty<int>());
        bench.MeasureWorst("wrong lists of steps", "", Limit.AtMost(0), trial =>
        {
            GrowthPerWindow(trial);
            return MessageDifferences.Count(expected, trial.Answer["steps"].Json, "steps");
        });
    }

    [Then(
        $"for comparison, the report shows the error rate of the uncoded bits with one differential coder, at {Number} degrees")]
    public void ComparePriorArt(double angle)
    {
        DataStream Run(string function, DataStream input, string settings = "") =>
            bench.CallReference(bench.Function(function, settings).With(input));

        byte[] data = bench.Trial.Data;
        var sent = (IqStream)Run("psk-tcm/map", Run("psk-tcm/encode", new BitStream(data), "paths=1"));
        var decoded = (BitStream)Run("psk-tcm/decode", new IqStream(FlatChannel.Rotate(sent.Samples, angle)), "paths=1");
        int width = Format.BitsPerSymbol;
        double wrong = Differences.Between<byte>(data, decoded.Bits).Count(bit => bit % width != width - 1);
        bench.Record.Compare("uncoded-bit error rate of the prior art", wrong / (data.Length / width * (width - 1)), "");
    }

    private static byte[] DataBits(Trial trial, string data, int count) =>
        data == "random" ? trial.Random.Bits(count) : [.. Enumerable.Repeat((byte)(data == "all-one" ? 1 : 0), count)];

    private double[] GrowthPerWindow(Trial trial)
    {
        int windows = trial.LastCall.Input.Length / SynchronisingDecoder.WindowSymbols;
        if (windows < 2)
        {
            throw new InputException($"the detector needs at least two windows of {SynchronisingDecoder.WindowSymbols} symbols");
        }

        double[] growth = trial.Answer["growth"].Numbers();
        bench.Record.RequireLength(growth.Length, Limit.Exactly(windows), "window", trial);
        return growth;
    }

    private void Send(int order, Func<Trial, byte[]> data)
    {
        bench.Set("M", order);
        bench.Do(trial =>
        {
            trial.Send(data(trial));
            trial.BitsPerSample = trial.BitsPerSymbol = new PskTcmFormat(order).BitsPerSymbol;
            trial.SignalPower = 1;
        });
    }

    private void Encode(int order, Func<Trial, byte[]> data)
    {
        Send(order, data);
        bench.ReferenceRuns("psk-tcm/encode");
        bench.ReferenceRuns("psk-tcm/map");
    }
}
