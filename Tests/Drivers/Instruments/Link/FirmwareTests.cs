using MathNet.Numerics;
using TestBench.Drivers;
using TestBench.Drivers.Instruments.Link;
using TestBench.Drivers.Transports;
using TestBench.Engine.Functions;
using TestBench.Engine.Statistics;
using TestBench.Engine.Systems;
using TestBench.Tests.Support;

namespace TestBench.Tests.Drivers.Instruments.Link;

/// <summary>The host's Link driver against the C firmware, built with the address and undefined-behaviour sanitizers.</summary>
[TestFixture(64, 1)]
[TestFixture(512, 1)]
[TestFixture(512, 4)]
internal sealed class FirmwareTests(int payloadBytes, int window) : IDisposable
{
    private readonly ScratchFolder _scratch = new();

    [OneTimeSetUp]
    public void Build()
    {
        _scratch.CopyExample("first-board");
        _scratch.Make(
            $"LINK=-DTBL_MAX_PAYLOAD={payloadBytes} -DTBL_WINDOW={window} -O0 -fsanitize=address,undefined "
            + "-fno-sanitize-recover=all");
    }

    [Test]
    public void A_long_call_passes_through_its_buffer_with_little_overhead()
    {
        const int Labels = 20_000;
        using var line = new BoardLine(_scratch.PathOf("board"), lossRate: 0);

        // No retry, or a busy computer would add to the count.
        AssertMaps(Open(line, retry: TimeSpan.FromMinutes(1)), Labels);

        // Labels of 4 bytes go out and points of 8 bytes come back. Every byte in both directions counts.
        double share = 12.0 * Labels / line.Bytes;
        TestContext.Out.WriteLine($"payload share {share:P1}");
        Assert.That(share, Is.AtLeast(payloadBytes >= 512 ? 0.9 : 0.6));
    }

    [Test]
    public void Lost_damaged_and_doubled_frames_change_nothing()
    {
        using var line = new BoardLine(_scratch.PathOf("board"), lossRate: 0.1);

        AssertMaps(Open(line, retry: TimeSpan.FromMilliseconds(2)), labels: 6 * payloadBytes);

        Assert.That(line.Faults, Is.GreaterThan(5));
    }

    [Test]
    public void It_finds_its_way_back_after_noise_and_a_host_that_died_in_mid_frame()
    {
        using var line = new BoardLine(_scratch.PathOf("board"), lossRate: 0);
        AssertMaps(Open(line), labels: 10);

        line.Write([.. new SeededRandom(1).Bytes(5000), .. Enumerable.Repeat((byte)0xFF, 2000)]);
        line.Write(new LinkFrame(LinkType.Data, 9, new byte[40]).Encode().AsSpan(..20));

        AssertMaps(Open(line), labels: 10);
    }

    [TestCase("16", 0, "declare what it supports with 'only'")]
    [TestCase("8", 9, "reports a failure")]
    public void A_refusal_is_a_bench_error(string order, int label, string message)
    {
        using var line = new BoardLine(_scratch.PathOf("board"), lossRate: 0);
        var device = Open(line);

        Assert.That(
            () => device.Call(Map([label], order), default), Throws.TypeOf<BenchException>().With.Message.Contains(message));
        AssertMaps(Open(line), labels: 10);
    }

    public void Dispose() => _scratch.Dispose();

    private static LinkDevice Open(BoardLine line, TimeSpan? retry = null)
    {
        var device = new LinkDevice(
            new Endpoint("the board", TimeSpan.FromMinutes(1), _ => line), retry ?? TimeSpan.FromSeconds(1));
        Assert.That(device.Open(default), Is.EqualTo("first board, firmware 1.0"));
        return device;
    }

    private static FunctionCall Map(int[] labels, string order = "8")
    {
        var function = BuiltInSystems.Catalog.Function("psk-tcm/map");
        return new FunctionCall(function, function.Bind(Setting.Typed("M", order)), new SymbolStream(labels));
    }

    private static void AssertMaps(LinkDevice device, int labels)
    {
        var call = Map(new SeededRandom(labels).Symbols(labels, 8));
        Complex32[] expected = ((IqStream)BuiltInSystems.Catalog.CreateModem("psk-tcm").Run(call)).Samples;
        Complex32[] points = ((IqStream)device.Call(call, default)).Samples;

        Assert.That(points, Has.Length.EqualTo(labels));
        Assert.That(points.Zip(expected, (a, b) => (a - b).Magnitude).Max(), Is.LessThan(1e-6));
    }
}
