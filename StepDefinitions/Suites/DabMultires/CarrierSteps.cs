using TestBench.Engine.Coding;
using TestBench.Engine.Dsp;
using TestBench.Engine.Systems.DabMultires;
using static TestBench.Engine.Systems.DabMultires.ModeOne;

namespace TestBench.StepDefinitions.Suites.DabMultires;

/// <summary>The carriers of every frame that the device has modulated.</summary>
[Binding]
[Scope(Tag = "dab-multires")]
internal sealed class CarrierSteps(Bench bench)
{
    private const int PlottedCells = 300;

    [Then($"the mean power outside the null symbol is {Bounds}")]
    public void Power(Limit limit) => bench.Judge.Mean(
        "mean power",
        "",
        limit,
        trial => [.. Frames(trial.Answer).SelectMany(frame => Samples.Powers(frame.AsSpan(NullSamples)))],
        shortestBatch: Ofdm.SymbolLength);

    [Then($"the reference symbol has the phases of the golden table {Quoted} within {Number}")]
    public void PhaseReference(string name, double tolerance)
    {
        ReferenceCarrier[] table =
        [
            .. from row in bench.Golden(name).Table().Rows
               from entry in ParseIntegerList(row["quarter turns"]).Index()
               select new ReferenceCarrier(row.Integer("first carrier") + entry.Index, Phase.Phasor(entry.Item * Math.PI / 2)),
        ];
        var limit = Limit.AtMost(tolerance);
        bench.Judge.Worst("largest error of a reference carrier", "", limit, trial =>
        {
            var errors =
                from frame in Frames(trial.Answer)
                let bins = Ofdm.Bins(frame, NullSamples)
                from carrier in table
                select (double)(bins[carrier.Number & (bins.Length - 1)] - carrier.Point).Magnitude;
            return Reading.WorstAmong([.. errors], limit);
        });
    }

    [Then($"the carriers on which stream 2 sends ([01][01]) have a magnitude of {Bounds}")]
    public void Magnitudes(string pair, Limit limit) => bench.Judge.Worst($"magnitude for {pair}", "", limit, trial =>
    {
        var frames = Enumerable.Range(0, trial.Answer.Derived(SentCells).Length);
        List<double> magnitudes = [.. frames.SelectMany(frame => MagnitudesWhereSent(Bits.Parse(pair), trial.Answer, frame))];
        return Reading.WorstAmong(magnitudes, limit, _ => $"worst of {magnitudes.Count} cells");
    });

    [Then($"every carrier has the phase of plain DAB within {Number} rad")]
    public void Phases(double tolerance) =>
        JudgeChange("largest change of phase", "rad", tolerance, Symbols, RadiansApart);

    [Then($"the reference symbol and the FIC are those of plain DAB within {Number}")]
    public void Unchanged(double tolerance) =>
        JudgeChange("largest change before the first CIF", "", tolerance, FirstCifSymbol, Distance);

    [Then($"the report shows the carriers of one symbol as {Quoted}")]
    public void Show(string title) => bench.Report.Plot(trial =>
        ConstellationPlot.Of(title, "device", trial.Answer.Derived(SentCells)[0][FirstCifSymbol + 1][..PlottedCells]));

    [Then($"each stream carries {Bounds} kbit/s")]
    public void GrossRate(Limit limit) => bench.Judge.Worst("gross rate of a stream", "kbit/s", limit, trial =>
    {
        double milliseconds = 1000.0 * Signal(trial.Answer).Length / SampleRateHz;
        double bitsOfOneStream = trial.Stimulus.RequireData().Length / 2.0;
        return Reading.Exact(bitsOfOneStream / milliseconds);
    });

    private static double RadiansApart(Complex32 sent, Complex32 plain) => Math.Abs((sent * plain.Conjugate()).Phase);

    private static double Distance(Complex32 sent, Complex32 plain) => (sent - plain).Magnitude;

    private static Complex32[] Signal(Answer answer)
    {
        int frames = answer.Stimulus.RequireData().Length / FrameBits;
        Guard.That(frames > 0, "this step needs a whole frame of bits in both streams");
        return answer.RequireDigitalRoute().RequireLength(frames * FrameSamples).Iq;
    }

    private static IEnumerable<Complex32[]> Frames(Answer answer) => Signal(answer).Chunk(FrameSamples);

    // By frame, symbol and cell.
    private static Complex32[][][] SentCells(Answer answer) => [.. Frames(answer).Select(CellsOf)];

    // What the reference makes of the same bits with no spread.
    private static Complex32[][][] PlainCells(Answer answer)
    {
        var plain = (IqStream)new DabMultiresModem().Run(answer.Call.With(DabMultiresSystem.Spread.Is(0)));
        return [.. plain.Samples.Chunk(FrameSamples).Select(CellsOf)];
    }

    private static Complex32[][] CellsOf(Complex32[] frame) =>
        [.. Enumerable.Range(0, Symbols).Select(symbol => Ofdm.Demodulate(frame, NullSamples + (symbol * Ofdm.SymbolLength)))];

    private static List<double> MagnitudesWhereSent(byte[] pair, Answer answer, int frame)
    {
        var cells = answer.Derived(SentCells)[frame];
        byte[] bits = answer.Stimulus.RequireData();
        List<double> magnitudes = [];
        for (int symbol = FirstCifSymbol; symbol < Symbols; symbol++)
        {
            int firstBit = TwoStreams.StartOf(stream: 2, frame) + ((symbol - FirstCifSymbol) * BitsPerSymbol);
            for (int cell = 0; cell < ModeOne.Carriers; cell++)
            {
                if (bits[firstBit + cell] == pair[0] && bits[firstBit + ModeOne.Carriers + cell] == pair[1])
                {
                    magnitudes.Add(Math.Sqrt(cells[symbol][cell].MagnitudeSquared));
                }
            }
        }

        return magnitudes;
    }

    private void JudgeChange(string name, string unit, double most, int symbols, Func<Complex32, Complex32, double> change) =>
        bench.Judge.Worst(name, unit, Limit.AtMost(most), trial =>
        {
            IEnumerable<Complex32> JudgedCells(Complex32[][] frame) => frame.Take(symbols).SelectMany(cells => cells);
            var sent = trial.Answer.Derived(SentCells).SelectMany(JudgedCells);
            var plain = trial.Answer.Derived(PlainCells).SelectMany(JudgedCells);

            // Math.Max hands a NaN on.
            return Reading.Exact(sent.Zip(plain, change).Aggregate(0.0, Math.Max));
        });

    private sealed record ReferenceCarrier(long Number, Complex32 Point);
}
