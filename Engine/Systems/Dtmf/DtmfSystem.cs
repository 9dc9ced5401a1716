using System.Text.Json.Nodes;
using TestBench.Engine.Contracts;
using TestBench.Engine.Dsp;
using TestBench.Engine.Functions;
using TestBench.Engine.Text;

namespace TestBench.Engine.Systems.Dtmf;

/// <summary>Whose limits a receiver is held to.</summary>
internal enum Profile
{
    /// <summary>The AT&amp;T column of Q.24, Table A-1.</summary>
    [Word("q24")]
    Q24,

    /// <summary>ES 201 235-3.</summary>
    [Word("etsi")]
    Etsi,

    /// <summary>The data sheet of the MT8870D.</summary>
    [Word("mt8870")]
    Mt8870,
}

internal sealed class DtmfModem : ReferenceModem
{
    public Sender Sender { get; init; } = new();

    public Receiver Receiver { get; init; } = new();
}

/// <summary>A sender and a receiver of dual-tone multifrequency digits.</summary>
internal static class DtmfSystem
{
    public const int SampleRateHz = 8000;

    private const int LeastSampleRateHz = 4000;

    public static readonly Parameter<Profile> Limits = Parameter.Choice<Profile>("profile");

    public static readonly Circumstance ToneLevel = new("level of a tone", "dBm0");
    public static readonly Circumstance Twist = new("twist", "dB");
    public static readonly Circumstance FrequencyError = new("frequency error", "%");

    public static readonly DeviceFunction<DtmfModem> Send = new("dtmf/send", "Digits to audio, at its own pace and level")
    {
        Input = StreamType.Message,
        Output = StreamType.Real(SampleRateHz),
        Contract = new()
        {
            Demands =
            [
                Demand.Where("the twelve digits of a telephone", call => "123456789*0#".All(DigitsOf(call).Contains)),
                Demand.Where("the digits A to D", call => "ABCD".All(DigitsOf(call).Contains)),
            ],
            Freedoms = [Freedom.Latency(), Freedom.Padding(), Freedom.Gain(6), Freedom.WordLength(fullScale: 1, fewestBits: 8)],
            Exemptions =
            [
                new("spur", "Q.23 allows that much distortion"),
                new("glitch-*", "Q.23 allows that much distortion"),
                new("gain-*", "any level that a receiver must take is lawful"),
            ],
            Example = new(Digits("5"), []),
        },
        Handler = (modem, call) => Audio(modem.Sender.Send(DigitsOf(call))),
    };

    public static readonly DeviceFunction<DtmfModem> Receive = new("dtmf/receive", "Audio to the digits in it")
    {
        Input = StreamType.Real(SampleRateHz),
        Output = StreamType.Message,
        Parameters = [Limits],
        Contract = new()
        {
            Demands =
            [
                Demand.Range(ToneLevel, -25, -4).ForEach([.. Limits.Landmarks]),
                Demand.Range(FrequencyError, -1.5, 1.5).ForEach([.. Limits.Landmarks]),
                Demand.Range(Twist, -8, 4).ForEach(Limits.Is(Profile.Q24)),
                Demand.Range(Twist, -6, 6).ForEach(Limits.Is(Profile.Etsi)),
                Demand.Range(Twist, -8, 8).ForEach(Limits.Is(Profile.Mt8870)),
            ],
            Freedoms = [HexCase.IsFreeAt("digits")],
            Example = new(Audio(new Sender().Send("5#")), [], "the digits 5 and # as `send` gives them"),
        },
        Handler = (modem, call) => Digits(modem.Receiver.Receive(AudioOf(call))),
    };

    public static ModemSystem Definition { get; } = new("dtmf", [Send, Receive], () => new DtmfModem(), DtmfFaults.All);

    public static int SamplesIn(double milliseconds) => (int)Math.Round(milliseconds * SampleRateHz / 1000);

    public static RealStream Audio(float[] samples) => new(samples, SampleRateHz);

    public static MessageStream Digits(string digits) => new(new JsonObject { ["digits"] = digits });

    public static string DigitsOf(FunctionCall call) => call.Message["digits"].Text();

    // A recording may have any rate that holds the tones.
    private static float[] AudioOf(FunctionCall call)
    {
        double rateHz = ((RealStream)call.Input).SampleRateHz ?? SampleRateHz;
        if (rateHz < LeastSampleRateHz)
        {
            throw new InputException($"{call}: the audio has {rateHz} samples a second, and needs at least {LeastSampleRateHz}");
        }

        return Resampler.Resample(call.Real, SampleRateHz / rateHz);
    }
}
