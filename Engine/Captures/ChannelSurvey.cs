using System.Numerics.Tensors;
using MathNet.Numerics;
using TestBench.Engine.Dsp;
using TestBench.Engine.Measurements;
using TestBench.Engine.SignalFiles;

namespace TestBench.Engine.Captures;

/// <summary>A part of the captured band in which the signal may lie.</summary>
internal readonly record struct Channel(double CentreHz, double HalfWidthHz);

/// <summary>Reads a capture through once, and tells from its spectrum where to look for the signal.</summary>
internal sealed class ChannelSurvey
{
    private const int SegmentsPerGroup = 16;
    private const int PlentyOfGroups = 256, Thinning = 8;
    private const int MostChannels = 3;

    // Tones of FSK this many symbol rates apart are still taken for one signal.
    private const int WidestShift = 32;

    private readonly AnalyserSettings _settings;
    private readonly int _size;
    private readonly double _binHz;
    private readonly int _firstBin; // counted from −fs/2
    private readonly int _halfSymbolBins;
    private readonly float[] _powers;
    private int _busyGroups;

    private ChannelSurvey(AnalyserSettings settings, double sampleRateHz)
    {
        _settings = settings;
        _size = Fft.SizeFor((int)Math.Clamp(16 * sampleRateHz / settings.SymbolRateHz, 512, 1 << 17));
        _binHz = sampleRateHz / _size;
        _halfSymbolBins = Math.Max(1, (int)(settings.SymbolRateHz / 2 / _binHz));

        // An audio carrier lies at least half a symbol rate up; what is far below that is hum and drift.
        _firstBin = settings.Input == InputKind.Iq ? 0 : (_size / 2) + Math.Max(2, _halfSymbolBins / 3);
        _powers = new float[_size - _firstBin];
    }

    /// <summary>Half the width of a signal whose width is known: a roll-off of 0.5, or Carson's rule for C4FM.</summary>
    private double UsualHalfWidthHz => _settings.SymbolRateHz * (_settings.Format.Points is null ? 1 : 0.75);

    /// <summary>The likeliest channel first, each with the ways of reading its extent. There is always one.</summary>
    public static List<Channel[]> Of(CapturedSignal capture, double sampleRateHz, AnalyserSettings settings)
    {
        if (settings.Input == InputKind.Discriminator)
        {
            return [[new Channel(0, settings.SymbolRateHz)]];
        }

        var survey = new ChannelSurvey(settings, sampleRateHz);
        survey.Read(capture);
        return survey.Channels();
    }

    private void Read(CapturedSignal capture)
    {
        var periodogram = new Periodogram(_size);
        var segment = new Complex32[_size];
        float[] group = new float[_size];
        int filled = 0;
        long segments = 0;
        foreach (var block in capture.ComplexBlocks())
        {
            for (var rest = block.Span; !rest.IsEmpty;)
            {
                int taken = Math.Min(rest.Length, _size - filled);
                rest[..taken].CopyTo(segment.AsSpan(filled));
                rest = rest[taken..];
                filled = (filled + taken) % _size;

                // Once plenty of signal has been seen, a sample of the rest will do.
                if (filled == 0 && (segments++ / SegmentsPerGroup % Thinning == 0 || _busyGroups < PlentyOfGroups))
                {
                    periodogram.AddTo(group, segment);
                    if (segments % SegmentsPerGroup == 0)
                    {
                        Keep(group);
                    }
                }
            }
        }

        if (segments == 0)
        {
            periodogram.AddTo(group, segment);
        }

        Keep(group);
    }

    // Only times at which something stands out count, or a short burst would vanish in the mean of a long capture.
    private void Keep(float[] group)
    {
        // A zero-IF receiver has a spike at 0 Hz.
        group[0] = group[1] = group[^1] = (group[2] + group[^2]) / 2;
        float[] powers = [.. group.AsSpan(_size / 2), .. group.AsSpan(0, _size / 2)];
        Array.Clear(group);
        var band = powers.AsSpan(_firstBin);
        float[] smoothed = MovingAverage.Centred(band, _halfSymbolBins);
        float peak = TensorPrimitives.Max<float>(smoothed);
        TensorPrimitives.Log(band, smoothed);
        float prominence = Math.Min(peak / MathF.Exp(TensorPrimitives.Average<float>(smoothed)), 4) - 1.6f;
        _busyGroups += prominence > 0.3f && _busyGroups < PlentyOfGroups ? 1 : 0;
        if (float.IsNormal(peak))
        {
            TensorPrimitives.MultiplyAdd(band, prominence > 0 ? prominence * prominence : 1e-4f, _powers, _powers);
        }
    }

