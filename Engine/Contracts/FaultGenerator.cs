using System.Text.Json;
using System.Text.Json.Nodes;
using MathNet.Numerics;
using TestBench.Engine.Dsp;
using TestBench.Engine.Functions;

namespace TestBench.Engine.Contracts;

/// <summary>Makes the faults that firmware, HDL and analogue hardware commonly have, for one function.</summary>
internal sealed class FaultGenerator(DeviceFunction function, Contract contract)
{
    public const string FieldPrefix = "wrong:";

    private const double SpurDb = -20;
    private const double SpurCyclesPerSample = 0.41;
    private const double GainErrorDb = 2;
    private const double GlitchOverRms = 2;

    // A reset in the middle of a block may leave an input that the device refuses, so the next places are tried.
    private const int PlacesTried = 64;

    private static readonly int[] CounterWraps = [1 << 8, 1 << 12, 1 << 16];

    /// <param name="answerFields">The places in its answers that scenarios have seen.</param>
    public IEnumerable<GeneratedFault> All(IEnumerable<string> answerFields)
    {
        GeneratedFault[] faults =
        [
            .. function.Parameters.SelectMany(OfParameter),
            .. contract.Demands.Select(demand => demand.Field).OfType<FieldRange>().Distinct().SelectMany(OfField),
            .. CounterWraps.Select(Glitch), .. CounterWraps.Select(Reset), KeptState(),
            .. OfWaveform(),
            .. answerFields.Select(WrongField),
        ];
        return faults.Where(fault => !contract.IsExempt(fault.Name));
    }

    private static bool IsStream(FunctionUse use) => !use.OutputKinds.Contains(StreamKind.Message);

    private static JsonNode Spoilt(JsonNode value)
    {
        if (value.GetValueKind() == JsonValueKind.Number)
        {
            double number = MessagePaths.NumberOf(value);
            double step = double.IsInteger(number) ? Math.Ceiling(Math.Abs(number) / 4) : Math.Abs(number) / 4;
            return number + Math.Max(step, 1);
        }

        if (value.GetValueKind() != JsonValueKind.String)
        {
            return !value.GetValue<bool>();
        }

        // In bits and in hexadecimal, the text stays well-formed.
        char[] letters = [.. value.GetValue<string>().DefaultIfEmpty('1')];
        letters[letters.Length / 2] = letters[letters.Length / 2] == '0' ? '1' : '0';
        return new string(letters);
    }

    private static DataStream Glitched(DataStream good, int position)
    {
        if (position >= good.Length)
        {
            return good;
        }

        float spike = (float)(GlitchOverRms * good.Rms());
        return good switch
        {
            BitStream s => new BitStream([.. s.Bits.Select((bit, n) => n == position ? (byte)(bit ^ 1) : bit)]),
            SymbolStream s => new SymbolStream([.. s.Symbols.Select((symbol, n) => n == position ? symbol ^ 1 : symbol)]),
            ByteStream s => new ByteStream([.. s.Bytes.Select((value, n) => n == position ? (byte)(value ^ 1) : value)]),
            _ => good.Mapped((sample, n) => n == position ? sample + spike : sample),
        };
    }

    // Null if the device refuses the call.
    private static DataStream? TryRun(IModem device, Func<FunctionCall> call)
    {
        try
        {
            return device.Run(call());
        }
        catch (InputException)
        {
            return null;
        }
    }

    private IEnumerable<GeneratedFault> OfParameter(Parameter parameter)
    {
        var required = contract.Required(parameter);
        if (required.Length < 2)
        {
            yield break;
        }

        var usual = parameter.Default ?? required[0];
        bool HasOtherValue(FunctionUse use) =>
            use.Settings.Any(setting => setting.Split('=')[0] == parameter.Name && setting != $"{usual}");

        yield return Misreading(
            $"ignores-{parameter.Name}", $"Always works with {usual}", HasOtherValue, call => call.With(usual));

        foreach (var (index, value) in required.Index())
        {
            // A choice is taken for the next one. The end of a range is taken for a value within it.
            var taken = parameter.IsChoice ? required[(index + 1) % required.Length] : parameter.Inside(value, required);
            if (taken is not null && $"{taken}" != $"{value}")
            {
                yield return Misreading(
                    $"mishandles-{value}", $"Takes {value} for {taken}", use => use.Settings.Contains($"{value}"),
                    call => call.Arguments.Holds(value) ? call.With(taken) : call);
            }
        }
    }

    private IEnumerable<GeneratedFault> OfField(FieldRange range)
    {
        double quarter = (range.Max - range.Min) / 4;
        quarter = double.IsInteger(range.Min) && double.IsInteger(range.Max) ? Math.Ceiling(quarter) : quarter;
        GeneratedFault Cut(string end, double min, double max)
        {
            void Clamp(JsonNode[] values)
            {
                foreach (var value in values.Where(value => value.GetValueKind() == JsonValueKind.Number))
                {
                    value.ReplaceWith(Math.Clamp(MessagePaths.NumberOf(value), min, max));
                }
            }

            return Misreading(
                $"cuts-{end}:{range.Path}", $"Takes no {range.Path} from the {end} quarter of its range", _ => true,
                call => call.On(MessagePaths.Changed(call.Input, range.Path, Clamp)));
        }

        yield return Cut("lowest", range.Min + quarter, double.MaxValue);
        yield return Cut("highest", double.MinValue, range.Max - quarter);
    }

