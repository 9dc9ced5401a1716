using System.Diagnostics;
using TestBench.Drivers;
using TestBench.Drivers.Rigs;
using TestBench.Drivers.Routing;
using TestBench.Drivers.Simulators;
using TestBench.Drivers.Transports;
using TestBench.Engine.Statistics;
using TestBench.Tests.Support;

namespace TestBench.Tests.Drivers.Instruments.Link;

internal sealed class LinkDeviceTests
{
    private static readonly byte[] Data = new SeededRandom(1).Bytes(50_000);

    [Test]
    public void On_SPI_frames_are_cut_to_the_4096_bytes_of_a_transfer()
    {
        var slave = new LinkServer(new SimulatedBoard(TestRigs.Wire), maxPayloadBytes: 16384).SpiSlave();
        int longest = 0;
        using var bus = SimulatorPort.Loopback((client, stop) => SimulatorBus.Serve(
            client,
            transfer =>
            {
                longest = Math.Max(longest, transfer.Length);
                slave(transfer);
            },
            stop));
        using var device = Open($"\"spi\": \"simulator:{bus.Address}\"");

        Assert.That(device.Pass(Data).SequenceEqual(Data));
        Assert.That(longest, Is.EqualTo(4096));
    }

    [Test]
    public void It_works_behind_ser2net()
    {
        using var board = SimulatorPort.Pty(new LinkServer(new SimulatedBoard(TestRigs.Wire), maxPayloadBytes: 512).Serve);
        using var scratch = new ScratchFolder();
        string configuration = scratch.Write("ser2net.yaml", $"""
            connection: &board
              accepter: tcp,127.0.0.1,0
              connector: serialdev,{board.Address},921600n81,local
              options:
                mdns: false
                chardelay: false

            """);
        using var ser2net = new BackgroundProgram(
            new ProcessStartInfo("/usr/sbin/ser2net", ["-n", "-u", "-c", configuration, "-P", scratch.PathOf("pid")]));
        ser2net.WaitUntil(() => ser2net.ListeningAddress() is not null);
        using var device = Open($"\"address\": \"{ser2net.ListeningAddress()}\"");

        Assert.That(device.Pass(Data).SequenceEqual(Data));
    }

    [Test]
    public void A_restart_costs_one_call_and_is_named()
    {
        var server = new LinkServer(new SimulatedBoard(TestRigs.Wire));
        using var board = SimulatorPort.Loopback(server.Serve);
        using var device = Open($"\"address\": \"{board.Address}\"");
        device.Identify();

        server.Restart();

        Assert.That(() => device.Pass([(byte)1]), Throws.TypeOf<BenchException>().With.Message.Contains("has restarted"));
        Assert.That(device.Pass([(byte)2]), Is.EqualTo(new byte[] { 2 }));
    }

    [Test]
    public void A_line_that_echoes_is_no_device()
    {
        using var loop = SimulatorPort.Loopback(Echo);
        using var device = Open($"\"address\": \"{loop.Address}\"", timeout: "200 ms");

        Assert.That(() => device.Identify(), Throws.TypeOf<BenchException>());

        static void Echo(IByteChannel client, CancellationToken stop)
        {
            for (byte[] one = new byte[1]; client.Fill(one, TimeSpan.MaxValue, stop);)
            {
                client.Write(one);
            }
        }
    }

    [Test]
    public void A_simulator_cannot_pass_for_hardware()
    {
        using var board = SimulatorPort.Loopback(new LinkServer(new SimulatedBoard(TestRigs.Wire)).Serve);
        using var device = Open($"\"address\": \"{board.Address}\", \"simulated\": false");

        device.Identify();

        Assert.That(device.Berths.Single().Equipment.Simulated);
    }

    private static DeviceUnderTest Open(string place, string timeout = "60 s") =>
        TestRigs.Open(TestRigs.OneDevice($$"""{ "driver": "link", {{place}}, "timeout": "{{timeout}}" }"""));
}
