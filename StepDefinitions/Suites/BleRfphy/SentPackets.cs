using TestBench.Drivers;
using TestBench.Engine.Bluetooth;
using TestBench.Engine.Dsp;
using TestBench.Engine.Systems.BleRfphy;
using TestBench.Engine.Text;

namespace TestBench.StepDefinitions.Suites.BleRfphy;

/// <summary>The test packets in a capture of the device's transmitter, and how well the rig can measure them.</summary>
internal sealed class SentPackets
{
    // The channel filter's share of the noise that a test-mode route passes, and its edge, both by the bit rate.
    private const double FilterShareOfNoise = 1.3 / 3.5;
    private const double FilterEdge = 0.65;

    private readonly Answer _answer;
    private readonly double _phaseNoiseRadians;

    private SentPackets(Answer answer)
    {
        _answer = answer;
        Test = LeTest.Of(answer.Call.Arguments);
        Capture = Resampler.Resample(answer.Iq, Test.CaptureRateHz / answer.OutputAs<IqStream>().SampleRateHz!.Value);
        var map = new BurstMap(Capture, LeTest.SamplesPerBit);
        Packets = ReadAll([.. map.Bursts()], LeTest.PacketsIn(answer.Call.Message));

        // On a digital route, any noise is the device's own.
        _phaseNoiseRadians = answer.Route.Digital ? 0 : Math.Sqrt(FilterShareOfNoise * map.NoiseToSignal / 2);
    }

    public LeTest Test { get; }

    public Complex32[] Capture { get; }

    public HeardPacket[] Packets { get; }

    /// <summary>For the legend of a plot.</summary>
    public string Name => $"{Test.CarrierMHz} MHz";

    /// <summary>The power in 3 MHz at each sample, in milliwatts.</summary>
    public float[] Envelope => field ??= PacketFigures.Envelope(Capture, Test.CaptureRateHz);

    /// <summary>Of one reading of the discriminator, whose noise rises with frequency up to the filter's edge.</summary>
    public double DeviationUncertaintyKHz => 2 * _phaseNoiseRadians * FilterEdge * Test.BitRateHz / Math.Sqrt(3) / 1e3;

    /// <summary>Of the difference of two mean frequencies, which rests on the phase at four instants.</summary>
    public double DriftUncertaintyKHz =>
        2 * 2 * _phaseNoiseRadians / (Math.Tau * 1e-6 * PacketFigures.CarrierStepMicroseconds) / 1e3;

    public double CarrierUncertaintyKHz => double.Hypot(_answer.Route.FrequencyUncertaintyHz / 1e3, DriftUncertaintyKHz);

    /// <summary>Of a swing of the envelope. Noise moves the amplitude by as much as it moves the phase.</summary>
    public double EnvelopeUncertaintyDb => Decibels.FromAmplitude(1 + (2 * _phaseNoiseRadians / Math.Sqrt(FilterShareOfNoise)));

    /// <summary>Whatever the packets hold.</summary>
    public static SentPackets In(Answer answer)
    {
        Guard.That(answer.Call.Function == BleRfphySystem.Transmit, "this step judges the test packets that the device has sent");
        return answer.Derived(Of);
    }

    /// <summary>For a figure that has a meaning only with one payload.</summary>
    public static SentPackets In(Answer answer, LePayload payload)
    {
        var sent = In(answer);
        Guard.That(sent.Test.Payload == payload, $"this figure is measured on packets with the payload {payload.Word()}");
        byte[] expected = LeTestPacket.Pdu(payload, sent.Test.Octets);
        return sent.Faults(expected).FirstOrDefault() is { } fault ? throw new WrongAnswerException(fault) : sent;
    }

    /// <summary>What is wrong with each packet that differs from the right one.</summary>
    public IEnumerable<string> Faults(byte[] pdu)
    {
        byte[] preamble = LeTestPacket.PreambleBits(Test.Phy);
        foreach (var (index, packet) in Packets.Index())
        {
            int same = packet.Pdu.AsSpan().CommonPrefixLength(pdu);
            if (!packet.PreambleBits.AsSpan().SequenceEqual(preamble) || !HasPowerAtStart(packet))
            {
                yield return $"packet {index + 1} does not begin with the whole preamble";
            }
            else if (same < Math.Min(pdu.Length, packet.Pdu.Length))
            {
                yield return $"in packet {index + 1}, octet {same + 1} after the access address is {packet.Pdu[same]:X2}, "
                    + $"not {pdu[same]:X2}";
            }
            else if (packet.Pdu.Length != pdu.Length)
            {
                yield return $"packet {index + 1} has {packet.Pdu.Length} octets after the access address, not {pdu.Length}";
            }
        }
    }

    private static SentPackets Of(Answer answer) => new(answer);

    // Noise before a late start could give the right bits by chance.
    private bool HasPowerAtStart(HeardPacket packet)
    {
        const double LeastShare = 0.01;
        double PowerOfBit(int bit) => Samples.MeanPower(
            Padding.Slice<Complex32>(Capture, (int)packet.Start + (bit * LeTest.SamplesPerBit), LeTest.SamplesPerBit));
        return PowerOfBit(0) > LeastShare * PowerOfBit(packet.PayloadStart);
    }

    private HeardPacket[] ReadAll(Burst[] bursts, int wanted)
    {
        var reader = new LePacketReader(Test.Phy, LeTest.SamplesPerBit);
        HeardPacket? Read(Burst burst) => reader.Read(Capture, burst) ?? (burst.IsAtEdge ? null : throw new WrongAnswerException(
            $"the burst at {1e6 * burst.Start / Test.CaptureRateHz:0} µs is no whole test packet of the {Test.Phy.Word()} PHY: "
            + "it lacks the access address, or is shorter than its header says"));

        // A packet at an end of the capture may have lost its ramp, so it is taken only if it is needed.
        Burst[] inner = Array.FindAll(bursts, burst => !burst.IsAtEdge);
        HeardPacket[] packets = [.. (inner.Length >= wanted ? inner : bursts).Select(Read).OfType<HeardPacket>()];
        return packets.Length >= wanted
            ? packets
            : throw new WrongAnswerException($"{packets.Length} test packets were found at {Name}, where {wanted} were due");
    }
}
