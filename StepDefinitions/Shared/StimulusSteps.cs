using TestBench.Engine.Coding;
using TestBench.Engine.SignalFiles;

namespace TestBench.StepDefinitions.Shared;

/// <summary>Where a stimulus comes from.</summary>
[Binding]
internal sealed class StimulusSteps(Bench bench)
{
    [Given($"{Number} random data bits")]
    public void RandomBits(int count) => bench.Stimulate(trial => Stimulus.OfBits(trial.Random.Bits(count)));

    /// <summary>The run of zeros starts at a quarter of the data, and that of ones at three quarters.</summary>
    [Given($"{Number} random data (bits|bytes) with runs of {Number} all zeros and all ones")]
    public void RandomWithRuns(int count, string unit, int run)
    {
        Guard.That(run <= count / 4, "a run may take at most a quarter of the data");
        bench.Stimulate(trial =>
        {
            byte[] data = unit == "bits" ? trial.Random.Bits(count) : trial.Random.Bytes(count);
            Array.Fill(data, (byte)0, count / 4, run);
            Array.Fill(data, unit == "bits" ? (byte)1 : byte.MaxValue, count / 4 * 3, run);
            return unit == "bits" ? Stimulus.OfBits(data) : Stimulus.OfBytes(data);
        });
    }

    [Given($"{Number} data bits, all (0|1)")]
    public void ConstantBits(int count, int bit) => Repeat([(byte)bit], count);

    [Given("the data bits ([01][01 ]*)")]
    public void GivenBits(string bits) => bench.Stimulate(_ => Stimulus.OfBits(Bits.Parse(bits)));

    [Given($"the data bits ([01][01 ]*), repeated {Number} times")]
    public void RepeatedBits(string bits, int count) => Repeat(Bits.Parse(bits), count);

    [Given("the data bits of hex (.+), most significant bit first")]
    public void HexBits(string hex) => bench.Stimulate(_ => Stimulus.OfBits(Bits.FromHex(hex)));

    [Given($"{Number} random data bytes")]
    public void RandomBytes(int count) => bench.Stimulate(trial => Stimulus.OfBytes(trial.Random.Bytes(count)));

    [Given($"{Number} random symbols from 0 to {Number}")]
    public void RandomSymbols(int count, int highest) =>
        bench.Stimulate(trial => new(new SymbolStream(trial.Random.Symbols(count, highest + 1))));

    [Given(@"the symbols ([-\d][-\d, ]*)")]
    public void GivenSymbols(string list) => bench.Stimulate(_ => new(new SymbolStream(ParseIntegerList(list))));

    [Given(@"the message ([\[{].*)")]
    [Given("this message:")]
    public void GivenMessage(string json) =>
        bench.Stimulate(_ => new(new MessageStream(StreamFile.ParseJson(json, "the message"))));

    [Given($"the golden vector {Quoted} as input")]
    public void GoldenInput(string name)
    {
        var stimulus = Stimulus.Of(bench.Golden(name).Stream());
        bench.Stimulate(_ => stimulus);
    }

    private void Repeat(byte[] pattern, int count)
    {
        InputLimits.CheckElements((double)pattern.Length * count);
        var stimulus = Stimulus.OfBits([.. Enumerable.Repeat(pattern, count).SelectMany(bits => bits)]);
        bench.Stimulate(_ => stimulus);
    }
}
