using System.Collections.Concurrent;
using TestBench.Drivers;
using TestBench.Drivers.Instruments.Bluetooth;
using TestBench.Drivers.Rigs;
using TestBench.Drivers.Simulators;
using TestBench.Drivers.Transports;
using TestBench.Engine;
using TestBench.Engine.Bluetooth;
using TestBench.Engine.Systems;

namespace TestBench.Tests.Drivers.Instruments.Bluetooth;

/// <summary>The drivers against bytes written out from Nordic's firmware and Zephyr's headers, with no simulator.</summary>
internal sealed class DtmProtocolTests
{
    private const string TwoWireOpening = "0000:0000 097F:0408 0400:000E 0500:01F6 0508:00C0";

    private const string HciOpening = "01030C00:040E0401030C00 01011000:040E0C010110000D00000D59003412 "
        + "01032000:040E0C010320002001000000000000 012F2000:040E0C012F2000FB0048081B004801";

    private static readonly LeTest Short = new(LePhy.Le1M, 0, 37, LePayload.Alternating);
    private static readonly LeTest Long = new(LePhy.Le2M, 38, 255, LePayload.Runs);

    [TestCase("dtm-uart", TwoWireOpening, "two-wire test mode; 1M and 2M, stable index, sends 255 octets and receives 100")]
    [TestCase("dtm-uart", "0000:0000 097F:0001 0400:0001", "1M only, standard index, sends 37 octets and receives 37")]
    [TestCase("dtm-hci", HciOpening, "0059, subversion 1234; 1M and 2M, standard index, sends 255 octets and receives 37")]
    public void It_asks_what_the_device_supports(string driver, string script, string identity) =>
        Talk(driver, script, (_, opened) => Assert.That(opened, Does.Contain($"{identity}; declared")));

    [TestCase("dtm-uart", $"{TwoWireOpening} 0000:0000 097F:0408 8096:0000 C000:8000 "
        + "0208:0000 010C:0000 A6FD:0000 C000:8000 66FD:0000 C000:85DC 0204:0000 0100:0000 4096:0000 C000:8001")]
    [TestCase("dtm-hci", $"{HciOpening} 01030C00:040E0401030C00 011E2003002502:040E04011E2000 011F2000:040E06011F20000000 "
        + "0134200426FF0102:040E0401342000 011F2000:040E06011F20000000 01332003260200:040E0401332000 "
        + "011F2000:04FF02AABB040E03010000040E06011F2000DC05 011D200100:040E04011D2000 011F2000:040E06011F20000100")]
    public void It_starts_and_ends_tests(string driver, string script) => Talk(driver, script, (device, _) =>
    {
        device.StartTransmitter(Short, default);
        device.End(default);
        device.StartTransmitter(Long, default);
        device.End(default);
        device.StartReceiver(Long, default);
        Assert.That(device.End(default), Is.EqualTo(1500));
        device.StartReceiver(Short, default);
        Assert.That(device.End(default), Is.EqualTo(1));
    });

    [TestCase("dtm-uart", $"{TwoWireOpening} 0000:0000 097F:0408 0208:0001 0000:0000 097F:0408")]
    [TestCase("dtm-hci", $"{HciOpening} 01030C00:040E0401030C00 0134200426FF0102:040F0401013420 01030C00:040E0401030C00")]
    public void A_refused_test_is_the_devices_failure_and_ends_in_a_reset(string driver, string script) => Talk(
        driver, script,
        (device, _) => Assert.That(() => device.StartTransmitter(Long, default), Throws.TypeOf<WrongAnswerException>()));

    [TestCase("dtm-uart", "0000:FFFF", "no status")]
    [TestCase("dtm-uart", "0000:000055", "unasked")]
    [TestCase("dtm-hci", "01030C00:FE", "check 'baud'")]
    [TestCase("dtm-hci", "01030C00:04100107", "hardware error")]
    public void A_wrong_line_is_the_benchs_error(string driver, string script, string message) =>
        Assert.That(() => Talk(driver, script, (_, _) => { }), Throws.TypeOf<BenchException>().With.Message.Contains(message));

    [TestCase("\"image1M\": \"2.5 MHz\"", "whole number of MHz")]
    [TestCase("\"image2M\": 4", "whole number of MHz")]
    [TestCase("\"intermodulation\": 6", "from 3 to 5")]
    [TestCase("\"rxOctets\": 27", "from 37 to 255")]
    public void A_wrong_declaration_is_refused(string setting, string message) => Assert.That(
        () => Rig.Parse(
            $$"""{ "equipment": { "a": { "driver": "dtm-hci", "port": "x", {{setting}} } } }""", BuiltInSystems.Catalog),
        Throws.TypeOf<InputException>().With.Message.Contains(message));

    /// <param name="script">Each command that must come, in hexadecimal, and its answer after a colon.</param>
    private static void Talk(string driver, string script, Action<DtmDevice, string> work)
    {
        ConcurrentQueue<string[]> due = new(script.Split(' ').Select(exchange => exchange.Split(':')));
        ConcurrentQueue<string> heard = [];
        using var port = SimulatorPort.Loopback((client, stop) =>
        {
            while (due.TryPeek(out string[]? next))
            {
                byte[] command = new byte[next[0].Length / 2];
                client.Fill(command, TimeSpan.MaxValue, stop);
                due.TryDequeue(out _);
                heard.Enqueue($"{Convert.ToHexString(command)}:{next[1]}");
                client.Write(Convert.FromHexString(next[1]));
            }

            client.Fill(new byte[1], TimeSpan.MaxValue, stop);
        });
        string rig = $$"""{ "equipment": { "device": { "driver": "{{driver}}", "address": "{{port.Address}}" } } }""";
        var device = (DtmDevice)Rig.Parse(rig, BuiltInSystems.Catalog).Equipment[0].CreateInstrument();
        try
        {
            work(device, device.Open(default));
        }
        finally
        {
            device.Close();
        }

        Assert.That(string.Join(' ', heard), Is.EqualTo(script));
    }
}
