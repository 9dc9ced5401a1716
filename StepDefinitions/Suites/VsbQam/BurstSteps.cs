using TestBench.Engine.Systems.VsbQam;
using TestBench.StepDefinitions.Shared;

namespace TestBench.StepDefinitions.Suites.VsbQam;

/// <summary>Payloads for vsb-qam, the bursts that the device makes of them, and those that it receives.</summary>
[Binding]
[Scope(Tag = "vsb-qam")]
internal sealed class BurstSteps(Bench bench, SpectrumSteps spectra)
{
    [Given($"a payload of {Number} random (16|4)-QAM symbols")]
    public void RandomPayload(int count, int order) =>
        Send(order, (trial, format) => trial.Random.Bits(checked(count * format.BitsPerSymbol)));

    /// <summary>Such a run arrives as zeros: the neighbours of each symbol cancel it.</summary>
    [Given($@"a payload that holds, for each (16|4)-QAM point c, a run of {Number} symbols c·j\^k")]
    public void CancellingPayload(int order, int count)
    {
        Send(order, (_, format) =>
            BitsOf(format, format.Points.SelectMany(c => BurstFormat.Circling(c, Complex32.ImaginaryOne, count))));
        bench.Do(trial => trial.Note(new KnownLevels(
            [.. Enumerable.Range(0, order * count).Where(k => k % count > 0 && k % count < count - 1).Select(k => (k, 0f))])));
    }

    /// <summary>
    /// Three symbols a row. By equation 10, Q shows the row's level too if the other rail's values are negated.
    /// </summary>
    [Given($"a (16|4)-QAM payload that holds each row of the golden table {Quoted} on both rails")]
    public void TablePayload(int order, string name)
    {
        var rows = bench.Golden(name).Table().Rows;
        Send(order, (_, format) => BitsOf(format, rows.SelectMany(row => new[]
        {
            new Complex32(-1, 1) * row.Integer("q_prev"),
            new Complex32(1, 1) * row.Integer("i"),
            new Complex32(-1, 1) * row.Integer("q_next"),
        })));
        bench.Do(trial => trial.Note(new KnownLevels([.. rows.Select((row, n) => ((3 * n) + 1, (float)row.Number("I_E")))])));
    }

    [Given($"the payload is sent as a burst with {Number} training symbols")]
    public void SendBurst(int count)
    {
        bench.Set("train", count);
        bench.ReferenceRuns("vsb-qam/modulate");
        int samplesPerSymbol = bench.Function("vsb-qam/modulate").Arguments.Integer("sps");
        bench.Do(trial => trial.BitsPerSample = (double)trial.BitsPerSymbol / samplesPerSymbol);
    }

    [When($"the device modulates the payload{WithSettings}")]
    public void DeviceModulates(string settings) => bench.DeviceRuns("vsb-qam/modulate", settings);

    [When("its signal is sampled at the payload's symbol instants")]
    public void SamplePayload() => bench.Do(trial => trial.Output = new IqStream(PayloadInstants(trial)));

    /// <summary>The format has no rate of its own, but a spectrum needs one.</summary>
    [When($"its signal is taken at a symbol rate of {Frequency}")]
    public void SetRate(string rate) => bench.Do(trial =>
        trial.Output = new IqStream(Waveform(trial), ParseHertz(rate) * trial.LastCall.Arguments.Integer("sps")));

    [When("the device receives the burst")]
    public void DeviceReceives() => bench.DeviceRuns("vsb-qam/receive");

    [Then($"every symbol instant meets equations 9 and 10 within {Number}")]
    public void MeetsEquations(double tolerance) => MeasureLevels(tolerance, trial =>
        Instants(trial).Zip(BurstFormat.ReceivedLevels(SymbolsOf(trial)), (level, ideal) => level - ideal));

    [Then($"I and Q (?:have each row's level|are zero inside each run) within {Number}")]
    public void HasKnownLevels(double tolerance) => MeasureLevels(tolerance, trial =>
    {
        var levels = PayloadInstants(trial);
        return trial.Noted<KnownLevels>().Levels.Select(known => levels[known.Symbol] - new Complex32(known.Level, known.Level));
    });

    [Then("the report shows each of these points once")]
    public void ShowPoints()
    {
        var points = bench.Trial.OutputIq.DistinctBy(point => (MathF.Round(point.Real, 2), MathF.Round(point.Imaginary, 2)));
        bench.Record.Plot(ConstellationSteps.Diagram("The points at the symbol instants", "device", [.. points]));
    }

    [Then($"the power is centred on {Bounds} kHz")]
    public void Centroid(Limit limit)
    {
        var centroidHz = spectra.Spectrum.Measure(part =>
            Enumerable.Range(0, part.BinPowers.Length).Sum(bin => part.BinPowers[bin] * part.FrequencyHz(bin)) / part.TotalPower);
        bench.MeasureAverage("spectral centroid", "kHz", limit, centroidHz * 1e-3);
    }

    private static byte[] BitsOf(BurstFormat format, IEnumerable<Complex32> symbols) =>
        format.Demap([.. symbols.SelectMany(symbol => new[] { (int)symbol.Real, (int)symbol.Imaginary })]);

    private static Complex32[] SymbolsOf(Trial trial) =>
        trial.Noted<BurstFormat>().Burst(trial.Data, trial.LastCall.Arguments.Integer("train"));

    private void Send(int order, Func<Trial, BurstFormat, byte[]> payload)
    {
        bench.Set("M", order);
        var format = new BurstFormat(order);
        bench.Do(trial =>
        {
            trial.Send(payload(trial, format));
            trial.BitsPerSymbol = format.BitsPerSymbol;
            trial.Note(format);
        });
    }

    private Complex32[] Waveform(Trial trial)
    {
        bench.RequireDigitalRoute();
        int symbols = SymbolsOf(trial).Length + (2 * SidebandFilters.SpanSymbols);
        bench.Record.RequireLength(trial.Output, symbols * trial.LastCall.Arguments.Integer("sps"), trial);
        return trial.OutputIq;
    }

    private Complex32[] Instants(Trial trial)
    {
        int samplesPerSymbol = trial.LastCall.Arguments.Integer("sps");
        Complex32[] instants = [.. Waveform(trial).Where((_, n) => n % samplesPerSymbol == 0)];
        return instants[SidebandFilters.SpanSymbols..^SidebandFilters.SpanSymbols];
    }

    private Complex32[] PayloadInstants(Trial trial) =>
        Instants(trial)[(BurstFormat.PreambleSymbols + trial.LastCall.Arguments.Integer("train"))..^BurstFormat.TailSymbols];

    private void MeasureLevels(double tolerance, Func<Trial, IEnumerable<Complex32>> errorsOf) =>
        bench.MeasureWorst("largest error at a symbol instant", "", Limit.AtMost(tolerance), trial =>
            (errorsOf(trial).Select(error => Math.Sqrt(error.MagnitudeSquared))
                .DefaultIfEmpty(double.NaN).Aggregate(Math.Max), null));

    /// <summary>Payload symbols, counted from 0, that must arrive at one level on both rails.</summary>
    private sealed record KnownLevels((int Symbol, float Level)[] Levels);
}
