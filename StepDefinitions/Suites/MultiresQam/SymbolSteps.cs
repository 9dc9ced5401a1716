using TestBench.Engine.Dsp;
using TestBench.Engine.Statistics;
using TestBench.Engine.Systems.MultiresQam;
using static TestBench.Engine.Systems.MultiresQam.MultiresQamSystem;

namespace TestBench.StepDefinitions.Suites.MultiresQam;

/// <summary>Uncoded symbols of multires-qam, and the errors of each stream in them.</summary>
[Binding]
[Scope(Tag = "multires-qam")]
internal sealed class SymbolSteps(Bench bench)
{
    private const float TheoryStepDb = 0.5f;
    private const int TheoryPoints = 60;
    private const float LeastRateOfTheory = 2e-3f;
    private const float MostRateOfTheory = 0.15f;

    private Mapping MappingInUse => MappingOf(bench.Bind(Map).Arguments);

    [Given($"{Number} symbols of random data")]
    public void RandomData(int count)
    {
        var set = MappingInUse.Set();
        bench.SetUp(new SentStreams(set.StreamBits));
        bench.Stimulate(trial =>
            Stimulus.OfBits(trial.Random.Bits(checked(count * set.BitsPerSymbol))) with { BitsPerSymbol = set.BitsPerSymbol });
    }

    [Given($"{Number} symbols of random data, mapped")]
    public void RandomSignal(int count)
    {
        RandomData(count);
        bench.ReferenceRuns(Map);

        // C/N refers to the nominal symbol energy, which leaves out the carrier of VSB.
        double samplesPerSymbol = MappingInUse.Kind == SignalKind.Fsk ? ShiftedFsk.SamplesPerSymbol : 1;
        bench.Refine((stimulus, _) => stimulus with { Power = 1, BitsPerSample = stimulus.BitsPerSymbol / samplesPerSymbol });
    }

    /// <summary>None lies so near a threshold that the rounding of a fixed-point device could take it across.</summary>
    [Given($"{Number} samples from all over the plane, up to half as far again as the outermost point")]
    public void ScatteredSamples(int count)
    {
        const float Reach = 1.5f;
        const float ClearanceOfPeak = 0.003f;
        InputLimits.CheckElements(count);
        Guard.That(MappingInUse.Kind is SignalKind.Qam or SignalKind.Ask, "this step needs QAM or ASK, whose samples are points");
        var set = MappingInUse.Set();
        float peak = set.Points.Max(point => Math.Abs(point.Real));
        Complex32[] corners = [new(1, 1), new(1, -1), new(-1, 1), new(-1, -1)];
        bool IsClear(Complex32 sample) =>
            corners.All(corner => set.Slice(sample + (corner * ClearanceOfPeak * peak)) == set.Slice(sample));

        bench.Stimulate(trial =>
        {
            float Draw() => Reach * peak * (float)trial.Random.NextDouble(-1, 1);
            var samples = Enumerable.Range(0, int.MaxValue).Select(_ => new Complex32(Draw(), Draw()));
            return new(new IqStream([.. samples.Where(IsClear).Take(count)]));
        });
    }

    [Given($"an analogue carrier {Number} dB below the signal interferes at {Number} cycles per symbol")]
    public void Interfere(double level, double frequency) => bench.Impair((stimulus, trial) =>
    {
        var carrier = Oscillator.Tone(stimulus.Iq.Length, frequency, trial.Random.NextDouble(0, Math.Tau));
        float amplitude = (float)Decibels.ToAmplitude(-level);
        return stimulus.WithSamples([.. stimulus.Iq.Zip(carrier, (wanted, unwanted) => wanted + (amplitude * unwanted))]);
    });

    [When($"the device maps the data{WithSettings}")]
    public void DeviceMaps(string settings) => bench.DeviceRuns(Map, Setting.ParseList(settings));

    [When($"the device demaps the signal{WithSettings}")]
    public void DeviceDemaps(string settings) => bench.DeviceRuns(Demap, Setting.ParseList(settings));

    [When("the device demaps the signal without being told the shift")]
    public void DeviceDemapsBlindly() => bench.DeviceRuns(Demap, ShiftOrAuto.Is(null));

    [Then($"the answer is the first {Number} bits of each symbol")]
    public void LeadingBits(int count) => bench.Judge.Agreement(trial =>
        new BitStream([.. trial.Stimulus.RequireData().Where((_, bit) => bit % trial.Stimulus.BitsPerSymbol < count)]));

    [Then($"the (bit|symbol) error rate of D([1-4]) is {RateBounds}")]
    public void StreamErrors(string element, int stream, string limit) => JudgeStream(element, stream, ParseRateLimit(limit));

