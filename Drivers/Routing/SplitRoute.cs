using TestBench.Drivers.Instruments;
using TestBench.Drivers.Instruments.Audio;
using TestBench.Drivers.Instruments.Radio;
using TestBench.Drivers.Instruments.Scpi;
using TestBench.Drivers.Rigs;
using TestBench.Engine.Functions;

namespace TestBench.Drivers.Routing;

/// <summary>A function whose input goes in by one piece of equipment and whose output comes back by another.</summary>
internal sealed class SplitRoute(Berth input, Berth output)
{
    /// <summary>Throws unless the two can play these parts at all.</summary>
    public static void Check(RigValue binding, Equipment input, Equipment output)
    {
        if (input.Prototype is not (IRadioTransmitter or ISignalSource { Levels: not null }))
        {
            throw binding.Required("in").Error(input.Prototype is ISignalSource
                ? $"to transmit, '{input.Name}' needs 'txGain', 'txFullScale' and 'maxLevel'"
                : $"'{input.Name}' cannot take the input of a split route; "
                    + "use link, serial, process, audio, kiss, dtmf-console, scpi-generator or soapy");
        }

        if (output.Prototype is not (IRadioReceiver or ISignalCapture or ScpiAnalyzer))
        {
            throw binding.Required("out").Error(
                $"'{output.Name}' cannot return the output of a split route; "
                + "use link, serial, audio, kiss, dtmf-console, dtmf-pins, rtl-tcp, soapy or scpi-analyzer");
        }
    }

    /// <summary>The route through some equipment. Independent uncertainties add in quadrature.</summary>
    public static Route Describe(Berth input, Berth output)
    {
        Berth[] berths = [input, output];
        RfPath[] paths =
            [.. berths.Select(berth => berth.Instrument).OfType<IRfInstrument>().Select(instrument => instrument.Path)];
        var cards = berths.Select(berth => berth.Instrument).OfType<SoundCard>().Select(card => card.Settings).ToList();
        double? carrierHz = paths.LastOrDefault()?.CarrierHz;
        Condition[] carrier = carrierHz is null ? [] : [Condition.Carrier(carrierHz.Value)];
        return new Route(
            string.Join(" → ", berths.Select(berth => berth.Equipment.Name)),
            berths.Any(berth => berth.Equipment.Simulated), Digital: false)
        {
            CarrierHz = carrierHz,
            UnitLevelDbm = (input.Instrument as ISignalSource)?.Levels?.UnitLevelDbm,
            Conditions = [.. carrier, .. ConditionsOf(input, transmits: true), .. ConditionsOf(output, transmits: false)],
            ReferenceUncertaintyPpm = InQuadrature(
                [.. paths.Select(path => path.ReferenceUncertaintyPpm), .. cards.Select(card => card.ReferenceUncertaintyPpm)]),
            LevelUncertaintyDb = InQuadrature(
                [.. paths.Select(path => path.LevelUncertaintyDb), .. cards.Select(card => card.LevelUncertaintyDb)]),
        };
    }

    public DataStream Call(FunctionCall call, CancellationToken cancel)
    {
        if (output.Instrument is not (IRadioReceiver or ISignalCapture))
        {
            throw new NotTestedException(
                $"{output.Equipment.Name} gives spectra, and this scenario needs the samples of {call.Function.Name}");
        }

        if (input.Instrument is ICuedTransmitter cued && cued.CueOf(call) is { } cue)
        {
            var card = output.Instrument as SoundCard
                ?? throw new NotTestedException($"{call.Function.Name} needs a sound card that plays and records");
            input.Use(() => cued.MakeReady(call, cancel), cancel);
            var atCue = Prepare(call, cancel);
            return output.Use(() => card.Converse(call, cue, atCue, cancel), cancel);
        }

        double? rateHz = output.Instrument is ISignalCapture ? RateOnAir(call.OutputType, call, "output") : null;
        var send = Prepare(call, cancel);
        return output.Use(
            () =>
            {
                if (output.Instrument is not ISignalCapture sdr)
                {
                    return ((IRadioReceiver)output.Instrument).Receive(call, send, cancel);
                }

                using var stream = sdr.StartReceiving(cancel);
                return new BurstCapture(stream, sdr.Capture, sdr.Path.CarrierHz!.Value).Run(send, rateHz!.Value, cancel);
            },
            cancel);
    }

    /// <summary>Makes the input side ready. The action puts the signal on the air, and returns when it is over.</summary>
    public Action<CancellationToken> Prepare(FunctionCall call, CancellationToken cancel)
    {
        Action<CancellationToken> send;
        if (input.Instrument is ISignalSource source)
        {
            RateOnAir(new StreamType(call.Input.Kind, (call.Input as IqStream)?.SampleRateHz), call, "input");
            send = input.Use(() => source.Load((IqStream)call.Input, cancel), cancel);
        }
        else
        {
            input.Identify(cancel);
            send = stop => ((IRadioTransmitter)input.Instrument).Transmit(call, stop);
        }

        return stop => input.Use(() => send(stop), stop);
    }

    private static double InQuadrature(double[] parts) => Math.Sqrt(parts.Sum(part => part * part));

    private static IEnumerable<Condition> ConditionsOf(Berth berth, bool transmits)
    {
        if (berth.Instrument is SoundCard card)
        {
            return card.Settings.Conditions(berth.Equipment.Name, plays: transmits);
        }

        if (berth.Instrument is not IRfInstrument instrument)
        {
            return [];
        }

        var conditions = instrument.Conditions(transmits).Prepend(new Condition("loss", $"{instrument.Path.LossDb} dB"));
        return conditions.Select(condition => condition with { Name = $"{berth.Equipment.Name} {condition.Name}" });
    }

    private static double RateOnAir(StreamType type, FunctionCall call, string side) =>
        type is { Kind: StreamKind.Iq, SampleRateHz: { } rateHz }
        ? rateHz
        : throw new NotTestedException($"the {side} of {call.Function.Name} cannot go over the air: it is "
            + (type.Kind == StreamKind.Iq
                ? "one point a symbol, with no sample rate"
                : $"{type.Kind.Describe()}, not IQ samples"));
}
