using System.Text.Json.Nodes;
using TestBench.Drivers;
using TestBench.Engine.Systems.ContactlessCard;
using TestBench.Engine.Text;
using static TestBench.Engine.Systems.ContactlessCard.ContactlessCardSystem;

namespace TestBench.StepDefinitions.Suites.ContactlessCard;

/// <summary>The set-up that a scenario has asked for so far, and exchanges under it.</summary>
internal static class CardFixture
{
    public const string Hex = "((?:[0-9A-F]{2} ?)+)";
    public const string Silence = "no-reply";

    public static CardSetUp SetUpInUse(Bench bench) => bench.FindSetUp<AskedSetUp>()?.SetUp ?? CardSetUp.Default;

    public static void ChangeSetUp(Bench bench, Func<CardSetUp, CardSetUp> change)
    {
        bench.SetUp(new AskedSetUp(change(SetUpInUse(bench))));
        bench.Plan.StatesCondition();
    }

    public static byte[] ParseHex(string hex) => Convert.FromHexString(hex.Replace(" ", "", StringComparison.Ordinal));

    public static BoundFunction ReceiverFor(Bench bench, CardSetUp setUp) =>
        bench.Bind(ReaderRx, [.. SettingsOf(setUp.Reader), Field.Is(setUp.Field)]);

    /// <summary>The data of the reply that <c>transact</c> reports; null for silence.</summary>
    public static byte[]? ReplyData(this Answer answer) =>
        answer.Message["status"].OneOf("ok", Silence) == "ok" ? answer.Message["data"].Bytes() : null;

    public static MessageStream Command(byte operation, int address, int operand)
    {
        Guard.That(address <= byte.MaxValue && operand <= byte.MaxValue, "an address and a count are each at most 255");
        return new MessageStream(new JsonObject { ["command"] = Convert.ToHexString([operation, (byte)address, (byte)operand]) });
    }

    public static void Exchange(Bench bench, BoundFunction exchange, MessageStream command)
    {
        bool isNoisy = exchange.Function == Transact && exchange.Get(Noise);
        AfterConfiguring(bench, (trial, device) =>
        {
            Setting[] seed = isNoisy ? [NoiseSeed.Is(trial.Random.Next(int.MaxValue))] : [];
            return device.Run(exchange.On(command, seed));
        });
    }

    /// <summary>Configures first, every time, so nothing depends on what an earlier scenario left in a real reader.</summary>
    public static void AfterConfiguring(Bench bench, Func<Trial, Device, Answer> exchanges)
    {
        var setUp = SetUpInUse(bench);
        var configure = bench.Bind(Configure);
        bench.Query((trial, device) =>
        {
            var call = configure.On(setUp.ToMessage());
            if (!device.Run(call).Message["ok"].Flag())
            {
                throw new WrongAnswerException("the device does not accept the set-up");
            }

            return exchanges(trial, device).With(new Configured(setUp, call));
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

/// <summary>The set-up under which an exchange took place, and the call that made it.</summary>
internal sealed record Configured(CardSetUp SetUp, FunctionCall Call) : IFact
{
    public static string WhenMissing => "no When step has had the reader exchange a frame with the card";
}
