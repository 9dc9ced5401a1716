using TestBench.Engine.Dsp;
using TestBench.Engine.Measurements;
using TestBench.Engine.Systems.VsbQam;
using TestBench.Engine.Text;
using static TestBench.Engine.Systems.VsbQam.VsbQamSystem;

namespace TestBench.StepDefinitions.Suites.VsbQam;

/// <summary>Payloads for vsb-qam, the bursts that the device makes of them, and those that it receives.</summary>
[Binding]
[Scope(Tag = "vsb-qam")]
internal sealed class BurstSteps(Bench bench)
{
    private const int SymbolsPerRow = 3;
    private const int DecimalsOfPoints = 2;

    [Given($"a payload of {Number} random (16|4)-QAM symbols")]
    public void RandomPayload(int count, int order) =>
        MakePayload(order, (trial, format) => trial.Random.Bits(checked(count * format.BitsPerSymbol)));

    /// <summary>Such a run arrives as zeros: the neighbours of each symbol cancel it.</summary>
    [Given($@"a payload that holds, for each (16|4)-QAM point c, a run of {Number} symbols c·j\^k")]
    [Given($"a payload in which each (16|4)-QAM point starts a run of {Number} symbols that turns by 90 degrees a symbol")]
    public void CancellingPayload(int order, int count)
    {
        IEnumerable<Complex32> RunOf(Complex32 point) => BurstFormat.Circling(point, Complex32.ImaginaryOne, count);
        bool IsInsideRun(int symbol) => symbol % count > 0 && symbol % count < count - 1;

        MakePayload(order, (_, format) => BitsOf(format, format.Points.SelectMany(RunOf)));
        StateLevels(Enumerable.Range(0, order * count).Where(IsInsideRun).Select(symbol => new KnownLevel(symbol, Level: 0)));
    }

    /// <summary>The middle one of a row's three symbols arrives at the row's level.</summary>
    [Given($"a (16|4)-QAM payload that holds each row of the golden table {Quoted} on both rails")]
    public void TablePayload(int order, string name)
    {
        var rows = bench.Golden(name).Table().Rows;
        MakePayload(order, (_, format) => BitsOf(format, rows.SelectMany(SymbolsOfRow)));
        StateLevels(rows.Select((row, index) => new KnownLevel((SymbolsPerRow * index) + 1, (float)row.Number("I_E"))));
    }

    [Given($"the payload is sent as a burst with {Number} training symbols")]
    public void SendBurst(int count)
    {
        bench.Set(Training.Is(count));
        var modulator = bench.Bind(Modulate);
        double samplesPerSymbol = modulator.Get(SamplesPerSymbol);
        bench.ReferenceRuns(modulator);
        bench.Refine((stimulus, _) => stimulus with { BitsPerSample = stimulus.BitsPerSymbol / samplesPerSymbol });
    }

    /// <summary>The capture keeps its length, which tells the receiver that of the payload. A negative delay is early.</summary>
    [Given($"the burst lies {Number} samples late in its capture")]
    public void Displace(double delaySamples) => bench.Impair((stimulus, _) =>
    {
        bool isWithinCapture = double.IsInteger(delaySamples) && Math.Abs(delaySamples) < stimulus.Iq.Length;
        Guard.That(isWithinCapture, "the delay is a whole number of samples, and shorter than the burst");
        var displaced = Padding.Slice<Complex32>(stimulus.Iq, -(int)delaySamples, stimulus.Iq.Length);
        return stimulus.WithSamples(displaced).Noting(Circumstance.Delay, delaySamples);
    });

    [When($"the device modulates the payload{WithSettings}")]
    public void DeviceModulates(string settings) => bench.DeviceRuns(Modulate, Setting.ParseList(settings));

    [When($"the device modulates the payload at {Number} samples? a symbol, with {Number} training symbols")]
    public void DeviceModulatesAt(int samplesPerSymbol, int trainingSymbols) =>
        bench.DeviceRuns(Modulate, SamplesPerSymbol.Is(samplesPerSymbol), Training.Is(trainingSymbols));

    [When("its signal is sampled at the payload's symbol instants")]
    public void SamplePayload() => bench.Interpret((answer, _) => answer.WithOutput(new IqStream(PayloadInstants(answer))));

    /// <summary>The format has no rate of its own, but a spectrum needs one.</summary>
    [When($"its signal is taken at a symbol rate of {Frequency}")]
    public void SetRate(string rate)
    {
        double symbolRateHz = ParseHertz(rate);
        bench.Interpret((answer, _) =>
            answer.WithOutput(new IqStream(Waveform(answer), symbolRateHz * answer.Call.Get(SamplesPerSymbol))));
    }

    [When("the device receives the burst")]
    public void DeviceReceives() => bench.DeviceRuns(Receive);

