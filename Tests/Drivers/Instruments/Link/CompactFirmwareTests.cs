using System.Diagnostics;
using MathNet.Numerics;
using TestBench.Drivers;
using TestBench.Drivers.Instruments.Link;
using TestBench.Drivers.Transports;
using TestBench.Engine.Functions;
using TestBench.Engine.Statistics;
using TestBench.Engine.Systems;
using TestBench.Tests.Support;

namespace TestBench.Tests.Drivers.Instruments.Link;

/// <summary>Compact streams against the C firmware, and each side against the other's released version.</summary>
internal sealed class CompactFirmwareTests : IDisposable
{
    private readonly ScratchFolder _scratch = new();

    [OneTimeSetUp]
    public void Build()
    {
        Compile(
            "echo", "firmware", "-DTBL_MAX_PAYLOAD=64", "-DTBL_WINDOW=2", "-fsanitize=address,undefined",
            "-fno-sanitize-recover=all", Repository.PathOf("Tests/Drivers/Instruments/Link/compact_echo.c"));
        Compile("released", "Tests/Fixtures/firmware-0.1.0");
    }

    [TestCase(LinkWord.U1, 2)]
    [TestCase(LinkWord.U2, 4)]
    [TestCase(LinkWord.U4, 3)]
    [TestCase(LinkWord.U8, 16)]
    [TestCase(LinkWord.U16, 256)]
    [TestCase(LinkWord.I32, 65_536)]
    [TestCase(LinkWord.I32, int.MaxValue)]
    public void Symbols_of_every_word_and_length_come_back(LinkWord word, int alphabet)
    {
        using var line = Echo(word);
        var device = Open(line);
        foreach (int count in (int[])[0, 1, 7, 8, 9, 385, 1003])
        {
            int[] symbols = new SeededRandom(count).Symbols(count, alphabet);
            if (alphabet == int.MaxValue)
            {
                symbols = Array.ConvertAll(symbols, symbol => -symbol);
            }

            Assert.That(((SymbolStream)device.Call(CallOn(new SymbolStream(symbols)), default)).Symbols, Is.EqualTo(symbols));
        }
    }

    [TestCase(LinkWord.S8, 128)]
    [TestCase(LinkWord.S16, 128)]
    [TestCase(LinkWord.S16, 32_768)]
    [TestCase(LinkWord.F32, 1_000_000)]
    public void Samples_come_back_to_the_last_bit(LinkWord word, int fullScale)
    {
        using var line = Echo(word);
        var drawn = new SeededRandom(1).Symbols(400, 2 * fullScale).Select(n => n - fullScale);
        int[] numbers = [-fullScale, fullScale - 1, .. drawn];
        Complex32[] samples = [.. numbers.Chunk(2).Select(pair => new Complex32(0.25f * pair[0], 0.25f * pair[1]))];

        Assert.That(((IqStream)Open(line).Call(CallOn(new IqStream(samples)), default)).Samples, Is.EqualTo(samples));
    }

    [TestCase(32f)]
    [TestCase(-32.25f)]
    [TestCase(float.NaN)]
    public void A_sample_that_does_not_fit_is_an_error_and_is_not_clipped(float value)
    {
        using var line = Echo(LinkWord.S8);

        Assert.That(
            () => Open(line).Call(CallOn(new IqStream([new Complex32(value, 0)])), default),
            Throws.TypeOf<BenchException>().With.Message.Contains("reports a failure"));
    }

    [Test]
    public void A_bit_takes_a_bit()
    {
        using var line = Echo(LinkWord.U1);
        byte[] bits = new SeededRandom(1).Bits(40_001);

        Assert.That(((BitStream)Open(line).Call(CallOn(new BitStream(bits)), default)).Bits.SequenceEqual(bits));
        Assert.That(line.Bytes, Is.LessThan(1.5 * 2 * bits.Length / 8));
    }

    // The released bench takes the request for compact streams for one more function, and sends these very payloads.
    [Test]
    public void New_firmware_gives_the_released_bench_plain_streams()
    {
        using var line = Echo(LinkWord.U4);
        var session = new LinkSession(line, EndpointOf(line), TimeSpan.FromMinutes(1));
        byte[] symbols = [5, 0, 0, 0, 0xFE, 0xFF, 0xFF, 0xFF];

        session.Hello(default);
        session.Exchange(LinkType.Begin, [4, 8, 0, 0, 0, .. "echo/any\0@in=symbols\0"u8], default);
        byte[] reply = session.Exchange(LinkType.Data, [1, 0, 0, 0, 0, .. symbols], default);

        Assert.That(reply, Is.EqualTo((byte[])[1, 8, 0, 0, 0, .. symbols]));
    }

    [Test]
    public void Released_firmware_gets_plain_streams_also_after_its_line_has_been_timed()
    {
        using var line = new BoardLine(_scratch.PathOf("released"), lossRate: 0);
        var device = Open(line);
        var call = BuiltInSystems.Catalog.Function("psk-tcm/map").Call(new SymbolStream([0, 3, 4]));

        Assert.That(device.MeasureSpeed(default).BytesPerSecond, Is.Positive);
        Assert.That(((IqStream)device.Call(call, default)).Samples, Is.EqualTo(new Complex32[] { 1, new(0, 1), -1 }));
    }

    public void Dispose() => _scratch.Dispose();

    private static FunctionCall CallOn(DataStream input) =>
        new DeviceFunction("echo/any", "The same") { Input = new(input.Kind), Output = new(input.Kind) }.Call(input);

    private static Endpoint EndpointOf(BoardLine line) => new("the board", TimeSpan.FromMinutes(1), _ => line);

    private static LinkDevice Open(BoardLine line)
    {
        var device = new LinkDevice(EndpointOf(line), retry: TimeSpan.FromMinutes(1));
        device.Open(default);
        return device;
    }

    private BoardLine Echo(LinkWord word) => new(_scratch.PathOf("echo"), lossRate: 0, $"{(int)word}");

    private void Compile(string program, string folder, params string[] more)
    {
        string path = Repository.PathOf(folder);
        string[] strict = ["-std=c99", "-Wall", "-Wextra", "-Wpedantic", "-Werror"];
        string[] sources = Directory.GetFiles(path, "*.c");
        string[] arguments = [.. strict, $"-I{path}", "-o", _scratch.PathOf(program), .. more, .. sources];
        var result = OutsideProgram.Run(new ProcessStartInfo("cc", arguments));
        Assert.That(result.ExitCode, Is.Zero, $"{result}");
    }
}
