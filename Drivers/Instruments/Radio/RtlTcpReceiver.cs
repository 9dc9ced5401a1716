using System.Buffers.Binary;
using MathNet.Numerics;
using TestBench.Drivers.Rigs;
using TestBench.Drivers.Routing;
using TestBench.Drivers.Transports;

namespace TestBench.Drivers.Instruments.Radio;

internal enum RtlCommand : byte
{
    Frequency = 1,
    SampleRate = 2,
    ManualGain = 3,
    Gain = 4,
    CorrectionPpm = 5,
    DigitalAgc = 8,
}

/// <summary>
/// An RTL-SDR behind <c>rtl_tcp</c>. Each capture has a connection of its own, so none starts with stale samples.
/// </summary>
internal sealed class RtlTcpReceiver : Instrument, ISignalCapture
{
    /// <summary>The tuner type that our simulator announces: "TBsm".</summary>
    public const uint SimulatedTuner = 0x5442736D;

    private static readonly string[] Tuners = ["unknown", "E4000", "FC0012", "FC0013", "FC2580", "R820T", "R828D"];

    private readonly Endpoint _endpoint;
    private readonly int _correctionPpm;

    private RtlTcpReceiver(RigValue entry)
    {
        Path = new RfPath(entry, defaultReferencePpm: 100);
        Capture = new CaptureSettings(entry, defaultRateHz: 960_000);
        _endpoint = Endpoint.Tcp(
            entry.Required("address").Read(text => TcpAddress.Parse(text, defaultPort: 1234)), Capture.Timeout);
        _correctionPpm = (int)Math.Round(entry["correction"]?.Quantity(-1000, 1000, "ppm") ?? 0);

        // The server answers no command, not even a bad one.
        if (!IsValidRate(Capture.SampleRateHz))
        {
            throw entry.Required("sampleRate").Error(
                "an RTL-SDR runs at 225001 to 300000, or 900001 to 3200000 samples a second");
        }

        if (Path.CarrierHz - Capture.OffsetHz is < 0 or > uint.MaxValue)
        {
            throw entry.Required("frequency").Error("an RTL-SDR cannot tune there");
        }
    }

    public static Driver Driver { get; } = new(
        "rtl-tcp",
        "An RTL-SDR behind rtl_tcp. It captures what the device transmits.",
        [
            new("address", "host:port of rtl_tcp. The default port is 1234.", Required: true),
            new("correction", "The dongle's crystal error, in whole ppm. Default 0."),
            .. CaptureSettings.Settings,
        ],
        (entry, _) => new RtlTcpReceiver(entry));

    public RfPath Path { get; }

    public CaptureSettings Capture { get; }

    public override string Resource => _endpoint.Name;

    public static bool IsValidRate(double rateHz) => rateHz is (> 225_000 and <= 300_000) or (> 900_000 and <= 3_200_000);

    public IEnumerable<Condition> Conditions(bool transmits) => Capture.Conditions;

    public override string Open(CancellationToken cancel)
    {
        using var channel = _endpoint.Open(cancel);
        uint tuner = ReadGreeting(channel, cancel);
        return tuner == SimulatedTuner
            ? $"{SimulatorMark}: rtl_tcp"
            : $"rtl_tcp, tuner {Tuners[tuner < Tuners.Length ? tuner : 0]}";
    }

    public ISampleStream StartReceiving(CancellationToken cancel)
    {
        var channel = _endpoint.Open(cancel);
        try
        {
            uint tuner = ReadGreeting(channel, cancel);
            var stream = new SampleStream(
                channel, _endpoint, Math.Round(Capture.SampleRateHz), Math.Round(Path.CarrierHz!.Value - Capture.OffsetHz));
            channel.Write(
            [
                .. Command(RtlCommand.CorrectionPpm, _correctionPpm),
                .. Command(RtlCommand.SampleRate, (long)stream.SampleRateHz),
                .. Command(RtlCommand.Frequency, (long)stream.TunedHz),
                .. Command(RtlCommand.DigitalAgc, 0),
                .. Command(RtlCommand.ManualGain, 1),
                .. Command(RtlCommand.Gain, (long)Math.Round(10 * Capture.GainDb)),
            ]);

            // rtl_tcp starts the dongle before it reads a command, so its first buffer holds the tuning of the client before.
            if (tuner != SimulatedTuner)
            {
                stream.Skip(SampleStream.BufferSamples, cancel);
            }

            return stream;
        }
        catch
        {
            channel.Dispose();
            throw;
        }
    }

    private static byte[] Command(RtlCommand command, long value) =>
        [(byte)command, (byte)(value >> 24), (byte)(value >> 16), (byte)(value >> 8), (byte)value];

    private uint ReadGreeting(IByteChannel channel, CancellationToken cancel)
    {
        Span<byte> greeting = stackalloc byte[12];
        if (!channel.Fill(greeting, _endpoint.Timeout, cancel))
        {
            throw BenchException.Timeout($"{_endpoint.Name} sends no greeting; rtl_tcp serves one client, so close any other");
        }

        return greeting.StartsWith("RTL0"u8)
            ? BinaryPrimitives.ReadUInt32BigEndian(greeting[4..])
            : throw new BenchException($"the server at {_endpoint.Name} is not rtl_tcp; check the port");
    }

    private sealed class SampleStream(IByteChannel channel, Endpoint endpoint, double rateHz, double tunedHz) : ISampleStream
    {
        // librtlsdr hands samples on in buffers of this many, so arrivals trail the clock by up to one of them.
        public const int BufferSamples = 131072;

        private const int PieceSamples = 8192;
        private const float Centre = 127.5f;

        private readonly byte[] _bytes = new byte[2 * PieceSamples];
        private SampleClock? _clock;

        public double SampleRateHz => rateHz;

        public double TunedHz => tunedHz;

        public void Read(Span<Complex32> block, CancellationToken cancel)
        {
            for (int start = 0; start < block.Length; start += PieceSamples)
            {
                var piece = block.Slice(start, Math.Min(PieceSamples, block.Length - start));
                Fill(piece.Length, cancel);
                _clock?.Count(piece.Length);
                for (int i = 0; i < piece.Length; i++)
                {
                    piece[i] = new Complex32((_bytes[2 * i] - Centre) / Centre, (_bytes[(2 * i) + 1] - Centre) / Centre);
                }
            }

            // The count starts after the first block, which is the settling time.
            _clock ??= new SampleClock(rateHz, BufferSamples, TimeProvider.System);
        }

        public void Skip(int samples, CancellationToken cancel)
        {
            for (int left = samples; left > 0; left -= PieceSamples)
            {
                Fill(Math.Min(left, PieceSamples), cancel);
            }
        }

        public void CheckNothingLost(CancellationToken cancel) =>
            _clock?.CheckNothingLost(() => Fill(PieceSamples, cancel), endpoint.Timeout);

        public void Dispose() => channel.Dispose();

        private int Fill(int samples, CancellationToken cancel) =>
            channel.Fill(_bytes.AsSpan(0, 2 * samples), endpoint.Timeout, cancel)
                ? samples
                : throw BenchException.Timeout($"the samples from {endpoint.Name} have stopped; check the dongle");
    }
}
