using System.Numerics.Tensors;
using MathNet.Numerics;
using MathNet.Numerics.Statistics;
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
    private const int PlentyOfGroups = 256;
    private const int Thinning = 8;
    private const int MostChannels = 3;

    // Tones of FSK this many symbol rates apart are still taken for one signal.
    private const int WidestShift = 32;

    private const int BinsPerSymbolRate = 16;
    private const int FewestBins = 512;
    private const int MostBins = 1 << 17;
    private const int CentroidPasses = 4;

    // A group's peak over its geometric mean: noise reaches the first, and no signal counts for more than the second.
    private const float PeakOfNoise = 1.6f;
    private const float HighestPeak = 4;
    private const float BusyProminence = 0.3f;
    private const float WeightOfQuietGroup = 1e-4f;

    // A channel must stand out by these shares of the floor and of the strongest one.
    private const float LeastShareOfFloor = 0.3f;
    private const float LeastShareOfStrongest = 1e-3f;

    // An edge lies 17 dB below the peak, but no nearer the centre than this many symbol rates.
    private const float EdgeShare = 0.02f;
    private const double NarrowestHalfWidth = 0.6;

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
        _size = Fft.SizeFor((int)Math.Clamp(BinsPerSymbolRate * sampleRateHz / settings.SymbolRateHz, FewestBins, MostBins));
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
                if (filled > 0)
                {
                    continue;
                }

                // Once plenty of signal has been seen, a sample of the rest will do.
                bool isSampled = segments / SegmentsPerGroup % Thinning == 0;
                segments++;
                if (isSampled || _busyGroups < PlentyOfGroups)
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
        float geometricMean = MathF.Exp(TensorPrimitives.Average<float>(smoothed));
        float prominence = Math.Min(peak / geometricMean, HighestPeak) - PeakOfNoise;
        _busyGroups += prominence > BusyProminence && _busyGroups < PlentyOfGroups ? 1 : 0;
        if (float.IsNormal(peak))
        {
            TensorPrimitives.MultiplyAdd(band, prominence > 0 ? prominence * prominence : WeightOfQuietGroup, _powers, _powers);
        }
    }

    private List<Channel[]> Channels()
    {
        // A signal that fills much of the band leaves the floor to the lowest bins.
        bool isNarrow = _powers.Length > 16 * _halfSymbolBins;
        int binsBelowFloor = isNarrow ? _powers.Length / 2 : _powers.Length / 10;
        float floor = ArrayStatistics.OrderStatisticInplace([.. _powers], binsBelowFloor + 1);
        float[] excess = Array.ConvertAll(_powers, power => power - floor);
        float[] peaks = MovingAverage.Centred(excess, _halfSymbolBins);
        if (_settings.OffsetHz is { } offsetHz)
        {
            double reachHz = _settings.SymbolRateHz * (_settings.Format.HasFreeDeviation ? WidestShift / 2 : 1);
            Erase(peaks, hertz => Math.Abs(hertz - offsetHz) > Math.Max(reachHz, _binHz));
        }

        var channels = new List<Channel[]>();
        float weakest = Math.Max(LeastShareOfFloor * floor, LeastShareOfStrongest * peaks.Max());
        int top = TensorPrimitives.IndexOfMax<float>(peaks);
        while (channels.Count < MostChannels && peaks[top] > weakest)
        {
            var readings = Readings(excess, top, floor);
            channels.Add([.. readings.Distinct()]);
            var spent = readings[^1];
            Erase(peaks, hertz => Math.Abs(hertz - spent.CentreHz) < spent.HalfWidthHz + (_settings.SymbolRateHz / 2));
            top = TensorPrimitives.IndexOfMax<float>(peaks);
        }

        double expectedHz = _settings.OffsetHz ?? (_settings.Input == InputKind.Iq ? 0 : _size * _binHz / 4);
        bool covered = channels.Exists(readings => Math.Abs(readings[0].CentreHz - expectedHz) < _settings.SymbolRateHz / 4);
        return covered ? channels : [.. channels, [new Channel(expectedHz, UsualHalfWidthHz)]];
    }

    private Channel[] Readings(float[] excess, int top, float floor)
    {
        if (!_settings.Format.HasFreeDeviation)
        {
            return [new Channel(Centroid(excess, top), UsualHalfWidthHz)];
        }

        // Power further off may be the other tone of FSK, or a harmonic or a neighbour.
        var withFarTones = Extent(excess, top, floor, longestGap: 2 * WidestShift * _halfSymbolBins);
        var alone = Extent(excess, top, floor, longestGap: _halfSymbolBins);
        return WrapsAround(excess, withFarTones, floor) ? [alone] : [withFarTones, alone];
    }

    // Tones on either side of the band's edge look like a pair about its centre, with every bit inverted. The signal
    // passes from one to the other where the spectrum between them is higher.
    private bool WrapsAround(float[] excess, Channel channel, float floor)
    {
        if (_settings.Input != InputKind.Iq || channel.HalfWidthHz < _size * _binHz / 4)
        {
            return false;
        }

        float[] smoothed = MovingAverage.Centred(excess, _halfSymbolBins / 2);
        float atCentre = smoothed[Math.Clamp((int)(channel.CentreHz / _binHz) + (_size / 2), 0, _size - 1)];
        return Math.Min(smoothed[0], smoothed[^1]) > (2 * Math.Max(0, atCentre)) + floor;
    }

    private void Erase(float[] peaks, Predicate<double> isErasedAtHz)
    {
        for (int bin = 0; bin < peaks.Length; bin++)
        {
            peaks[bin] = isErasedAtHz(FrequencyHz(bin)) ? 0 : peaks[bin];
        }
    }

    private double FrequencyHz(double bin) => (bin + _firstBin - (_size / 2)) * _binHz;

    private double Centroid(float[] excess, int top)
    {
        double centre = top;
        double reach = UsualHalfWidthHz / _binHz;
        for (int pass = 0; pass < CentroidPasses; pass++)
        {
            double power = 0;
            double moment = 0;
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
        float peak = smoothed.Skip(top - _halfSymbolBins).Take((2 * _halfSymbolBins) + 1).Max();
        float threshold = Math.Max(EdgeShare * peak, floor);
        int Edge(int step)
        {
            int edge = top;
            for (int bin = top; bin >= 0 && bin < smoothed.Length && Math.Abs(bin - edge) <= longestGap; bin += step)
            {
                edge = smoothed[bin] > threshold ? bin : edge;
            }

            return edge;
        }

        int low = Edge(step: -1);
        int high = Edge(step: 1);
        double halfWidthHz = Math.Max((high - low) * _binHz / 2, NarrowestHalfWidth * _settings.SymbolRateHz);
        return new Channel(FrequencyHz((low + high) / 2.0), halfWidthHz);
    }
}