    private GeneratedFault Glitch(int position) => Spoiling(
        $"glitch-{position}", $"Gets value {position} of its answer wrong", use => IsStream(use) && use.LongestOutput > position,
        (_, good) => Glitched(good, position));

    private GeneratedFault Reset(int position)
    {
        DataStream Run(IModem device, FunctionCall call)
        {
            var good = device.Run(call);
            int last = Math.Min(position + PlacesTried, call.Input.Length);
            var rest = Enumerable.Range(position, Math.Max(0, last - position))
                .Select(start => TryRun(device, () => call.On(call.Input.From(start))))
                .FirstOrDefault(answer => answer is not null);
            return rest is null || rest.Length > good.Length ? good : good.Slice(0, good.Length - rest.Length).Then(rest);
        }

        return Fault(
            $"reset-{position}", $"Starts afresh after {position} values of its input",
            use => IsStream(use) && use.LongestInput > position, () => Run);
    }

    private GeneratedFault KeptState()
    {
        static Func<IModem, FunctionCall, DataStream> NewDevice()
        {
            DataStream? earlier = null;
            return (device, call) =>
            {
                var good = device.Run(call);
                bool goesOn = earlier?.Kind == call.Input.Kind && call.Input is not MessageStream && good is not MessageStream;
                var both = goesOn ? TryRun(device, () => call.On(earlier!.Then(call.Input))) : null;
                earlier = call.Input;
                return both is null || both.Length < good.Length ? good : both.From(both.Length - good.Length);
            };
        }

        return Fault("kept-state", "Goes on from where the last call ended", use => IsStream(use) && use.Calls > 1, NewDevice);
    }

    private IEnumerable<GeneratedFault> OfWaveform()
    {
        static bool HasSamples(FunctionUse use) => use.OutputKinds.Any(kind => kind.IsSamples());
        static DataStream WithSpur(FunctionCall call, DataStream good)
        {
            float amplitude = (float)(good.Rms() * Decibels.ToAmplitude(SpurDb) * (good is RealStream ? Math.Sqrt(2) : 1));
            return good.Mapped((sample, n) => sample + (amplitude * Phase.Phasor(Math.Tau * SpurCyclesPerSample * n)));
        }

        DataStream WithGain(FunctionCall call, DataStream good, int sign)
        {
            double freeDb = contract.FreedomsIn(call).Where(each => each.Kind == FreedomKind.Gain).Sum(each => each.Most);
            float gain = double.IsFinite(freeDb) ? (float)Decibels.ToAmplitude(sign * (freeDb + GainErrorDb)) : 1;
            return good.Mapped((sample, _) => sample * gain);
        }

        yield return Spoiling("spur", $"Has a spur {-SpurDb} dB below its signal", HasSamples, WithSpur);
        yield return Spoiling("gain-high", $"Is {GainErrorDb} dB too loud", HasSamples, (call, good) => WithGain(call, good, +1));
        yield return Spoiling("gain-low", $"Is {GainErrorDb} dB too quiet", HasSamples, (call, good) => WithGain(call, good, -1));
        yield return Spoiling(
            "nan", "Ends with a sample that is no number", HasSamples,
            (_, good) => good.Mapped((sample, n) => n == good.Length - 1 ? Complex32.NaN : sample));
    }

    private GeneratedFault WrongField(string path)
    {
        static void SpoilOne(JsonNode[] nodes)
        {
            JsonNode[] values = [.. nodes.OfType<JsonValue>()];
            values.ElementAtOrDefault(values.Length * 2 / 3)?.ReplaceWith(Spoilt(values[values.Length * 2 / 3]));
        }

        return Spoiling(
            FieldPrefix + path, $"Gets one {path} of each answer wrong", use => use.AnswerFields.Contains(path),
            (_, good) => MessagePaths.Changed(good, path, SpoilOne));
    }

    // A device that cannot work in the mode that it has mistaken the call for gives no answer.
    private GeneratedFault Misreading(
        string name, string description, Func<FunctionUse, bool> concerns, Func<FunctionCall, FunctionCall> misread)
    {
        DataStream Run(IModem device, FunctionCall call)
        {
            var answer = TryRun(device, () => misread(call));
            return answer?.Kind == call.OutputType.Kind ? answer : StreamEdits.Empty(call.OutputType.Kind);
        }

        return Fault(name, description, concerns, () => Run);
    }

    private GeneratedFault Spoiling(
        string name, string description, Func<FunctionUse, bool> concerns, Func<FunctionCall, DataStream, DataStream> spoil) =>
        new(function, name, description, concerns, device => device.ChangingAnswers(function, spoil));

    private GeneratedFault Fault(
        string name, string description, Func<FunctionUse, bool> concerns, Func<Func<IModem, FunctionCall, DataStream>> create) =>
        new(function, name, description, concerns, device => device.Replacing(function, create()));
}