    [Then($"every symbol instant meets equations 9 and 10 within {Number}")]
    [Then($"at every symbol instant, each rail holds its value and the other rail's interference within {Number}")]
    public void MeetsEquations(double tolerance) =>
        JudgeLevels(tolerance, answer => ErrorVectors.Powers(Instants(answer), BurstFormat.ReceivedLevels(SentSymbols(answer))));

    [Then($"I and Q (?:have each row's level|are zero inside each run) within {Number}")]
    public void HasKnownLevels(double tolerance) => JudgeLevels(tolerance, answer =>
    {
        var instants = PayloadInstants(answer);
        var known = answer.Fact<KnownLevels>().All;
        var received = Array.ConvertAll(known, each => instants[each.Symbol]);
        var ideal = Array.ConvertAll(known, each => new Complex32(each.Level, each.Level));
        return ErrorVectors.Powers(received, ideal);
    });

    [Then("the report shows each of these points once")]
    public void ShowPoints() => bench.Report.Plot(trial =>
        ConstellationPlot.Of("The points at the symbol instants", "device", [.. trial.Answer.Iq.DistinctBy(Rounded)]));

    [Then($"the power is centred on {Bounds} kHz")]
    public void Centroid(Limit limit)
    {
        var analysis = SpectrumAnalysis.For(bench);
        bench.Judge.Worst("spectral centroid", "kHz", limit, trial =>
            Reading.Of(analysis.Judged(trial.Answer).Measure(CentroidHz) * 1e-3));
    }

    private static double CentroidHz(Spectrum spectrum)
    {
        var bins = Enumerable.Range(0, spectrum.BinPowers.Length);
        return bins.Sum(bin => spectrum.BinPowers[bin] * spectrum.FrequencyHz(bin)) / spectrum.TotalPower;
    }

    // Adding zero makes −0 and +0 one value.
    private static Complex32 Rounded(Complex32 point) =>
        new(MathF.Round(point.Real, DecimalsOfPoints) + 0f, MathF.Round(point.Imaginary, DecimalsOfPoints) + 0f);

    // By equation 10, Q shows the row's level too if the other rail's values are negated.
    private static Complex32[] SymbolsOfRow(CsvRow row) =>
    [
        new Complex32(-1, 1) * row.Integer("q_prev"),
        new Complex32(1, 1) * row.Integer("i"),
        new Complex32(-1, 1) * row.Integer("q_next"),
    ];

    private static byte[] BitsOf(BurstFormat format, IEnumerable<Complex32> symbols) =>
        format.Demap([.. symbols.SelectMany(symbol => new[] { (int)symbol.Real, (int)symbol.Imaginary })]);

    private static Complex32[] SentSymbols(Answer answer) =>
        answer.Fact<PayloadFormat>().Format.Burst(answer.Stimulus.RequireData(), answer.Call.Get(Training));

    private static Complex32[] Waveform(Answer answer)
    {
        answer.RequireDigitalRoute();
        int symbols = SentSymbols(answer).Length + (2 * SidebandFilters.SpanSymbols);
        return answer.RequireLength(symbols * answer.Call.Get(SamplesPerSymbol)).Iq;
    }

    private static Complex32[] Instants(Answer answer)
    {
        var waveform = Waveform(answer);
        int samplesPerSymbol = answer.Call.Get(SamplesPerSymbol);
        Complex32[] instants = [.. waveform.Where((_, n) => n % samplesPerSymbol == 0)];
        return instants[SidebandFilters.SpanSymbols..^SidebandFilters.SpanSymbols];
    }

    private static Complex32[] PayloadInstants(Answer answer)
    {
        var instants = Instants(answer);
        int headerSymbols = BurstFormat.PreambleSymbols + answer.Call.Get(Training);
        return instants[headerSymbols..^BurstFormat.TailSymbols];
    }

    private void MakePayload(int order, Func<Trial, BurstFormat, byte[]> payloadOf)
    {
        var format = new BurstFormat(order);
        bench.Set(Order.Is(order));
        bench.Stimulate(trial =>
        {
            var payload = Stimulus.OfBits(payloadOf(trial, format)).With(new PayloadFormat(format));
            return payload with { BitsPerSymbol = format.BitsPerSymbol };
        });
    }

    private void StateLevels(IEnumerable<KnownLevel> levels)
    {
        var known = new KnownLevels([.. levels]);
        bench.Refine((stimulus, _) => stimulus.With(known));
    }

    private void JudgeLevels(double tolerance, Func<Answer, float[]> errorPowersOf) =>
        bench.Judge.Worst("largest error at a symbol instant", "", Limit.AtMost(tolerance), trial =>
        {
            float[] errorPowers = errorPowersOf(trial.Answer);
            return errorPowers.Length > 0
                ? Reading.Exact(ErrorVectors.Largest(errorPowers))
                : Reading.Missing("no symbol has a known level");
        });
}
