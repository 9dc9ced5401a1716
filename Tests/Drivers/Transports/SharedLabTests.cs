using System.Diagnostics;
using TestBench.Drivers;
using TestBench.Drivers.Routing;
using TestBench.Drivers.Simulators;
using TestBench.Drivers.Simulators.Radio;
using TestBench.Drivers.Simulators.Stock;
using TestBench.Drivers.Transports;
using TestBench.Tests.Support;

namespace TestBench.Tests.Drivers.Transports;

/// <summary>Boards, ports and networks as a real lab has them.</summary>
internal sealed class SharedLabTests
{
    private static readonly byte[] Data = [1, 2, 3];
    private static readonly Lazy<string> ModemLines = new(() => Buses.Compile("modem_lines"));

    private static LinkServer Board => new(new SimulatedBoard(TestRigs.Wire));

    [TestCase(""" "timeout": 60 """, 0, "DTR RTS")]
    [TestCase(""" "timeout": 60, "flow": "rtscts" """, 0, "DTR RTS")]
    [TestCase(""" "timeout": 60, "rts": false """, 0, "DTR RTS,DTR -")]
    [TestCase(""" "timeout": 0.3, "dtr": false """, 2, "DTR RTS,- RTS")]
    [Category(Needs.OutsideProgram)]
    public void A_board_that_waits_for_DTR_answers_and_no_line_drops_unasked(string settings, int exitCode, string states)
    {
        using var scratch = new ScratchFolder();
        string history = scratch.Write("lines", "DTR RTS\n");
        bool HasDtr() => File.ReadLines(history).Last().StartsWith("DTR", StringComparison.Ordinal);
        using var board = SimulatorPort.Pty((line, stop) => Board.Serve(new UsbConsole(line, HasDtr), stop));
        string rig = scratch.Write("rig.json", TestRigs.OneDevice(
            $$"""{ "driver": "link", "port": "{{board.Address}}", {{settings}} }"""));

        var run = OutsideProgram.Run(
            "env", [$"LD_PRELOAD={ModemLines.Value}", $"MODEM_LINES={history}", .. TestBenchCli.Command, "doctor", "--rig", rig]);

        Assert.That(run.ExitCode, Is.EqualTo(exitCode), run.AllText);
        Assert.That(string.Join(',', File.ReadLines(history).Distinct()), Is.EqualTo(states));
    }

    [TestCase("exec 3<\"$0\"; echo held; read end")]
    [TestCase("exec 3>\"$0\"; flock 3; echo held; read end")]
    public void A_port_that_another_program_reads_or_has_locked_is_refused_until_that_ends(string script)
    {
        using var board = SimulatorPort.Pty(Board.Serve);
        using var terminal = OutsideProgram.Start(new ProcessStartInfo("sh", ["-c", script, board.Address]));
        terminal.StandardOutput.ReadLine();
        using var device = OpenLink($"\"port\": \"{board.Address}\"");

        Assert.That(() => device.Pass(Data), Throws.TypeOf<BenchException>().With.Message.Contains("in use"));

        terminal.StandardInput.Close();
        terminal.WaitForExit();
        Assert.That(device.Pass(Data), Is.EqualTo(Data));
    }

    [Test]
    public void A_port_that_vanishes_between_scenarios_is_waited_for()
    {
        using var scratch = new ScratchFolder();
        using var after = SimulatorPort.Pty(Board.Serve);
        string name = scratch.PathOf("board");
        using var device = OpenLink($"\"port\": \"{name}\"");
        using (var before = SimulatorPort.Pty(Board.Serve))
        {
            File.CreateSymbolicLink(name, before.Address);
            device.Pass(Data);
            File.Delete(name);
        }

        AwaitHangUp(device);
        var returning = Background.Run(() =>
        {
            Thread.Sleep(200);
            File.CreateSymbolicLink(name, after.Address);
        });
        device.BeginScenario();

        Assert.That(device.Pass(Data), Is.EqualTo(Data));
        returning.Wait();
    }

