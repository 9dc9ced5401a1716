using TestBench.Engine.Dsp;
using TestBench.Engine.Statistics;
using TestBench.Engine.Systems.MultiresQam;
using TestBench.StepDefinitions.Shared;

namespace TestBench.StepDefinitions.Suites.MultiresQam;

/// <summary>Uncoded symbols of multires-qam, and the errors of each stream in them.</summary>
[Binding]
[Scope(Tag = "multires-qam")]
internal sealed class SymbolSteps(Bench bench, ErrorRates rates)
{
    private int[] _streamBits = [];
    private string _curve = "";

    [Given($"{Number} symbols of random data")]
    public void RandomData(int count)
    {
        _streamBits = MultiresQamModem.SetOf(bench.Function("multires-qam/map").Arguments).StreamBits;
        bench.Do(trial =>
        {
            trial.BitsPerSymbol = _streamBits.Sum();
            trial.Send(trial.Random.Bits(checked(count * trial.BitsPerSymbol)));
        });
    }

    [Given($"{Number} symbols of random data, mapped")]
    public void RandomSignal(int count)
    {
        RandomData(count);
        bench.ReferenceRuns("multires-qam/map");
        bool fsk = bench.Function("multires-qam/map").Arguments.Text("kind") == "fsk";
        double samplesPerSymbol = fsk ? ShiftedFsk.SamplesPerSymbol : 1;

        // C/N refers to the nominal symbol energy, which leaves out the carrier of VSB.
        bench.Do(trial => (trial.SignalPower, trial.BitsPerSample) = (1, trial.BitsPerSymbol / samplesPerSymbol));
    }

    [Given($"an analogue carrier {Number} dB below the signal interferes at {Number} cycles per symbol")]
    public void Interfere(double level, double frequency) => bench.Do(trial =>
    {
        var signal = trial.SignalAs<IqStream>().Samples;
        var carrier = Oscillator.Tone(signal.Length, frequency, trial.Random.NextDouble(0, Math.Tau));
        float amplitude = (float)Decibels.ToAmplitude(-level);
        trial.Signal = new IqStream([.. signal.Zip(carrier, (wanted, unwanted) => wanted + (amplitude * unwanted))]);
    });

    [When($"the device maps the data{WithSettings}")]
    public void DeviceMaps(string settings) => bench.DeviceRuns("multires-qam/map", settings);

    [When($"the device demaps the signal{WithSettings}")]
    public void DeviceDemaps(string settings) => bench.DeviceRuns("multires-qam/demap", settings);

    [Then($"the answer is the first {Number} bits of each symbol")]
    public void LeadingBits(int count) => bench.MeasureAgreement(trial =>
        new BitStream([.. trial.Data.Where((_, bit) => bit % trial.BitsPerSymbol < count)]));

    [Then($"the (bit|symbol) error rate of D([1-4]) is {ErrorRateSteps.RateBounds}")]
    public void StreamErrors(string element, int stream, string limit)
    {
        int width = stream <= _streamBits.Length
            ? _streamBits[stream - 1]
            : throw new InputException($"this set has no D{stream}");
        int first = _streamBits.Take(stream - 1).Sum(), perSymbol = _streamBits.Sum();
        (int[] Positions, int Judged) Errors(Trial trial)
        {
            var wrong = BitErrors.Of(bench, trial).Positions.Select(bit =>
                (Symbol: bit / perSymbol, Bit: (bit % perSymbol) - first))
                .Where(error => error.Bit >= 0 && error.Bit < width);
            int symbols = trial.Data.Length / perSymbol;
            return element == "symbol"
                ? ([.. wrong.Select(error => error.Symbol).Distinct()], symbols)
                : ([.. wrong.Select(error => (error.Symbol * width) + error.Bit)], symbols * width);
        }

        rates.Judge(element, ErrorRateSteps.ParseRateLimit(limit), Errors, $"{element} error rate of D{stream}");
        _curve = $"D{stream}, n = {bench.Trial.LastCall.Arguments.Text("n")}";
    }

    [Then($"the report plots it as {Quoted}")]
    public void PlotRate(string title) => rates.PlotLatest(title, "C/N (dB)", FrameSteps.CarrierToNoiseDb(bench.Trial), _curve);

    /// <summary>The corrected formulas of [0170].</summary>
    [Then("the report plots it against the theory of D([12]) of 16 points")]
    public void PlotAgainstTheory(int stream)
    {
        double shift = bench.Trial.LastCall.Arguments.Real("n");
        float Theory(float db)
        {
            double perSigma = Math.Sqrt(2 * Decibels.ToPower(db) / (9 + (shift * shift)));
            return (float)(stream == 1
                ? (ErrorRateTheory.Q(shift * perSigma) + ErrorRateTheory.Q(3 * perSigma)) / 2
                : ErrorRateTheory.Q((3 - shift) / 2 * perSigma));
        }

        float[] axis = [.. Enumerable.Range(0, 60).Select(step => step / 2f).Where(db => Theory(db) is > 2e-3f and < 0.15f)];
        rates.PlotLatest($"D{stream} of 16 shifted points", "C/N (dB)", FrameSteps.CarrierToNoiseDb(bench.Trial), _curve,
            new Series($"theory, n = {shift}", SeriesStyle.Theory, axis, Array.ConvertAll(axis, Theory)));
    }

    [Then($"the bits of that answer have an error rate of at most {ErrorRateSteps.Rate}")]
    public void BlindErrors(string rate) => rates.Judge("bit", ErrorRateSteps.ParseRate(rate), trial =>
    {
        byte[] bits = trial.Answer["bits"].Bits();
        bench.Record.RequireLength(bits.Length, Limit.Exactly(trial.Data.Length), "bit", trial);
        return (Differences.Between<byte>(trial.Data, bits), bits.Length);
    });
}
