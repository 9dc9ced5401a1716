using System.Buffers.Binary;
using TestBench.Drivers.Instruments.Radio;
using TestBench.Drivers.Transports;
using TestBench.Engine.Dsp;

namespace TestBench.Drivers.Simulators.Radio;

/// <summary>An RTL-SDR behind rtl_tcp: a greeting, then 8-bit samples without end, and no reply to any command.</summary>
internal sealed class RtlTcpSimulator(RfChannel air)
{
    private const float Centre = 127.5f;

    // Half a step rms on each axis, which dithers the converter as a real tuner's noise does.
    private const double ConverterNoise = 2 * 0.25 / (Centre * Centre);

    private static readonly TimeSpan CommandPatience = TimeSpan.FromSeconds(5);

    public void Serve(IByteChannel client, CancellationToken stop)
    {
        byte[] greeting = [.. "RTL0"u8, 0, 0, 0, 0, 0, 0, 0, 29];
        BinaryPrimitives.WriteUInt32BigEndian(greeting.AsSpan(4), RtlTcpReceiver.SimulatedTuner);
        client.Write(greeting);
        using var receiver = new SdrFrontEnd(air, ConverterNoise);
        byte[] command = new byte[5];

        // The first samples wait for the first commands, so that a run does not depend on who is scheduled first.
        for (var wait = CommandPatience; ; wait = TimeSpan.Zero)
        {
            while (client.Read(command.AsSpan(0, 1), new Deadline(wait), stop) == 1
                && client.Fill(command.AsSpan(1), CommandPatience, stop))
            {
                Apply(receiver, (RtlCommand)command[0], BinaryPrimitives.ReadUInt32BigEndian(command.AsSpan(1)));
                wait = (RtlCommand)command[0] == RtlCommand.Gain ? TimeSpan.Zero : wait;
            }

            var values = Samples.Interleaved(receiver.NextBlock());
            byte[] bytes = new byte[values.Length];
            for (int i = 0; i < bytes.Length; i++)
            {
                bytes[i] = (byte)((values[i] * Centre) + Centre + 0.5f);
            }

            client.Write(bytes);
        }
    }

    private static void Apply(SdrFrontEnd receiver, RtlCommand command, uint value)
    {
        receiver.TunedHz = command == RtlCommand.Frequency ? value : receiver.TunedHz;
        receiver.RateHz = command == RtlCommand.SampleRate && RtlTcpReceiver.IsValidRate(value) ? value : receiver.RateHz;
        receiver.GainDb = command == RtlCommand.Gain ? (int)value / 10.0 : receiver.GainDb;
    }
}
