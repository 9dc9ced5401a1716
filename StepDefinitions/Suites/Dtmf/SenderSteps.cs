using TestBench.Drivers;
using TestBench.Engine.Dsp;
using TestBench.Engine.Measurements;
using TestBench.Engine.Systems.Dtmf;

namespace TestBench.StepDefinitions.Suites.Dtmf;

/// <summary>The tones of a sender, digit by digit.</summary>
[Binding]
[Scope(Tag = "dtmf")]
internal sealed class SenderSteps(Bench bench)
{
    // What the fit of two sine waves can be off by in 30 ms, as its tests show.
    private const double FrequencyUncertaintyPercent = 0.05;
    private const double LevelUncertaintyDb = 0.1;

    [When($"the sender is asked for the digits {Quoted}")]
    public void Send(string digits)
    {
        Guard.That(digits.Length > 0 && digits.All(Keypad.Keys.Contains), $"the digits are {Keypad.Keys}");
        var send = bench.Bind(DtmfSystem.Send);
        bench.Query((_, device) => device.Run(send.On(DtmfSystem.Digits(digits))));
    }

    [Then("it sends one pair of tones for each, which is nearest to that digit's")]
    public void SendsDigits() => bench.Judge.Worst("digits missed or added", "", Limit.Exactly(0), trial =>
    {
        string due = DtmfSystem.DigitsOf(trial.Answer.Call);
        string sent = string.Concat(SentDigit.AllIn(trial.Answer).Take(4 * due.Length).Select(digit => digit.Key));
        var outcome = Deliveries.Compare<char>([.. due], [.. sent]);
        return Reading.Exact(outcome.Lost + outcome.Surplus, sent == due ? null : $"it sent \"{sent}\"");
    });

    /// <summary>The table's columns are "digit", "low_hz" and "high_hz".</summary>
    [Then($"each tone is within {Number} % of the golden table {Quoted}")]
    public void Frequencies(double tolerance, string name)
    {
        var rows = bench.Golden(name).Table().Rows;
        IEnumerable<ToneError> Errors(Answer answer) =>
            from pair in Digits(answer).Zip(DtmfSystem.DigitsOf(answer.Call))
            let row = rows.FirstOrDefault(row => row["digit"] == $"{pair.Second}")
                ?? throw new InputException($"\"{name}\" has no row for the digit {pair.Second}")
            from fit in pair.First.Fits
            from error in new ToneError[] { new(row.Number("low_hz"), fit.Low), new(row.Number("high_hz"), fit.High) }
            select error;

        var limit = Limit.Within(0, tolerance);
        bench.Judge.Worst("largest frequency error", "%", limit, trial =>
        {
            var worst = Errors(trial.Answer).MaxBy(error => Math.Abs(error.Percent))!;
            var reading = Reading.Of(new Estimate(worst.Percent, FrequencyUncertaintyPercent), $"at {worst.NominalHz} Hz");
            return reading.Widened(trial.Answer.Route.ReferenceUncertaintyPpm * 1e-4);
        });
        bench.Report.Plot(trial => ErrorPlot([.. Errors(trial.Answer)], (float)tolerance));
    }

    [Then($"in each digit, all else together is {Bounds} dB against the two tones")]
    public void Distortion(Limit limit)
    {
        static double DistortionDb(SentDigit digit) => Decibels.FromPower(
            Math.Max(digit.Fits.Sum(fit => fit.RestPower) / digit.Fits.Sum(fit => fit.Power), Decibels.LeastPower));

        JudgeEach("distortion", "dB", limit, digit => [DistortionDb(digit)], _ => LevelUncertaintyDb);
        bench.Report.Plot(trial =>
        {
            var worst = Digits(trial.Answer).MaxBy(DistortionDb)!;
            int segment = Math.Min(256, Fft.SizeFor(worst.Steady.Length) / 2);
            var spectrum = Spectrum.Of(worst.Steady, DtmfSystem.SampleRateHz, segment);
            return SignalPlots.Spectrum("The least pure digit", $"digit {worst.Key}", spectrum);
        });
    }