    private List<Channel[]> Channels()
    {
        // A signal that fills much of the band leaves the floor to the lowest bins.
        float floor = _powers.Order().ElementAt(_powers.Length / (_powers.Length > 16 * _halfSymbolBins ? 2 : 10));
        float[] excess = Array.ConvertAll(_powers, power => power - floor);
        float[] peaks = MovingAverage.Centred(excess, _halfSymbolBins);
        if (_settings.OffsetHz is { } offsetHz)
        {
            double reachHz = _settings.SymbolRateHz * (_settings.Format.HasFreeDeviation ? WidestShift / 2 : 1);
            peaks = [.. peaks.Select((peak, bin) =>
                Math.Abs(FrequencyHz(bin) - offsetHz) <= Math.Max(reachHz, _binHz) ? peak : 0)];
        }

        var channels = new List<Channel[]>();
        float weakest = Math.Max(0.3f * floor, 1e-3f * peaks.Max());
        for (int found = 0; found < MostChannels && TensorPrimitives.IndexOfMax<float>(peaks) is var top
            && peaks[top] > weakest; found++)
        {
            // Power further off may be the other tone of FSK, or a harmonic or a neighbour.
            Channel[] readings = _settings.Format.HasFreeDeviation
                ? [Extent(excess, top, floor, longestGap: 2 * WidestShift * _halfSymbolBins),
                    Extent(excess, top, floor, _halfSymbolBins)]
                : [new Channel(Centroid(excess, top), UsualHalfWidthHz)];
            channels.Add([.. readings.Distinct()]);
            var spent = readings[^1] with { HalfWidthHz = readings[^1].HalfWidthHz + (_settings.SymbolRateHz / 2) };
            peaks = [.. peaks.Select((peak, bin) => Math.Abs(FrequencyHz(bin) - spent.CentreHz) < spent.HalfWidthHz ? 0 : peak)];
        }

        double expectedHz = _settings.OffsetHz ?? (_settings.Input == InputKind.Iq ? 0 : _size * _binHz / 4);
        bool covered = channels.Exists(readings => Math.Abs(readings[0].CentreHz - expectedHz) < _settings.SymbolRateHz / 4);
        return covered ? channels : [.. channels, [new Channel(expectedHz, UsualHalfWidthHz)]];
    }

    private double FrequencyHz(double bin) => (bin + _firstBin - (_size / 2)) * _binHz;

    private double Centroid(float[] excess, int top)
    {
        double centre = top, reach = UsualHalfWidthHz / _binHz;
        for (int pass = 0; pass < 4; pass++)
        {
            double power = 0, moment = 0;
            for (int bin = Math.Max(0, (int)(centre - reach)); bin <= Math.Min(excess.Length - 1, centre + reach + 1); bin++)
            {
                power += excess[bin];
                moment += (double)excess[bin] * bin;
            }

            centre = power > 0 ? Math.Clamp(moment / power, top - reach, top + reach) : centre;
        }

        return FrequencyHz(centre);
    }

    // From the lowest to the highest bin that is within 17 dB of the peak, and clear of the floor.
    private Channel Extent(float[] excess, int top, float floor, int longestGap)
    {
        float[] smoothed = MovingAverage.Centred(excess, _halfSymbolBins / 2);
        float threshold = Math.Max(0.02f * smoothed.Skip(top - _halfSymbolBins).Take((2 * _halfSymbolBins) + 1).Max(), floor);
        int Edge(int step)
        {
            int edge = top;
            for (int bin = top; bin >= 0 && bin < smoothed.Length && Math.Abs(bin - edge) <= longestGap; bin += step)
            {
                edge = smoothed[bin] > threshold ? bin : edge;
            }

            return edge;
        }

        var (low, high) = (Edge(-1), Edge(1));
        return new Channel(FrequencyHz((low + high) / 2.0), Math.Max((high - low) * _binHz / 2, 0.6 * _settings.SymbolRateHz));
    }
}
