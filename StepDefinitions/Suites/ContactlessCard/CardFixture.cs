using System.Text.Json.Nodes;
using TestBench.Drivers;
using TestBench.Engine.Systems.ContactlessCard;
using TestBench.Engine.Text;
using static TestBench.Engine.Systems.ContactlessCard.ContactlessCardSystem;

namespace TestBench.StepDefinitions.Suites.ContactlessCard;

/// <summary>The set-up that a scenario has asked for so far, and exchanges under it.</summary>
internal static class CardFixture
{
    public static CardSetUp SetUpInUse(Bench bench) => bench.FindSetUp<AskedSetUp>()?.SetUp ?? CardSetUp.Default;

    public static void ChangeSetUp(Bench bench, Func<CardSetUp, CardSetUp> change) =>
        bench.SetUp(new AskedSetUp(change(SetUpInUse(bench))));

    public static MessageStream Command(byte operation, int address, int operand)
    {
        Guard.That(address <= byte.MaxValue && operand <= byte.MaxValue, "an address and a count are each at most 255");
        return new MessageStream(new JsonObject { ["command"] = Convert.ToHexString([operation, (byte)address, (byte)operand]) });
    }

    /// <summary>Configures first, every time, so nothing depends on what an earlier scenario left in a real reader.</summary>
    public static void Exchange(Bench bench, BoundFunction exchange, MessageStream command)
    {
        var setUp = SetUpInUse(bench);
        var configure = bench.Bind(Configure);
        bool isNoisy = exchange.Function == Transact && exchange.Get(Noise);
        bench.Query((trial, device) =>
        {
            if (!device.Run(configure.On(setUp.ToMessage())).Message["ok"].Flag())
            {
                throw new WrongAnswerException("the device does not accept the set-up");
            }

            Setting[] seed = isNoisy ? [NoiseSeed.Is(trial.Random.Next(int.MaxValue))] : [];
            return device.Run(exchange.On(command, seed));
        });
    }

    /// <summary>The samples of a probe, which must span the whole exchange.</summary>
    public static float[] Recorded(this Answer answer, ScopeTrace trace)
    {
        Guard.That(
            answer.Call.Function == Probe && answer.Call.Get(Trace) == trace,
            $"no When step has had the scope record {trace.Word()}");
        int replySamples = CardFormat.ReplyBits(CommandOf(answer.Call)) * CardFormat.SamplesPerBit;
        return answer.FiniteSamples(CardFormat.ReplySample + replySamples);
    }

    /// <summary>A NaN would drop out of a maximum, or of a search for a threshold.</summary>
    public static float[] FiniteSamples(this Answer answer, int length)
    {
        float[] samples = answer.RequireLength(length).Real;
        int bad = Array.FindIndex(samples, sample => !float.IsFinite(sample));
        if (bad >= 0)
        {
            throw new WrongAnswerException($"sample {bad} of the device's answer is not a number");
        }

        return samples;
    }

    private sealed record AskedSetUp(CardSetUp SetUp) : IFact
    {
        public static string WhenMissing => "no Given step has set up the card or the reader";
    }
}
