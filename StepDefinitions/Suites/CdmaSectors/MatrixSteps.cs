using TestBench.Engine.Channels;
using TestBench.Engine.Dsp;
using TestBench.Engine.Modulation;
using TestBench.Engine.Statistics;
using TestBench.Engine.Systems.CdmaSectors;
using static TestBench.Engine.Systems.CdmaSectors.SwitchMatrix;

namespace TestBench.StepDefinitions.Suites.CdmaSectors;

/// <summary>The device as the switch matrix between sectors and beams. Beams and sectors count from 1.</summary>
[Binding]
[Scope(Tag = "cdma-sectors")]
internal sealed class MatrixSteps(Bench bench)
{
    private MatrixWiring Wiring => MatrixWiring.For(bench);

    [Given("a matrix of (6|9) beams, with all attenuators off")]
    public void NewMatrix(int beams) => bench.SetUp(MatrixWiring.AllOff(beams));

    [Given(@"sector (1|2|3) is on beams? ([\d, and]+)")]
    public void Connect(int sector, string beams) => bench.SetUp(Wiring.Connecting(sector, ParseIntegerList(beams)));

    [Given("no beam is delayed")]
    [When("no beam is delayed")]
    public void RemoveDelays() => bench.SetUp(Wiring.Undelayed());

    [Given(@"the beams are delayed by ([\d, and]+) samples")]
    public void SetDelays(string list) => bench.SetUp(new MatrixWiring(Wiring.Setting with { Delays = ParseIntegerList(list) }));

    [Given($"beam {Number} is being handed over to sector (1|2|3)")]
    public void HandOver(int beam, int sector) => bench.SetUp(Wiring.HandingOver(beam, sector));

    [When($"the device's matrix runs {Number} ms of noise through (tx|rx), with random phases and attenuators that move by up "
        + $"to {Number} dB")]
    public void PassNoise(double milliseconds, string direction, int most)
    {
        var wired = Wiring.Setting with { Direction = direction == "tx" ? MatrixDirection.Tx : MatrixDirection.Rx };
        bench.Query((trial, device) =>
        {
            var changing = WithRandomChange(wired, most, trial.Random);
            var noise = Awgn.Apply(new Complex32[SamplesIn(milliseconds) * wired.InputPorts], noisePower: 1, trial.Random);
            double[] phasesDegrees = [.. trial.Random.Symbols(wired.Beams, 720).Select(degrees => degrees - 360.0)];
            return Run(device, changing with { PhasesDegrees = phasesDegrees }, noise);
        });
    }

    [When($"the device's matrix, as it is set, runs {Number} ms of noise through (tx|rx)")]
    public void PassNoiseAsSet(double milliseconds, string direction)
    {
        var wired = Wiring.Setting with { Direction = direction == "tx" ? MatrixDirection.Tx : MatrixDirection.Rx };
        bench.Query((trial, device) =>
        {
            var noise = Awgn.Apply(new Complex32[SamplesIn(milliseconds) * wired.InputPorts], noisePower: 1, trial.Random);
            return Run(device, wired, noise);
        });
    }

    [When("the device's matrix forms the beams")]
    public void FormBeams()
    {
        var setting = Wiring.Setting;
        bench.Refine((stimulus, _) =>
        {
            var signals = stimulus.Fact<Cell>().Sectors.Take(Sectors).Select(sector => sector.Signal);
            return stimulus.Carrying(Ports.Join([.. signals], Sectors));
        });
        bench.Call((trial, device) => Run(device, setting, trial.Stimulus.Iq));
    }

    /// <summary>Each beam then shows the gain from sector 1 on I, and that from sector 2 on Q.</summary>
    [When($"the device's matrix passes {Number} ms of a steady 1 from sector 1 and a steady j from sector 2")]
    public void PassSteadyLevels(double milliseconds)
    {
        Complex32[] Steady(Complex32 level) => [.. Enumerable.Repeat(level, SamplesIn(milliseconds))];

        var setting = Wiring.Setting;
        var input = Ports.Join([Steady(Complex32.One), Steady(Complex32.ImaginaryOne)], Sectors);
        bench.Query((_, device) => Run(device, setting, input));
    }

    /// <summary>The receiver of sector 1 hears what comes out.</summary>
    [When($"that signal reaches beam {Number} and, turned by {Number} degrees, beam {Number} of the device's matrix, "
        + $"with noise for G = {Number} dB on every beam")]
    public void CombineUplink(int first, double angle, int second, double level)
    {
        var wiring = Wiring;
        var setting = wiring.Setting with { Direction = MatrixDirection.Rx };
        bench.Impair((stimulus, _) =>
        {
            var signal = stimulus.Fact<Cell>()[1].Signal;
            Complex32[][] beams = [.. Enumerable.Repeat<Complex32[]>([], setting.Beams)];
            beams[wiring.PortOf(first)] = signal;
            beams[wiring.PortOf(second)] = FlatChannel.Rotate(signal, angle);
            return stimulus.Carrying(Ports.Join(beams, setting.Beams));
        });
        Air.AddNoise(bench, level);
        bench.Call((trial, device) => Run(device, setting, trial.Stimulus.Iq));
        Air.Hear(bench, trial => trial.Answer.Fact<MatrixOutput>().Port(1));
    }

    /// <summary>The device stands for each matrix in turn, with the polarization's sector on its first input.</summary>
    [When($"one matrix of the device puts sector 1 on H and another sector 2 on V, and a mobile hears H with V at {Number} dB")]
    public void FormBothPolarizations(double leakage)
    {
        var setting = Wiring.Setting;
        bench.Call((trial, device) =>
        {
            Answer Form(int sector) => Run(device, setting, Ports.Join([trial.Stimulus.Fact<Cell>()[sector].Signal], Sectors));

            var horizontal = Form(sector: 1);
            var vertical = Form(sector: 2);
            var leaked = Samples.Scaled(vertical.Fact<MatrixOutput>().Port(1), Decibels.ToAmplitude(leakage));
            return vertical.WithOutput(new IqStream(ShapedCarrier.Sum([horizontal.Fact<MatrixOutput>().Port(1), leaked])));
        });
        Air.Hear(bench, trial => trial.Answer.Iq);
    }

    private static int SamplesIn(double milliseconds) => (int)(milliseconds * Spreading.SampleRateHz / 1000);

    private static MatrixSetting WithRandomChange(MatrixSetting setting, int mostDb, SeededRandom random)
    {
        int Moved(int startDb) => Math.Clamp(startDb + random.Next((2 * mostDb) + 1) - mostDb, 0, OffDb);

        int[][] start = Array.ConvertAll(setting.Attenuation, row => random.Symbols(row.Length, OffDb + 1));
        return setting with { From = start, Attenuation = Array.ConvertAll(start, row => Array.ConvertAll(row, Moved)) };
    }

    // The setting gives every parameter of the function.
    private static Answer Run(Device device, MatrixSetting setting, Complex32[] input)
    {
        var answer = device.Run(CdmaSectorsSystem.Matrix.Call(new IqStream(input), setting.ToSettings()));
        answer.RequireLength(input.Length / setting.InputPorts * setting.OutputPorts);
        return answer.With(new MatrixOutput(answer.Iq, setting.OutputPorts));
    }
}
