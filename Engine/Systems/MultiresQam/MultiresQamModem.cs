using System.Text.Json.Nodes;
using MathNet.Numerics;
using TestBench.Engine.Functions;

namespace TestBench.Engine.Systems.MultiresQam;

/// <summary>The reference modem of EP 0 562 875 B1, wired from its blocks. The properties are those blocks.</summary>
internal sealed class MultiresQamModem : ReferenceModem
{
    public Payload Payload { get; init; } = new();

    public PictureLayers Picture { get; init; } = new();

    public FrameReader Reader { get; init; } = new();

    public DataStream Transmit(byte[] bytes, FrameProfile profile, Layer[] layout, FrameMode mode)
    {
        int frameBytes = layout.Sum(layer => layer.Bytes);
        if (bytes.Length == 0 || bytes.Length % frameBytes != 0)
        {
            throw new InputException($"{bytes.Length} bytes are not one or more frames of {frameBytes} bytes");
        }

        bool isOfdm = profile == FrameProfile.Ofdm;
        if (isOfdm && mode.SlotInterval != 0)
        {
            throw new InputException("the ofdm profile has no sync slots, so IT must be 0");
        }

        var header = FrameHeader.For(layout, mode);
        List<Complex32> signal = [];
        foreach (byte[] frame in bytes.Chunk(frameBytes))
        {
            var payload = Payload.Map(frame, layout, header);
            signal.AddRange(isOfdm ? MultiCarrier.Frame(header, payload) : SingleCarrier.Frame(header, payload));
        }

        return profile == FrameProfile.Tape ? new RealStream(Tape.Record([.. signal])) : new IqStream([.. signal]);
    }

    /// <param name="carrier">For a single carrier. The other profiles have their own means.</param>
    public JsonObject Receive(DataStream signal, FrameProfile profile, Layer[] layout, CarrierSource carrier)
    {
        var frames = profile switch
        {
            FrameProfile.Ofdm => MultiCarrier.Receive(((IqStream)signal).Samples),
            FrameProfile.Tape => SingleCarrier.Receive(Tape.Play(((RealStream)signal).Samples), CarrierSource.Pilot),
            _ => SingleCarrier.Receive(((IqStream)signal).Samples, carrier),
        };
        return Reader.Report([.. frames], layout, Payload);
    }
}
