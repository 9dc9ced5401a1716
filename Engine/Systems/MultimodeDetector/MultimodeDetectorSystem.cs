using System.Text.Json.Nodes;
using MathNet.Numerics;
using TestBench.Engine.Functions;

namespace TestBench.Engine.Systems.MultimodeDetector;

/// <summary>What the whole detector answers with.</summary>
internal enum DetectorOutput
{
    Bits,
    Symbols,

    /// <summary>The AGC's gain in each segment, and whether it was dropped.</summary>
    Segments,
}

/// <summary>
/// The device functions of multimode-detector: one software detector for several modulations, rates and carriers.
/// </summary>
internal static class MultimodeDetectorSystem
{
    public static readonly Parameter<double> CarrierHz = Parameter.Real("f", 80_300, 4000, 252_000);
    public static readonly Parameter<int> Factor = Parameter.Integer("n", 1, 1, 32);
    public static readonly Parameter<InterpolationMethod> Method = Parameter.Choice<InterpolationMethod>("method");
    public static readonly Parameter<double> Amplitude = Parameter.Real("BL", 2, 0, 1000);
    public static readonly Parameter<double> PhaseRadians = Parameter.Real("phase", 0, -1000, 1000);
    public static readonly Parameter<int> Shift = Parameter.Integer("shift", 0, 0, 100_000);
    public static readonly Parameter<DecimationMethod> Decimation = Parameter.Choice<DecimationMethod>("decimation");
    public static readonly Parameter<int> BlockLength = Parameter.Integer("M", 4, 1, 256);
    public static readonly Parameter<SmoothingMethod> Smoothing = Parameter.Choice<SmoothingMethod>("smoothing");
    public static readonly Parameter<JsonNode> Weights = Parameter.Json("weights", "[]", "a JSON list of M numbers");
    public static readonly Parameter<JsonNode> Training = Parameter.Json("training", "[]", "a JSON list of [I, Q]");
    public static readonly Parameter<bool> Auto = Parameter.Flag("auto", false);
    public static readonly Parameter<int> FrameCount = Parameter.Integer("frames", null, 1, 100_000);
    public static readonly Parameter<DetectorOutput> OutputKind = Parameter.Choice<DetectorOutput>("output");

    public static readonly Parameter<JsonNode> Schedule =
        Parameter.Json("schedule", "[]", "a JSON list of {modulation, B, f}, which repeats; empty for in-band headers");

    public static readonly DeviceFunction<MultimodeDetectorModem> Interpolate = new(
        "multimode-detector/interpolate", "Raises the sample rate n times")
    {
        Input = StreamType.Real(Mode.SampleRateHz),
        Output = StreamType.Real(),
        Parameters = [Factor, Method],
        Contract = MultimodeDetectorContracts.OfInterpolate,
        Handler = (modem, call) =>
            new RealStream(modem.Detector.Demodulator.Interpolator.Run(call.Real, call.Get(Factor), call.Get(Method))),
    };

    public static readonly DeviceFunction<MultimodeDetectorModem> Demodulate = new(
        "multimode-detector/quad-demod", "Interpolates, mixes to baseband and decimates")
    {
        Input = StreamType.Real(Mode.SampleRateHz),
        Output = StreamType.Iq(Mode.SampleRateHz),
        Parameters = [CarrierHz, Amplitude, PhaseRadians, Shift, Factor, Method, Decimation],
        Contract = MultimodeDetectorContracts.OfDemodulate,
        Handler = (modem, call) =>
        {
            var local = new LocalOscillator(
                call.Get(CarrierHz), call.Get(Factor), call.Get(Shift), call.Get(PhaseRadians), call.Get(Amplitude));
            return new IqStream(modem.Detector.Demodulator.Run(call.Real, local, call.Get(Method), call.Get(Decimation)));
        },
    };