    [Then($"the level of each tone is {Bounds} dBm0")]
    public void Levels(Limit limit) => JudgeEach(
        "level of a tone", "dBm0", limit, digit => digit.Fits.SelectMany(fit => new[] { fit.Low, fit.High }).Select(LevelDbm0),
        answer => double.Hypot(LevelUncertaintyDb, answer.Route.LevelUncertaintyDb));

    [Then($"the high tone's level less the low tone's is {Bounds} dB")]
    public void Twist(Limit limit) =>
        JudgeEach("twist", "dB", limit, digit => digit.Fits.Select(fit => fit.TwistDb), _ => LevelUncertaintyDb);

    [Then($"each tone lasts for {Bounds} ms, to the nearest ms")]
    public void Tones(Limit limit) =>
        JudgeEach("length of a tone", "ms", limit, digit => [WholeMs(digit.End - digit.Start)], _ => 0);

    [Then($"each pause lasts for {Bounds} ms, to the nearest ms")]
    public void Pauses(Limit limit) => bench.Judge.Worst("length of a pause", "ms", limit, trial =>
        Reading.WorstAmong([.. PausesIn(trial.Answer).Select(pause => WholeMs(pause.Length))], limit, After));

    [Then($"the middle of each pause is {Bounds} dB against the digits")]
    public void Leakage(Limit limit) => bench.Judge.Worst("level in a pause", "dB", limit, trial =>
    {
        double digitPower = Digits(trial.Answer).Average(digit => digit.Fits[0].Power);
        double LevelDb(float[] pause)
        {
            // A coupling capacitor may still be settling, which is no tone.
            float[] middle = pause[(pause.Length / 3)..(2 * pause.Length / 3)];
            var line = Line.Fit(Array.ConvertAll(middle, sample => (double)sample));
            double power = middle.Select((sample, n) => Math.Pow(sample - line.At(n), 2)).Average();
            return Decibels.FromPower(Math.Max(power / digitPower, 1e-12));
        }

        return Reading.WorstAmong([.. PausesIn(trial.Answer).Select(LevelDb)], limit, After);
    });

    private static string After(int index) => $"after digit {index + 1}";

    private static double WholeMs(int samples) =>
        Math.Round(1000.0 * samples / DtmfSystem.SampleRateHz, MidpointRounding.AwayFromZero);

    private static double LevelDbm0(Tone tone) => Keypad.LevelDbm0Of(tone.Amplitude.Magnitude);

    // No figure of a digit means anything unless there is one burst for each.
    private static SentDigit[] Digits(Answer answer)
    {
        var digits = SentDigit.AllIn(answer);
        int due = DtmfSystem.DigitsOf(answer.Call).Length;
        return digits.Length == due ? digits : throw new WrongAnswerException($"it sent {digits.Length} bursts for {due} digits");
    }

    private static IEnumerable<float[]> PausesIn(Answer answer) =>
        Digits(answer).Zip(Digits(answer).Skip(1), (before, after) => answer.Real[before.End..after.Start]);

    private static Plot ErrorPlot(ToneError[] errors, float tolerance)
    {
        float[] nominalHz = Array.ConvertAll(errors, error => (float)error.NominalHz);
        float[] limitLines = [tolerance, tolerance, float.NaN, -tolerance, -tolerance];
        Series[] series =
        [
            new("device", SeriesStyle.Markers, nominalHz, Array.ConvertAll(errors, error => (float)error.Percent)),
            new("limit", SeriesStyle.LimitLine, [650, 1700, float.NaN, 650, 1700], limitLines),
        ];
        return new Plot("Frequency errors", "Nominal frequency (Hz)", "Error (%)", series);
    }

    private void JudgeEach(
        string name, string unit, Limit limit, Func<SentDigit, IEnumerable<double>> valuesOf, Func<Answer, double> uncertainty) =>
        bench.Judge.Worst(name, unit, limit, trial =>
        {
            var values = Digits(trial.Answer).SelectMany(valuesOf, (digit, value) => new { digit.Key, Value = value }).ToList();
            string Place(int index) => $"in the digit {values[index].Key}";
            return Reading.WorstAmong(values.ConvertAll(each => each.Value), limit, Place).Widened(uncertainty(trial.Answer));
        });

    private sealed record ToneError(double NominalHz, Tone Tone)
    {
        public double Percent => 100 * ((SentDigit.HertzOf(Tone) / NominalHz) - 1);
    }
}
