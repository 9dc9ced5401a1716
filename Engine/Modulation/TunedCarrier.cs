using System.Collections.Concurrent;
using MathNet.Numerics;
using TestBench.Engine.Dsp;
using TestBench.Engine.Synchronisation;

namespace TestBench.Engine.Modulation;

/// <summary>One <see cref="ShapedCarrier"/> taken out of a composite by a mixer and the matched filter.</summary>
internal sealed class TunedCarrier
{
    // Symbols on either side of the timing search, which its interpolator reaches into.
    private const int Margin = 5;
    private const int FewSamplesPerSymbol = 8;

    private static readonly ConcurrentDictionary<(double RollOff, int Span, double Rate), PolyphaseFilter> Filters = new();

    private readonly ShapedCarrier _carrier;
    private readonly PolyphaseFilter _filter;
    private readonly Complex32[] _baseband;
    private readonly int _lead;
    private readonly int _latest;

    /// <param name="latestSymbols">How late the carrier may start.</param>
    public TunedCarrier(ShapedCarrier carrier, Complex32[] composite, int symbolCount, int latestSymbols = 0)
    {
        double rate = carrier.SamplesPerSymbol;
        (_carrier, _latest, _lead) = (carrier, latestSymbols, (int)((Margin + 1) * rate));
        _filter = Filters.GetOrAdd((carrier.RollOff, carrier.Span, rate), _ => new PolyphaseFilter(
            m => carrier.Pulse(m / rate) / rate, (int)Math.Ceiling(carrier.Span * rate),
            (int)Math.Ceiling(ShapedCarrier.PulsePhases / rate)));
        _baseband = Padding.Slice<Complex32>(composite, -_lead, carrier.Length(symbolCount + latestSymbols + (4.0 * Margin)));
        new Oscillator(-carrier.FrequencyHz / carrier.SampleRateHz).Mix(_baseband.AsSpan(_lead));
    }

    /// <summary>
    /// The matched filter's output, from <paramref name="first"/> symbols after the nominal centre of symbol 0.
    /// </summary>
    public Complex32[] Sample(double first, int count, double spacing = 1)
    {
        double rate = _carrier.SamplesPerSymbol, start = _lead + ((_carrier.Span + first) * rate);
        if (spacing == 1 && double.IsInteger(rate) && rate <= FewSamplesPerSymbol)
        {
            // Every symbol meets the same taps, so the quicker fixed filter serves.
            int reach = _filter.Reach, whole = (int)Math.Floor(start);
            float[] taps = [.. Enumerable.Range(-reach, (2 * reach) + 1)
                .Select(m => (float)(_carrier.Pulse((m + start - whole) / rate) / rate))];
            return new FirDecimator(taps, (int)rate).Convolve(_baseband, whole + reach, count);
        }

        var outputs = new Complex32[count];
        for (int k = 0; k < count; k++)
        {
            outputs[k] = _filter.At(_baseband, start + (k * spacing * rate));
        }

        return outputs;
    }

    /// <summary>The delay, in symbols, at which a preamble correlates best. Those of several frames add in power.</summary>
    public double FindDelay(Complex32[] preamble, params IEnumerable<int> frameStarts)
    {
        const int Steps = 32;
        int lags = 2 * (_latest + (2 * Margin));
        double[] delays = [.. Enumerable.Range(-Steps / 2, ((_latest + 1) * Steps) + 1).Select(step => (double)step / Steps)];
        float[] heights = new float[delays.Length];
        foreach (int start in frameStarts)
        {
            // At two lags a symbol the correlation is fully sampled, and can be interpolated.
            var outputs = Sample(start - Margin, lags + (2 * preamble.Length), spacing: 0.5);
            var correlation = new Complex32[lags];
            for (int lag = 0; lag < lags; lag++)
            {
                for (int k = 0; k < preamble.Length; k++)
                {
                    correlation[lag] += outputs[lag + (2 * k)] * preamble[k].Conjugate();
                }
            }

            for (int i = 0; i < delays.Length; i++)
            {
                heights[i] += Interpolation.ShortSinc.At(correlation, 2 * (delays[i] + Margin)).MagnitudeSquared;
            }
        }

        return delays[0] + (Peak.Interpolated(heights) / Steps);
    }
}
