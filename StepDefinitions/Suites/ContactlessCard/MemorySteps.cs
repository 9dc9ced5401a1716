using TestBench.Drivers;
using TestBench.Engine.Systems.ContactlessCard;
using static TestBench.Engine.Systems.ContactlessCard.ContactlessCardSystem;

namespace TestBench.StepDefinitions.Suites.ContactlessCard;

/// <summary>The card's whole memory before and after some commands. A real card may hold anything from an earlier run.</summary>
[Binding]
[Scope(Tag = "contactless-card")]
internal sealed class MemorySteps(Bench bench)
{
    private const int MemoryBytes = 256;
    private const int LastAddress = MemoryBytes - 1;

    /// <summary>Sends commands, and enters into <paramref name="memory"/> what they should store.</summary>
    /// <returns>How many of them got the wrong reply, or one where none was due.</returns>
    private delegate int Commands(byte[] memory, Trial trial, Device device);

    [When(@"the reader writes a new random byte to each of the addresses ([\d, and]+)")]
    public void WriteEach(string list)
    {
        int[] addresses = ParseIntegerList(list);
        var transact = bench.Bind(Transact);
        BetweenDumps((memory, trial, device) =>
        {
            int wrongReplies = 0;
            foreach (int address in addresses)
            {
                Guard.That(address <= LastAddress, $"an address is at most {LastAddress}");
                memory[address] ^= (byte)(1 + trial.Random.Next(byte.MaxValue));
                var answer = device.Run(transact.On(CardFixture.Command(CardFormat.Write, address, memory[address])));
                wrongReplies += answer.ReplyData() is [var echo] && echo == memory[address] ? 0 : 1;
            }

            return wrongReplies;
        });
    }

    [When($"the reader sends the command {CardFixture.Hex}, once with each bit of its frame flipped")]
    public void FlipEach(string hex)
    {
        byte[] bytes = CardFixture.ParseHex(hex);
        Guard.That(bytes.Length == CardFormat.CommandBytes, $"a command has {CardFormat.CommandBytes} bytes");
        var transact = bench.Bind(Transact);
        BetweenDumps((_, _, device) => Enumerable.Range(0, CardFormat.CommandBits).Count(bit =>
        {
            var call = transact.On(CardFixture.Command(bytes[0], bytes[1], bytes[2]), FlipBit.Is(bit));
            return device.Run(call).ReplyData() is not null;
        }));
    }

    [Then("the card echoes each whole write and ignores each damaged frame, and nothing else in its memory changes")]
    public void MemoryAsDue()
    {
        bench.Judge.Worst("wrong replies", "", Limit.AtMost(0), trial => Reading.Exact(trial.Answer.Fact<Dumps>().WrongReplies));
        bench.Judge.Worst("wrong bytes in the memory", "bytes", Limit.AtMost(0), trial =>
        {
            var dumps = trial.Answer.Fact<Dumps>();
            return StreamDifferences.Count(dumps.Due, dumps.Found, "byte");
        });
    }

    private static byte[] DataOf(Answer read, int count)
    {
        byte[] data = read.ReplyData() ?? throw new WrongAnswerException($"a read of {count} bytes gets no reply");
        Require.Length(data.Length, count, "byte");
        return data;
    }

    private void BetweenDumps(Commands commands)
    {
        var transact = bench.Bind(Transact);
        CardFixture.AfterConfiguring(bench, (trial, device) =>
        {
            // A count has eight bits, so the whole memory takes two reads.
            Answer Read(int address, int count) => device.Run(transact.On(CardFixture.Command(CardFormat.Read, address, count)));
            byte[] AllButLast() => DataOf(Read(0, LastAddress), LastAddress);

            byte[] due = [.. AllButLast(), .. DataOf(Read(LastAddress, 1), 1)];
            int wrongReplies = commands(due, trial, device);
            var last = Read(LastAddress, 1);
            return last.With(new Dumps(due, Found: [.. AllButLast(), .. DataOf(last, 1)], wrongReplies));
        });
    }

    private sealed record Dumps(byte[] Due, byte[] Found, int WrongReplies) : IFact
    {
        public static string WhenMissing => "no When step has had the reader write to several addresses, or flip each bit";
    }
}
