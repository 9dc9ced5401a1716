using MathNet.Numerics;
using TestBench.Drivers.Rigs;
using TestBench.Drivers.Routing;
using TestBench.Engine.Dsp;
using TestBench.Engine.Functions;

namespace TestBench.Tests.Support;

/// <summary>Rigs for driver tests, and a modem that only hands its input on, so that any change is the route's doing.</summary>
internal static class TestRigs
{
    public const double RateHz = 48_000;

    public static FunctionCatalog Wire { get; } = new(new ModemSystem(
        "wire",
        [
            new("wire/bytes", "The same bytes") { Input = StreamType.Bytes, Output = StreamType.Bytes },
            new("wire/iq", "The same signal") { Input = StreamType.Iq(RateHz), Output = StreamType.Iq(RateHz) },
        ],
        () => new PassThrough(),
        []));

    /// <summary>A rig in which the equipment <c>device</c> answers every function.</summary>
    public static string OneDevice(string entry) =>
        $$"""{ "equipment": { "device": {{entry}} }, "functions": { "*": "device" } }""";

    /// <summary>A rig in which the Link board transmits to <c>instrument</c>, or listens to it.</summary>
    public static string Split(string boardAddress, string instrument, bool boardTransmits) => $$"""
        {
          "equipment": {
            "board": { "driver": "link", "address": "{{boardAddress}}", "timeout": 60 },
            "instrument": {{instrument}}
          },
          "functions": {
            "*": { "{{(boardTransmits ? "in" : "out")}}": "board", "{{(boardTransmits ? "out" : "in")}}": "instrument" }
          }
        }
        """;

    public static DeviceUnderTest Open(string rigJson) => new(Rig.Parse(rigJson, Wire));

    public static FunctionCall CallWith(DataStream input)
    {
        var function = Wire.Function(input is ByteStream ? "wire/bytes" : "wire/iq");
        return new FunctionCall(function, function.Bind(), input);
    }

    public static byte[] Pass(this DeviceUnderTest device, byte[] bytes) =>
        ((ByteStream)device.Call(CallWith(new ByteStream(bytes)), CancellationToken.None)).Bytes;

    public static Complex32[] Pass(this DeviceUnderTest device, Complex32[] signal) =>
        ((IqStream)device.Call(CallWith(new IqStream(signal)), CancellationToken.None)).Samples;

    /// <summary>Unit power at +3 kHz, so that a swap of I and Q, or of byte order, shows.</summary>
    public static Complex32[] Tone(int samples = 2400) => Oscillator.Tone(samples, 3000 / RateHz);

    private sealed class PassThrough : IModem
    {
        public DataStream Run(FunctionCall call) => call.Input;
    }
}
