using System.Text.Json.Nodes;
using TestBench.Drivers;
using TestBench.Engine.Systems.ContactlessCard;

namespace TestBench.StepDefinitions.Suites.ContactlessCard;

/// <summary>The set-up that a scenario has asked for so far, and exchanges under it.</summary>
internal sealed class CardFixture(Bench bench)
{
    public CardSetUp SetUp { get; set; } = CardSetUp.Default;

    public static MessageStream MessageOf(byte[] command) => new(new JsonObject { ["command"] = Convert.ToHexString(command) });

    public static byte[] Command(byte operation, int address, int operand) => address <= 255 && operand <= 255
        ? [operation, (byte)address, (byte)operand]
        : throw new InputException("an address and a count are each at most 255");

    /// <summary>
    /// Configures first, every time, so that nothing depends on what an earlier scenario left in a real reader.
    /// </summary>
    public void Exchange(string function, string settings, byte[] command)
    {
        var (setUp, configure) = (SetUp, bench.Function("contactless-card/configure"));
        var exchange = bench.Function($"contactless-card/{function}", settings);
        bench.Do(trial =>
        {
            bench.CallDevice(trial, configure.With(setUp.ToMessage()));
            if (!trial.Answer["ok"].Flag())
            {
                throw new WrongAnswerException("the device does not accept the set-up");
            }

            var call = exchange.With(MessageOf(command));
            bool noisy = function == "transact" && call.Arguments.Flag("noise");
            bench.CallDevice(trial, noisy ? call.With("seed", $"{trial.Random.Next(int.MaxValue)}") : call);
        });
    }

    /// <summary>The trace of the last probe, which must span the whole exchange.</summary>
    public float[] Trace(string name)
    {
        var call = bench.Trial.LastCall;
        if (call.Function.ShortName != "probe" || call.Arguments.Text("trace") != name)
        {
            throw new InputException($"no When step has had the scope record {name}");
        }

        int replySamples = CardFormat.ReplyBits(call.Message["command"].Bytes()) * CardFormat.SamplesPerBit;
        bench.Record.RequireLength(bench.Trial.Output, CardFormat.ReplySample + replySamples);
        return Finite(bench.Trial.OutputReal);
    }

    // A NaN would drop out of a maximum, or of a search for a threshold.
    public static float[] Finite(float[] samples) =>
        Array.FindIndex(samples, sample => !float.IsFinite(sample)) is >= 0 and var at
        ? throw new WrongAnswerException($"sample {at} of the device's answer is not a number")
        : samples;
}
