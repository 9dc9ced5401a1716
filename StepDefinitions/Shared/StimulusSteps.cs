using TestBench.Engine.Coding;
using TestBench.Engine.SignalFiles;

namespace TestBench.StepDefinitions.Shared;

/// <summary>Where a stimulus comes from.</summary>
[Binding]
internal sealed class StimulusSteps(Bench bench)
{
    [Given($"{Number} random data bits")]
    public void RandomBits(int count) => bench.Do(trial => trial.Send(trial.Random.Bits(count)));

    [Given($"{Number} data bits, all (0|1)")]
    public void ConstantBits(int count, int bit) => bench.Do(trial => trial.Send([.. Enumerable.Repeat((byte)bit, count)]));

    [Given("the data bits ([01][01 ]*)")]
    public void GivenBits(string bits) => bench.Do(trial => trial.Send(Bits.Parse(bits)));

    [Given($"the data bits ([01][01 ]*), repeated {Number} times")]
    public void RepeatedBits(string bits, int count) =>
        bench.Do(trial => trial.Send([.. Enumerable.Repeat(Bits.Parse(bits), count).SelectMany(pattern => pattern)]));

    [Given("the data bits of hex (.+), most significant bit first")]
    public void HexBits(string hex) => bench.Do(trial => trial.Send(Bits.FromHex(hex)));

    [Given($"{Number} random data bytes")]
    public void RandomBytes(int count) => bench.Do(trial =>
    {
        byte[] bytes = trial.Random.Bytes(count);
        (trial.Data, trial.Signal) = (Bits.FromBytes(bytes), new ByteStream(bytes));
    });

    [Given($"{Number} random symbols from 0 to {Number}")]
    public void RandomSymbols(int count, int highest) =>
        bench.Do(trial => trial.Signal = new SymbolStream(trial.Random.Symbols(count, highest + 1)));

    [Given(@"the symbols ([-\d][-\d, ]*)")]
    public void GivenSymbols(string list) => bench.Do(trial => trial.Signal = new SymbolStream(ParseWholeList(list)));

    [Given(@"the message ([\[{].*)")]
    [Given("this message:")]
    public void GivenMessage(string json) =>
        bench.Do(trial => trial.Signal = new MessageStream(StreamFile.ParseJson(json, "the message")));

    [Given($"the golden vector {Quoted} as input")]
    public void GoldenInput(string name)
    {
        var stream = bench.Golden(name).Stream();
        bench.Do(trial =>
        {
            trial.Signal = stream;
            if (stream is BitStream data)
            {
                trial.Data = data.Bits;
            }
        });
    }
}
