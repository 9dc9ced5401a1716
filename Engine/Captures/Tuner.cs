using System.Runtime.InteropServices;
using MathNet.Numerics;
using TestBench.Engine.Dsp;
using TestBench.Engine.SignalFiles;

namespace TestBench.Engine.Captures;

/// <param name="Start">Counted in samples at the tuner's rate.</param>
internal sealed record Stretch(Complex32[] Samples, long Start, bool IsLast);

/// <summary>
/// Moves one channel to 0 Hz at a whole number of samples a symbol, and hands it on in overlapping stretches of one
/// length. That keeps the analyser's memory constant, and its time in proportion to the capture.
/// </summary>
internal sealed class Tuner
{
    /// <summary>Stretches overlap by twice this, so that every symbol is well inside one of them.</summary>
    public const int GuardSymbols = 256;

    private const int FewestSamplesPerSymbol = 4;
    private const int MostSamplesPerSymbol = 128;
    private const double SteepestStage = 1 / 32.0;

    // The share of a resampler's output rate that is flat on either side of 0 Hz.
    private const double FlatBand = 0.4;

    // A capture that has more is not thinned out to fewer.
    private const int UsualSamplesPerSymbol = 8;

    // The share of the room before the mirror image that the image filter passes.
    private const double ImagePassBand = 0.85;
    private const double ImageStopBandDb = 60;

    private const int UsualStretchSamples = 1 << 16;
    private const int ShortestStretchSymbols = 4096;

    private readonly double _captureRateHz;
    private readonly Fir? _imageFilter;

    public Tuner(double captureRateHz, Channel channel, AnalyserSettings settings)
    {
        _captureRateHz = captureRateHz;
        Channel = channel;
        double captured = captureRateHz / settings.SymbolRateHz;
        double needed = settings.IsUnfiltered ? captured : NeededHz(channel, settings) / FlatBand / settings.SymbolRateHz;
        SamplesPerSymbol = SamplesPerSymbolFor(captured, needed);
        RateHz = SamplesPerSymbol * settings.SymbolRateHz;
        double flatHz = SamplesPerSymbol == captured ? RateHz / 2 : FlatBand * Math.Min(RateHz, captureRateHz);
        if (SamplesPerSymbol != captured)
        {
            Filters.Add($"resampler to {SamplesPerSymbol} samples a symbol, flat to ±{flatHz:0} Hz");
        }

        if (settings.Input != InputKind.Audio)
        {
            ReachHz = Math.Min(flatHz, (captureRateHz / 2) - Math.Abs(channel.CentreHz));
            return;
        }

        // Beyond 0 Hz and half the rate, real samples hold their own mirror image.
        double toNearerEdgeHz = Math.Min(channel.CentreHz, (captureRateHz / 2) - channel.CentreHz);
        double roomHz = Math.Max(toNearerEdgeHz, settings.SymbolRateHz / 2);
        ReachHz = Math.Min(flatHz, ImagePassBand * roomHz);
        if (roomHz < RateHz / 2)
        {
            _imageFilter = new Fir(FirDesign.LowPass(ImagePassBand * roomHz / RateHz, roomHz / RateHz, ImageStopBandDb));
            Filters.Add($"image filter, flat to ±{ImagePassBand * roomHz:0} Hz");
        }
    }

    public Channel Channel { get; }

    /// <summary>Those that the signal goes through here, in words.</summary>
    public List<string> Filters { get; } = [];

    public int SamplesPerSymbol { get; }

    public double RateHz { get; }

    /// <summary>How far to either side the output's spectrum is that of the capture.</summary>
    public double ReachHz { get; }

    /// <summary>The samples of a stretch are valid until the next is taken.</summary>
    public IEnumerable<Stretch> Stretches(CapturedSignal capture)
    {
        int length = Math.Max(UsualStretchSamples / SamplesPerSymbol, ShortestStretchSymbols) * SamplesPerSymbol;
        int hop = length - (2 * GuardSymbols * SamplesPerSymbol);
        var oscillator = new Oscillator(-Channel.CentreHz / _captureRateHz);
        var stages = Stages();
        var pending = new List<Complex32>();
        var buffer = new Complex32[length];
        long start = 0;
        foreach (var block in capture.ComplexBlocks())
        {
            oscillator.Mix(block.Span);
            Pass(block.Span, stages, pending, flush: false);
            for (; pending.Count > length; start += hop)
            {
                pending.CopyTo(0, buffer, 0, length);
                pending.RemoveRange(0, hop);
                yield return new Stretch(_imageFilter?.Centred(buffer) ?? buffer, start, IsLast: false);
            }
        }

        Pass([], stages, pending, flush: true);
        yield return new Stretch(_imageFilter?.Centred(CollectionsMarshal.AsSpan(pending)) ?? [.. pending], start, IsLast: true);
    }

    // How far to either side the analyser must see.
    private static double NeededHz(Channel channel, AnalyserSettings settings)
    {
        if (settings.Input == InputKind.Discriminator)
        {
            return 4 * settings.SymbolRateHz; // the squelch listens above the signal
        }

        double skirtsHz = 2.5 * channel.HalfWidthHz;
        double neighboursHz = 1.5 * (settings.ChannelSpacingHz ?? 0);
        double maskHz = 1.05 * (settings.Mask?.ReachHz ?? 0);
        return Math.Max(Math.Max(skirtsHz, neighboursHz), maskHz);
    }

    // A whole number that is not far too high saves the resampler.
    private static int SamplesPerSymbolFor(double captured, double needed)
    {
        int enough = (int)Math.Clamp(Math.Ceiling(needed), UsualSamplesPerSymbol, MostSamplesPerSymbol);
        bool servesAsItIs = double.IsInteger(captured) && captured >= FewestSamplesPerSymbol && captured <= 2 * enough;
        return servesAsItIs ? (int)captured : (int)Math.Clamp(Math.Ceiling(captured), FewestSamplesPerSymbol, enough);
    }

    private static void Pass(ReadOnlySpan<Complex32> block, List<Stage> stages, List<Complex32> output, bool flush)
    {
        foreach (var (resampler, produced) in stages)
        {
            produced.Clear();
            resampler.Process(block, produced);
            if (flush)
            {
                resampler.Flush(produced);
            }

            block = CollectionsMarshal.AsSpan(produced);
        }

        output.AddRange(block);
    }

    // One stage for a very large ratio would need a filter too long for the cache.
    private List<Stage> Stages()
    {
        double ratio = RateHz / _captureRateHz;
        int count = ratio == 1 ? 0 : Math.Max(1, (int)Math.Ceiling(Math.Log(ratio) / Math.Log(SteepestStage)));
        return [.. Enumerable.Range(0, count).Select(_ => new Stage(new Resampler(Math.Pow(ratio, 1.0 / count)), Produced: []))];
    }

    private sealed record Stage(Resampler Resampler, List<Complex32> Produced);
}
