using System.Text.Json.Nodes;
using MathNet.Numerics;
using TestBench.Engine.Dsp;
using TestBench.Engine.Functions;
using TestBench.Engine.Measurements;

namespace TestBench.Engine.Bluetooth;

/// <summary>A transmitter's power in each 1 MHz band from 2401 to 2481 MHz, while it sends a packet.</summary>
/// <param name="BandsDbm">Null for a band that the instrument does not see.</param>
internal sealed record InBandEmissions(double?[] BandsDbm)
{
    public const int FirstMHz = 2401;
    public const int LastMHz = 2481;
    public const double ResolutionHz = 100e3;

    /// <summary>A reading is the mean over so long, and the highest one is held. The shortest packet is twice as long.</summary>
    public const double ReadingSeconds = 100e-6;

    private const double HalfBandHz = 0.5e6;

    public static IEnumerable<int> CentresMHz => Enumerable.Range(FirstMHz, LastMHz - FirstMHz + 1);

    public double? this[int centreMHz] => BandsDbm[centreMHz - FirstMHz];

    public static InBandEmissions Read(Message message)
    {
        var bands = message["bands"].Items();
        if (bands.Length != CentresMHz.Count())
        {
            throw message["bands"].Mismatch($"a list of {CentresMHz.Count()} levels");
        }

        return new InBandEmissions([.. bands.Select(band => band.IsNull ? (double?)null : band.Number())]);
    }

    /// <param name="samples">About the carrier. The square of a sample is its power in milliwatts.</param>
    /// <param name="spanHz">How much of the sampled band can be trusted.</param>
    public static InBandEmissions Of(Complex32[] samples, double rateHz, int carrierMHz, double spanHz)
    {
        int segment = Fft.SizeFor(Welch.SegmentFor(ResolutionHz, rateHz));
        int length = (int)(ReadingSeconds * rateHz);
        Spectrum ReadingAt(int number) => Spectrum.Of(samples.AsSpan(number * length, length), rateHz, segment);
        Spectrum[] readings = [.. Enumerable.Range(0, samples.Length / length).Select(ReadingAt)];

        double? Held(int centreMHz)
        {
            double offsetHz = 1e6 * (centreMHz - carrierMHz);
            if (Math.Abs(offsetHz) + HalfBandHz > spanHz / 2)
            {
                return null;
            }

            double milliwatts = readings.Max(reading => reading.BandPower(offsetHz - HalfBandHz, offsetHz + HalfBandHz));
            return Decibels.FromPower(Math.Max(milliwatts, Decibels.LeastPower));
        }

        return new InBandEmissions([.. CentresMHz.Select(Held)]);
    }

    /// <summary>Adds, for each band, ten readings of an analyzer that lie 100 kHz apart.</summary>
    /// <param name="readingDbm">Is given a frequency in Hz.</param>
    public static InBandEmissions Of(Func<double, double> readingDbm)
    {
        double? Sum(int centreMHz)
        {
            double firstHz = (1e6 * centreMHz) - HalfBandHz + (ResolutionHz / 2);
            var readingsDbm = Enumerable.Range(0, 10).Select(n => readingDbm(firstHz + (n * ResolutionHz)));
            return Decibels.FromPower(readingsDbm.Sum(Decibels.ToPower));
        }

        return new InBandEmissions([.. CentresMHz.Select(Sum)]);
    }

    public MessageStream ToMessage() => new(new JsonObject
    {
        ["bands"] = Message.List(BandsDbm.Select(dbm => dbm is null ? null : (JsonNode)Math.Round(dbm.Value, 2))),
    });
}