    public static readonly DeviceFunction<MultimodeDetectorModem> Smooth = new(
        "multimode-detector/smooth", "One output for each block of M samples")
    {
        Input = StreamType.Iq(),
        Output = StreamType.Iq(),
        Parameters = [BlockLength, Smoothing, Weights, Training],
        Contract = MultimodeDetectorContracts.OfSmooth,
        Handler = (_, call) => new IqStream(call.Get(Smoothing) switch
        {
            SmoothingMethod.Extract => Smoother.Extract(call.Iq, call.Get(BlockLength)),
            SmoothingMethod.Mean => Smoother.Mean(call.Iq, call.Get(BlockLength)),
            SmoothingMethod.Weighted => Smoother.Weighted(call.Iq, ReadWeights(call.Read(Weights), call.Get(BlockLength))),
            _ => Smoother.Adaptive(call.Iq, call.Get(BlockLength), ReadPoints(call.Read(Training))),
        }),
    };

    public static readonly DeviceFunction<MultimodeDetectorModem> Sync = new(
        "multimode-detector/sync", "A bare carrier to the oscillator's f, n and shift")
    {
        Input = StreamType.Real(Mode.SampleRateHz),
        Output = StreamType.Message,
        Parameters = [CarrierHz, Factor, Auto],
        Contract = MultimodeDetectorContracts.OfSync,
        Handler = (modem, call) =>
        {
            var local = modem.Synchroniser.Run(call.Real, call.Get(CarrierHz), call.Get(Auto) ? null : call.Get(Factor));
            return new MessageStream(new JsonObject { ["f"] = local.FrequencyHz, ["n"] = local.Factor, ["shift"] = local.Shift });
        },
    };

    public static readonly DeviceFunction<MultimodeDetectorModem> Control = new(
        "multimode-detector/control", "A mode or service to the detector's variables")
    {
        Input = StreamType.Message,
        Output = StreamType.Message,
        Contract = MultimodeDetectorContracts.OfControl,
        Handler = (_, call) => new MessageStream(MultimodeDetectorModem.Control(call.Message)),
    };

    public static readonly DeviceFunction<MultimodeDetectorModem> Detect = new(
        "multimode-detector/detect", "Segments in changing modes to their bits, symbols or status")
    {
        Input = StreamType.Real(Mode.SampleRateHz),
        Output = StreamType.Bits,
        OutputFor = arguments => arguments.Get(OutputKind) switch
        {
            DetectorOutput.Bits => StreamType.Bits,
            DetectorOutput.Symbols => StreamType.Iq(),
            _ => StreamType.Message,
        },
        Parameters = [Schedule, CarrierHz, FrameCount, OutputKind],
        Contract = MultimodeDetectorContracts.OfDetect,
        Handler = (modem, call) =>
        {
            var segments = modem.Detect(call.Real, call.Read(Schedule), call.Get(CarrierHz), call.Get(FrameCount));
            return AsOutput(segments, call.Get(OutputKind));
        },
    };

    public static ModemSystem Definition { get; } = new(
        "multimode-detector",
        [Interpolate, Demodulate, Smooth, Sync, Control, Detect],
        () => new MultimodeDetectorModem(),
        MultimodeDetectorFaults.All);

    private static float[] ReadWeights(Message list, int length)
    {
        float[] weights = list.Samples();
        if (weights.Length != length)
        {
            throw list.Mismatch($"a list of M = {length} numbers");
        }

        return weights;
    }

    private static Complex32[] ReadPoints(Message list) =>
        Array.ConvertAll(list.Items(), point => new Complex32((float)point[0].Number(), (float)point[1].Number()));

    private static DataStream AsOutput(Detection?[] segments, DetectorOutput output) => output switch
    {
        DetectorOutput.Bits => new BitStream([.. segments.OfType<Detection>().SelectMany(segment => segment.Bits)]),
        DetectorOutput.Symbols => new IqStream([.. segments.OfType<Detection>().SelectMany(segment => segment.Symbols)]),
        _ => new MessageStream(Message.List(segments.Select(StatusOf))),
    };

    private static JsonObject StatusOf(Detection? segment) =>
        new() { ["gain"] = segment?.AgcGain, ["dropped"] = segment is null };
}