    /// <summary>For a range that states what the reference reaches, where another receiver can do better.</summary>
    [Then($"the bit error rate of D([1-4]) is, at worst, {RateBounds}")]
    public void StreamErrorsOrFewer(int stream, string limit)
    {
        double most = ParseRateLimit(limit).Max ?? throw new InputException($"'{limit}' has no upper end");
        JudgeStream("bit", stream, Limit.AtMost(most));
    }

    [Then($"the report plots it as {Quoted}")]
    public void PlotRate(string title) => RatePlot(title).Show(bench, CarrierToNoise.Db);

    [Then("the report plots it against the theory of D([12]) of 16 points")]
    public void PlotAgainstTheory(int stream)
    {
        double shift = bench.Bind(Map).Get(Shift);
        float Theory(float cnDb) => (float)RateOfSixteenPoints(stream, shift, cnDb);
        float[] axisDb =
        [
            .. from step in Enumerable.Range(0, TheoryPoints)
               let cnDb = step * TheoryStepDb
               where Theory(cnDb) is > LeastRateOfTheory and < MostRateOfTheory
               select cnDb,
        ];
        var theory = new Series($"theory, n = {shift}", SeriesStyle.Theory, axisDb, Array.ConvertAll(axisDb, Theory));
        var plot = RatePlot($"D{stream} of 16 shifted points") with { Theory = [theory] };
        plot.Show(bench, CarrierToNoise.Db);
    }

    [Then($"the bits of that answer have an error rate of at most {Rate}")]
    public void BlindErrors(string rate) => bench.Judge.Rate("bit", Limit.AtMost(ParseRate(rate)), trial =>
    {
        byte[] sent = trial.Stimulus.RequireData();
        byte[] received = trial.Answer.Message["bits"].Bits();
        Require.Length(received.Length, sent.Length, "bit");
        return new TrialErrors(Differences.Between<byte>(sent, received), sent.Length);
    });

    // The corrected formulas of [0170], for the levels n and 3.
    private static double RateOfSixteenPoints(int stream, double shift, double cnDb)
    {
        double sigmasPerLevel = Math.Sqrt(2 * Decibels.ToPower(cnDb) / (9 + (shift * shift)));
        return stream == 1
            ? (ErrorRateTheory.Q(shift * sigmasPerLevel) + ErrorRateTheory.Q(3 * sigmasPerLevel)) / 2
            : ErrorRateTheory.Q((3 - shift) / 2 * sigmasPerLevel);
    }

    private void JudgeStream(string element, int stream, Limit limit)
    {
        var field = bench.SetUpOf<SentStreams>().FieldOf(stream);
        var comparison = BitComparison.For(bench);
        TrialErrors ErrorsIn(Trial trial)
        {
            int[] wrongBits = [.. comparison.ErrorsIn(trial).Positions.Where(field.Holds)];
            int symbols = trial.Stimulus.RequireData().Length / field.BitsPerSymbol;
            return element == "symbol"
                ? new TrialErrors([.. wrongBits.Select(field.SymbolOf).Distinct()], symbols)
                : new TrialErrors([.. wrongBits.Select(field.PlaceInStream)], symbols * field.Width);
        }

        bench.Judge.Rate(element, limit, ErrorsIn, $"{element} error rate of D{stream}");
        bench.SetUp(new JudgedStream(stream));
    }

    private ErrorRatePlot RatePlot(string title) =>
        new(title, CarrierToNoise.Axis) { Curve = $"D{bench.SetUpOf<JudgedStream>().Number}, n = {bench.Bind(Map).Get(Shift)}" };

    /// <summary>Where one stream's bits lie in each symbol.</summary>
    private sealed record StreamField(int FirstBit, int Width, int BitsPerSymbol)
    {
        public int SymbolOf(int bit) => bit / BitsPerSymbol;

        public bool Holds(int bit) => PlaceInField(bit) >= 0 && PlaceInField(bit) < Width;

        public int PlaceInStream(int bit) => (SymbolOf(bit) * Width) + PlaceInField(bit);

        private int PlaceInField(int bit) => (bit % BitsPerSymbol) - FirstBit;
    }

    /// <param name="Widths">How many bits of a symbol belong to D1, D2, ...</param>
    private sealed record SentStreams(int[] Widths) : IFact
    {
        public static string WhenMissing => "no Given step has made symbols of random data";

        public StreamField FieldOf(int stream)
        {
            Guard.That(stream <= Widths.Length, $"this set has no D{stream}");
            return new StreamField(Widths.Take(stream - 1).Sum(), Widths[stream - 1], Widths.Sum());
        }
    }

    private sealed record JudgedStream(int Number) : IFact
    {
        public static string WhenMissing => "no earlier step has measured the error rate of a stream";
    }
}
