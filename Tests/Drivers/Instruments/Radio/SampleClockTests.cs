using TestBench.Drivers;
using TestBench.Drivers.Instruments.Radio;

namespace TestBench.Tests.Drivers.Instruments.Radio;

internal sealed class SampleClockTests
{
    private const double RateHz = 2e6;
    private const int BufferSamples = 65536, PieceSamples = 4096;

    // The count may start anywhere in a buffer, the crystal may be off, and the reader may be a second behind at the end.
    [Test]
    public void One_lost_buffer_is_found_and_a_backlog_is_no_loss(
        [Values(1, 8, 15)] int piecesSettled, [Values(-100, 0, 100)] int errorPpm, [Values] bool losesOne)
    {
        var radio = new Radio(RateHz * (1 + (errorPpm * 1e-6)));
        for (int piece = 0; piece < piecesSettled; piece++)
        {
            radio.Read();
        }

        var clock = new SampleClock(RateHz, BufferSamples, radio);
        for (int piece = 1; piece <= 15_000; piece++)
        {
            radio.Lost += losesOne && piece == 40 ? BufferSamples : 0;
            radio.Seconds += piece == 14_990 ? 1 : 0;
            clock.Count(radio.Read());
        }

        Assert.That(
            () => clock.CheckNothingLost(radio.Read, TimeSpan.FromSeconds(10)),
            losesOne ? Throws.TypeOf<BenchException>().With.Message.Contains("dropped") : Throws.Nothing);
    }

    /// <summary>A receiver in whose time a read lasts until its buffer is full.</summary>
    private sealed class Radio(double rateHz) : TimeProvider
    {
        private long _read;

        public double Seconds { get; set; }

        public long Lost { get; set; }

        public override long TimestampFrequency => 1_000_000_000;

        public override long GetTimestamp() => (long)(Seconds * TimestampFrequency);

        public int Read()
        {
            long bufferEnd = ((_read / BufferSamples) + 1) * BufferSamples;
            Seconds = Math.Max(Seconds, (bufferEnd + Lost) / rateHz);
            _read += PieceSamples;
            return PieceSamples;
        }
    }
}
