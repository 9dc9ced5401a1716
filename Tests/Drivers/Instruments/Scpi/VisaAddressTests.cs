using TestBench.Drivers;
using TestBench.Drivers.Instruments.Scpi;
using TestBench.Drivers.Simulators;
using TestBench.Drivers.Simulators.Radio;
using TestBench.Drivers.Simulators.Scpi;
using TestBench.Drivers.Simulators.Stock;
using TestBench.Engine;
using TestBench.Engine.Measurements;
using TestBench.Reports.Record;
using TestBench.Tests.Support;

namespace TestBench.Tests.Drivers.Instruments.Scpi;

internal sealed class VisaAddressTests
{
    [TestCase("TCPIP::localhost::INSTR", "127.0.0.1:111/inst0")]
    [TestCase("tcpip0::localhost", "127.0.0.1:111/inst0")]
    [TestCase("TCPIP0::localhost::inst1::INSTR", "127.0.0.1:111/inst1")]
    [TestCase("TCPIP::localhost::gpib0,5::INSTR", "127.0.0.1:111/gpib0,5")]
    [TestCase("TCPIP::localhost,1024::gpib0,5", "127.0.0.1:1024/gpib0,5")]
    [TestCase("TCPIP::localhost,1024::INSTR", "127.0.0.1:1024/inst0")]
    [TestCase("TCPIP::localhost:1024::inst0::INSTR", "127.0.0.1:1024/inst0")]
    [TestCase("TCPIP::localhost::1024::INSTR", "127.0.0.1:1024/inst0")]
    [TestCase("TCPIP::[::1]::inst0,1024::INSTR", "127.0.0.1:1024/inst0")]
    [TestCase("TCPIP::localhost::HiSLIP0", "127.0.0.1:4880/hislip0")]
    [TestCase("TCPIP::localhost::hislip1,4881::INSTR", "127.0.0.1:4881/hislip1")]
    [TestCase("TCPIP::localhost::5026::SOCKET", "127.0.0.1:5026")]
    [TestCase("USB0::0x0957::0x1F01::MY123::INSTR", "usb:0957:1f01:MY123")]
    [TestCase("USB::2391::7937::MY123::0::INSTR", "usb:0957:1f01:MY123/0")]
    [TestCase("ASRL3::INSTR", "COM3")]
    [TestCase("ASRLusb:0403:6001::INSTR", "usb:0403:6001")]
    [TestCase("GPIB0::19::INSTR", "GPIB 19 on 127.0.0.1:1234", "localhost")]
    [TestCase("GPIB::9::2", "GPIB 9 98 on 127.0.0.1:99", "PRLGX-TCPIP0::localhost::99::INTFC")]
    [TestCase("GPIB::9", "GPIB 9 on COM4", "com4")]
    public void The_usual_spellings_are_understood(string address, string meaning, string? adapter = null) =>
        Assert.That(ResourceOf(address, adapter), Is.EqualTo(meaning));

    [TestCase("TCPIP::localhost,70000::INSTR", "not an address")]
    [TestCase("TCPIP::localhost,1::inst0,2::INSTR", "more than one port")]
    [TestCase("/dev/ttyUSB0", "ASRL/dev/ttyUSB0::INSTR")]
    [TestCase("ASRLusb:pico::INSTR", "no USB identity")]
    [TestCase("GPIB::31::INSTR", "from 0 to 30", "localhost")]
    [TestCase("TCPIP::localhost::INSTR", "GPIB::19::INSTR", "localhost")]
    public void A_wrong_address_is_explained(string address, string advice, string? adapter = null) =>
        Assert.That(() => ResourceOf(address, adapter), Throws.TypeOf<InputException>().With.Message.Contains(advice));

    [Test]
    public void A_waveform_arrives_whole([Values("VXI-11", "HiSLIP", "GPIB on TCP", "GPIB on serial", "USBTMC")] string bus)
    {
        using var bench = new SimulatedBench(TestRigs.Wire) { UsePtys = false };
        using var buses = new Buses();
        string place = buses.Place(bus, bench.Generator.Serve);
        using var device = TestRigs.Open(TestRigs.Split(
            bench.BoardSerial,
            $$"""{ "driver": "scpi-generator", {{place}}, "level": -60, "loss": 20, "maxLevel": 0, "verify": true }""",
            boardTransmits: false));

        var tone = Tone.Strongest(device.Pass(TestRigs.Tone()).AsSpan(200..2200));

        Assert.That(tone.Amplitude.Magnitude, Is.EqualTo(1).Within(0.01));
    }

    [Test]
    public void Two_instruments_share_one_Prologix_adapter()
    {
        var stock = new StockBench(new RfChannel());
        var instruments = new Dictionary<string, Service> { ["5"] = stock.Supply.Serve, ["22 96"] = stock.Meter.Serve };
        using var adapter = SimulatorPort.Pty(new PrologixSimulator(instruments).Serve);

        var record = Scenarios.RunSteps(
            "Given the supply gives 3.3 V\nWhen \"meter\" is sent \"*IDN?\"\nThen its reply contains \"multimeter\"",
            $$"""
            { "equipment": {
              "supply": {
                "driver": "scpi-supply", "address": "GPIB::5", "adapter": "{{adapter.Address}}", "maxVoltage": 4, "settle": 0
              },
              "meter": { "driver": "scpi", "address": "GPIB::22::0::INSTR", "adapter": "{{adapter.Address}}" }
            } }
            """);

        Assert.That((record.Verdict, stock.Supply.IsOn), Is.EqualTo((Verdict.Pass, false)), record.Message);
    }

    [Test]
    public void An_instrument_that_another_program_has_locked_is_an_error()
    {
        var meter = new StockBench(new RfChannel()).Meter;
        using var port = SimulatorPort.Loopback(new Vxi11Simulator(meter.Serve) { IsLockedByAnother = true }.Serve);
        using var device = TestRigs.Open(Meter($"TCPIP::{port.Address}::INSTR"));

        Assert.That(() => device.Identify(), Throws.TypeOf<BenchException>().With.Message.Contains("in use"));
    }

    [Test]
    [Category(Needs.OutsideProgram)]
    public void Lxi_tools_PyVISA_and_our_driver_reach_the_simulator_through_a_portmapper()
    {
        var generator = new GeneratorSimulator(new RfChannel(), GeneratorDialect.Keysight);
        using var port = SimulatorPort.Loopback(new Vxi11Simulator(generator.Serve).Serve);
        using var scratch = new ScratchFolder();
        string script = Repository.PathOf("Tests/Drivers/Instruments/Scpi/vxi11_clients.py");
        string rig = scratch.Write("rig.json", Meter("TCPIP::127.0.0.1::INSTR"));

        string output = OutsideProgram
            .Run("/usr/bin/python3", [script, port.Address.Split(':')[1], .. TestBenchCli.Command, "doctor", "--rig", rig])
            .Succeeded().Output;

        Assert.That(output, Does.Match("(?s)N5182B.*PyVISA reads its block back: True.*N5182B"));
    }

    private static string Meter(string address, string? adapter = null)
    {
        string more = adapter is null ? "" : $", \"adapter\": \"{adapter}\"";
        return $$"""{ "equipment": { "meter": { "driver": "scpi", "address": "{{address}}"{{more}} } } }""";
    }

    private static string? ResourceOf(string address, string? adapter)
    {
        using var device = TestRigs.Open(Meter(address, adapter));
        return device.Berths.Single().Instrument.Resource;
    }
}
