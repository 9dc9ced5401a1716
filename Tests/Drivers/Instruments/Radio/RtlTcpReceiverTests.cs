using TestBench.Drivers;
using TestBench.Drivers.Routing;
using TestBench.Drivers.Simulators;
using TestBench.Drivers.Simulators.Radio;
using TestBench.Drivers.Transports;
using TestBench.Engine.Measurements;
using TestBench.Tests.Support;

namespace TestBench.Tests.Drivers.Instruments.Radio;

internal sealed class RtlTcpReceiverTests
{
    [Test]
    public void The_capture_is_the_burst_with_the_channels_frequency_and_clock_error()
    {
        var air = new RfChannel { FrequencyErrorHz = -500, ClockErrorPpm = 1000 };
        using var bench = new SimulatedBench(TestRigs.Wire, air) { UsePtys = false };
        using var device = Open(bench.BoardSerial, bench.RtlTcp, gainDb: 20);

        var burst = device.Pass(TestRigs.Tone(12_000));

        Assert.That(burst, Has.Length.EqualTo(11_988).Within(2));
        Assert.That(Tone.Strongest(burst).Frequency * TestRigs.RateHz, Is.EqualTo(3003 - 500).Within(0.05));
    }

    [TestCase(40, "clipped")]
    [TestCase(0, "less than 'minSnr'")]
    [TestCase(-40, "no signal")]
    public void A_poor_capture_is_the_benchs_error(int gainDb, string message)
    {
        using var bench = new SimulatedBench(TestRigs.Wire) { UsePtys = false };
        using var device = Open(bench.BoardSerial, bench.RtlTcp, gainDb, timeout: gainDb < 0 ? 2 : 60);

        Assert.That(() => device.Pass(TestRigs.Tone()), Throws.TypeOf<BenchException>().With.Message.Contains(message));
    }

    [Test]
    public void Samples_that_the_server_drops_are_missed()
    {
        using var bench = new SimulatedBench(TestRigs.Wire) { UsePtys = false };
        using var server = SimulatorPort.Loopback(
            (client, stop) => new RtlTcpSimulator(bench.Air).Serve(new Dropping(client), stop));
        using var device = Open(bench.BoardSerial, server.Address, gainDb: 20, timeout: 3);

        Assert.That(() => device.Pass(TestRigs.Tone()), Throws.TypeOf<BenchException>().With.Message.Contains("dropped"));
    }

    private static DeviceUnderTest Open(string board, string sdr, int gainDb, int timeout = 60) => TestRigs.Open(TestRigs.Split(
        board,
        $$"""
        { "driver": "rtl-tcp", "address": "{{sdr}}", "frequency": "851 MHz", "sampleRate": "240 kHz",
          "gain": {{gainDb}}, "settle": "10 ms", "minSnr": 40, "timeout": {{timeout}} }
        """,
        boardTransmits: true));

    /// <summary>Loses half a second, which is about what one of rtl_tcp's buffers holds at this rate.</summary>
    private sealed class Dropping(IByteChannel client) : IByteChannel
    {
        private int _blocks;

        public int Read(Span<byte> buffer, TimeSpan wait) => client.Read(buffer, wait);

        public void Write(ReadOnlySpan<byte> bytes) => client.Write(_blocks++ is >= 3 and < 58 ? [] : bytes);

        public void Dispose() => client.Dispose();
    }
}
