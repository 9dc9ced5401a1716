using MathNet.Numerics;

namespace TestBench.Engine.Measurements;

/// <summary>Welch's averaged periodogram, fed block by block: Hann segments that overlap by half.</summary>
internal sealed class Welch
{
    // Segments are also summed in batches, whose scatter gives the uncertainty. When all are full, neighbours merge.
    private const int MostBatches = 16;

    private readonly Periodogram _periodogram;
    private readonly Complex32[] _pending;
    private readonly List<(float[] Sum, int Segments)> _batches = [];
    private readonly int _hop;
    private int _filled;
    private int _segmentsPerBatch = 1;

    /// <param name="overlap">False halves the work, where a signal is only being looked for.</param>
    public Welch(int segmentLength, bool overlap = true)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(segmentLength, 4);
        _periodogram = new Periodogram(segmentLength);
        _pending = new Complex32[segmentLength];
        _hop = overlap ? segmentLength / 2 : segmentLength;
    }

    public int Segments => _batches.Sum(batch => batch.Segments);

    /// <summary>The segment length whose noise bandwidth is <paramref name="resolutionHz"/>: Hann's is 1.5 bins.</summary>
    public static int SegmentFor(double resolutionHz, double sampleRateHz) =>
        Math.Max(4, (int)Math.Round(1.5 * sampleRateHz / resolutionHz));

    public void Add(ReadOnlySpan<Complex32> samples)
    {
        while (!samples.IsEmpty)
        {
            int taken = Math.Min(samples.Length, _pending.Length - _filled);
            samples[..taken].CopyTo(_pending.AsSpan(_filled));
            samples = samples[taken..];
            _filled += taken;
            if (_filled == _pending.Length)
            {
                AddSegment();
                _pending.AsSpan(_hop).CopyTo(_pending);
                _filled -= _hop;
            }
        }
    }

    /// <summary>Drops the unfinished segment, so that none spans a gap in the signal.</summary>
    public void Break() => _filled = 0;

    /// <summary>With no whole segment, every power is NaN.</summary>
    public Spectrum ToSpectrum(double sampleRateHz)
    {
        double scale = _periodogram.Scale;
        double resolutionHz = 1.5 * sampleRateHz / _pending.Length;
        return new Spectrum(Mean(_batches), sampleRateHz, resolutionHz)
        {
            Batches = [.. _batches.Where(batch => batch.Segments == _segmentsPerBatch)
                .Select(batch => new Spectrum(Mean([batch]), sampleRateHz, resolutionHz))],
        };

        float[] Mean(List<(float[] Sum, int Segments)> batches)
        {
            float[] mean = new float[_periodogram.BinCount];
            float weight = (float)(scale / batches.Sum(batch => batch.Segments));
            for (int k = 0; k < mean.Length; k++)
            {
                foreach (var (sum, _) in batches)
                {
                    mean[k] += sum[(k + (mean.Length / 2)) % mean.Length];
                }

                mean[k] *= weight;
            }

            return mean;
        }
    }

    private void AddSegment()
    {
        if (_batches.Count == MostBatches && _batches[^1].Segments == _segmentsPerBatch)
        {
            _segmentsPerBatch *= 2;
            for (int i = 0; i < MostBatches / 2; i++)
            {
                System.Numerics.Tensors.TensorPrimitives.Add(_batches[i].Sum, _batches[i + 1].Sum, _batches[i].Sum);
                _batches[i] = (_batches[i].Sum, _segmentsPerBatch);
                _batches.RemoveAt(i + 1);
            }
        }

        if (_batches.Count == 0 || _batches[^1].Segments == _segmentsPerBatch)
        {
            _batches.Add((new float[_periodogram.BinCount], 0));
        }

        var (sum, segments) = _batches[^1];
        _periodogram.AddTo(sum, _pending);
        _batches[^1] = (sum, segments + 1);
    }
}
