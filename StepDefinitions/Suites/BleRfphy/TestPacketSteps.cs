using System.Text.Json.Nodes;
using MathNet.Numerics.Statistics;
using TestBench.Engine.Bluetooth;
using TestBench.Engine.Systems.BleRfphy;
using TestBench.Engine.Text;

namespace TestBench.StepDefinitions.Suites.BleRfphy;

/// <summary>Has the device send test packets, and judges their content and timing.</summary>
[Binding]
[Scope(Tag = "ble-rfphy")]
internal sealed class TestPacketSteps(Bench bench)
{
    private const string Payload = "(PRBS9|11110000|10101010)";

    [Given($"the (1M|2M) PHY on channel {Number}")]
    public void Tune(string phy, int channel) =>
        bench.Set(LeTest.PhyParameter.Read(phy), LeTest.ChannelParameter.Is(channel));

    [When($"the device sends {Number} of its longest test packets with the payload {Payload}")]
    public void SendLongest(int packets, string payload) => Send(packets, payload, octets: null);

    [When($"the device sends {Number} test packets with {Number} octets of {Payload}")]
    public void SendOfLength(int packets, int octets, string payload) => Send(packets, payload, octets);

    [Then("each has the preamble, the access address, and the type, length, payload and CRC of that test packet")]
    public void AreRight() => JudgeContent(test => LeTestPacket.Pdu(test.Payload, test.Octets));

    [Then($"each has the preamble, the access address, and then the octets of the golden vector {Quoted}")]
    public void EqualGolden(string name)
    {
        byte[] pdu = ((ByteStream)bench.Golden(name).Stream(StreamKind.Bytes)).Bytes;
        JudgeContent(_ => pdu);
    }

    [Then($"the time from one to the next differs from the test packet interval by {Bounds} µs")]
    public void Interval(Limit limit) => bench.Judge.Worst("error of the packet interval", "µs", limit, trial =>
    {
        var sent = SentPackets.In(trial.Answer);
        Guard.That(sent.Packets.Length > 1, "an interval takes at least two packets");
        double samples = sent.Packets.Zip(sent.Packets.Skip(1), (one, next) => next.Start - one.Start).Median();
        double errorMicroseconds = (1e6 * samples / sent.Test.CaptureRateHz) - sent.Test.IntervalMicroseconds;
        double clockMicroseconds = 1e-6 * trial.Answer.Route.ReferenceUncertaintyPpm * sent.Test.IntervalMicroseconds;
        return Reading.Exact(Math.Round(errorMicroseconds, 2) + 0.0, $"from {sent.Test.IntervalMicroseconds} µs")
            .Widened(clockMicroseconds);
    });

    private void JudgeContent(Func<LeTest, byte[]> pduOf) => bench.Judge.WorstOfEach(trial =>
    {
        var sent = SentPackets.In(trial.Answer);
        string[] faults = [.. sent.Faults(pduOf(sent.Test))];
        string read = $"{sent.Packets.Length} packets of {sent.Test.Octets} octets, {sent.Test.Payload.Word()}";
        var count = Reading.Exact(faults.Length, faults.FirstOrDefault() ?? read);
        return [new Figure("wrong packets", "packets", Limit.Exactly(0), count)];
    });

    private void Send(int packets, string payload, int? octets)
    {
        var transmit = bench.Bind(BleRfphySystem.Transmit, LeTest.PayloadParameter.Read(payload));
        bench.Query((_, device) =>
        {
            var declared = Declared.Ask(device, transmit);
            int longest = declared.Capabilities.TransmitOctets;
            if (octets > longest)
            {
                throw new Drivers.NotTestedException($"the device sends at most {longest} octets");
            }

            var request = new MessageStream(new JsonObject { ["packets"] = packets });
            return device.Run(transmit.On(request, LeTest.LengthParameter.Is(octets ?? longest))).With(declared);
        });
    }
}