    [Test]
    public void A_connection_that_was_closed_while_idle_is_made_anew_in_the_next_scenario_only([Values] bool isNextScenario)
    {
        var meter = new StockBench(new RfChannel()).Meter;
        IByteChannel? connection = null;
        using var port = SimulatorPort.Loopback((client, stop) => meter.Serve(connection = client, stop));
        using var device = TestRigs.Open(
            $$"""{ "equipment": { "meter": { "driver": "scpi", "address": "{{port.Address}}" } } }""");
        FaultTargets.Ask(device, "meter", "*IDN?");

        connection!.Dispose();
        AwaitHangUp(device);
        if (isNextScenario)
        {
            device.BeginScenario();
        }

        Assert.That(
            () => FaultTargets.Ask(device, "meter", "*IDN?"),
            isNextScenario ? Does.Contain("multimeter") : Throws.TypeOf<BenchException>());
    }

    [TestCase("usb:2e8a:000a:B", "/dev/ttyACM1")]
    [TestCase("usb:0403:6010/1", "/dev/ttyUSB1")]
    [TestCase("usb:2e8a:000a:C", null)]
    public void A_port_is_found_by_its_USB_identity(string identity, string? port)
    {
        using var sys = new ScratchFolder();
        AddPort(sys, "1-1", "2e8a:000a:A", 0, "tty/ttyACM0");
        AddPort(sys, "1-2", "2e8a:000a:B", 0, "tty/ttyACM1");
        AddPort(sys, "1-3", "0403:6010:F", 0, "ttyUSB0/tty/ttyUSB0");
        AddPort(sys, "1-3", "0403:6010:F", 1, "ttyUSB1/tty/ttyUSB1");

        Assert.That(UsbIdentity.Parse(identity).Find(sys.PathOf("class")), Is.EqualTo(port));
        Assert.That(
            () => UsbIdentity.Parse("usb:2e8a:000a").Find(sys.PathOf("class")),
            Throws.TypeOf<BenchException>().With.Message.Contains("usb:2e8a:000a:A/0 (/dev/ttyACM0)"));
    }

    private static DeviceUnderTest OpenLink(string place) =>
        TestRigs.Open(TestRigs.OneDevice($$"""{ "driver": "link", {{place}}, "timeout": 60 }"""));

    private static void AwaitHangUp(DeviceUnderTest device) =>
        Assert.That(() => device.Berths.Single().Instrument.HasHungUp, Is.True.After(30_000, pollingInterval: 10));

    private static void AddPort(ScratchFolder sys, string socket, string identity, int number, string below)
    {
        string device = sys.PathOf($"devices/{socket}");
        var port = Directory.CreateDirectory($"{device}/{socket}:1.{number}/{below}");
        File.WriteAllText($"{device}/{socket}:1.{number}/bInterfaceNumber", $"{number:x2}\n");
        foreach (var (name, value) in new[] { "idVendor", "idProduct", "serial" }.Zip(identity.Split(':')))
        {
            File.WriteAllText($"{device}/{name}", $"{value}\n");
        }

        string list = Directory.CreateDirectory(sys.PathOf("class")).FullName;
        Directory.CreateSymbolicLink($"{list}/{port.Name}", Path.GetRelativePath(list, port.FullName));
    }

    /// <summary>Like the Raspberry Pi Pico's console on USB, it neither hears nor speaks while DTR is off.</summary>
    private sealed class UsbConsole(IByteChannel line, Func<bool> hasDtr) : IByteChannel
    {
        public int Read(Span<byte> buffer, TimeSpan wait) => line.Read(buffer, wait) is > 0 and var count && hasDtr() ? count : 0;

        public void Write(ReadOnlySpan<byte> bytes) => line.Write(hasDtr() ? bytes : []);

        public void Dispose() => line.Dispose();
    }
}
