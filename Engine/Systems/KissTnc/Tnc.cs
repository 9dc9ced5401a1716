using TestBench.Engine.Coding;
using TestBench.Engine.Dsp;
using TestBench.Engine.Functions;
using TestBench.Engine.Statistics;

namespace TestBench.Engine.Systems.KissTnc;

/// <summary>A KISS TNC with one port. Each call finds it as after a reset.</summary>
internal class Tnc : ReferenceModem
{
    private const int TailFlags = 3;
    private const double CarrierPower = 1e-5;
    private const int TickSamples = (int)(HostRequest.TickS * KissTncSystem.SampleRateHz);

    public Modulator Modulator { get; init; } = new();

    public Receiver Receiver { get; init; } = new();

    public float[] Transmit(byte[] kiss, int baud) => Send(Understand(kiss), baud);

    /// <summary>The p-persistent channel access of KISS section 6. The answer begins when what it hears does.</summary>
    public float[] Access(float[] heard, byte[] kiss, int baud)
    {
        var request = Understand(kiss);
        var dice = new SeededRandom((long)Crc.Crc32.OfBytes(kiss));
        int now = (int)(KissTncSystem.HostWritesAtS * KissTncSystem.SampleRateHz);
        while (!request.IsFullDuplex)
        {
            bool isBusy = Samples.MeanPower(Padding.Slice<float>(heard, now - TickSamples, TickSamples)) > CarrierPower;
            if (!isBusy && dice.Next(256) <= request.Persistence)
            {
                break;
            }

            now += TickSamples * (isBusy ? 1 : request.SlotTicks);
            InputLimits.CheckElements(now);
        }

        float[] burst = Send(request, baud);
        return Padding.Slice<float>(burst, -now, now + burst.Length);
    }

    protected virtual HostRequest Understand(byte[] kiss) => HostRequest.Parse(kiss);

    protected virtual byte[] BodyOf(byte[] frame) => Hdlc.Body(frame);

    protected virtual float[] Send(HostRequest request, int baud)
    {
        if (request.Frames.Count == 0)
        {
            return [];
        }

        // The descrambler at the far end needs 17 bits, so even the shortest delay is a few flags.
        int flags = Math.Max(4, (int)Math.Ceiling(request.TxDelayTicks * HostRequest.TickS * baud / Hdlc.FlagBits));
        var frames = request.Frames.SelectMany<byte[], byte>(frame => [.. BodyOf(frame), .. Hdlc.Flag]);
        byte[] bits = [.. Hdlc.Flags(flags), .. frames, .. Hdlc.Flags(TailFlags)];
        InputLimits.CheckElements((double)bits.Length * KissTncSystem.SampleRateHz / baud);
        return Modulator.Modulate(bits, baud);
    }
}
