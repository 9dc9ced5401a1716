using System.Text;
using TestBench.Engine;
using TestBench.Engine.SignalFiles;
using TestBench.Tests.Support;

namespace TestBench.Tests.Engine.SignalFiles;

/// <summary>Tables as instruments export them. In a row, {0} is the index, {1} the time and {2} the sample.</summary>
internal sealed class InstrumentTableTests
{
    private const double RateHz = 48_000;

    private static readonly float[] Signal = [.. Enumerable.Range(0, 3000).Select(n => (n * 7 % 11) - 5.5f)];

    [TestCase("Model,MSO4104\n\nHorizontal Units,S,\nSample Interval,2.083333e-05,\nLabel,,\nTIME,CH1", "{1:e4},{2}", null)]
    [TestCase("Sample Interval,2.083333e-05,,Sample Interval,2.083333e-05\nTIME,CH1,,TIME,CH2", "{1:e7},9,,{1:e7},{2}", "CH2")]
    [TestCase("x-axis,1,2\nsecond,Volt,Volt", "{1:+0.00E+00;-0.00E+00},0.5,{2}", "1")]
    [TestCase("Revision:,0\nPoints:,3000\nXInc:,2.083333E-05\nXUnits:,second\nYUnits:,Volt\nData:,", "{2}", null)]
    [TestCase("X,CH1,CH4,Start,Increment,\nSequence,Volt,Volt,-1.2e-03,2.083333e-05,", "{0},0.1,{2},", "ch4")]
    [TestCase(",CH2,CH4\nSecond,Volt,Volt", "{1:e5},{2},1.5, ", "CH2")]
    [TestCase("X,CH 1 (V),CH 2 (V)", "{1:f8},{2},1.5", "CH1")]
    [TestCase("CH1V,t0 =-1.2e-03, tInc = 2.083333e-05,", "{2},,", null)]
    [TestCase("in s,C1 in V,C2 in V", "{1:E7},0.5,{2}", "C2")]
    [TestCase("nr;Time (s);ch1", "{0};{1:f4};{2}", null)]
    public void An_oscilloscope_gives_its_samples_and_rate(string heading, string row, string? channel)
    {
        var capture = Open(Table(heading, row), channel);
        Assert.That(CaptureFileTests.Values(capture), Is.EqualTo(Signal));
        Assert.That(capture.SampleRateHz, Is.EqualTo(RateHz).Within(RateHz * 1e-6 * (1 + capture.RateUncertaintyPpm)));
        Assert.That(capture.RateUncertaintyPpm, Is.LessThan(2000));
    }

    [Test]
    public void Settings_may_stand_beside_the_samples()
    {
        string[] settings = ["Record Length,3000,Points", "Sample Interval,2.083333e-05,s", ",,", "Source,CH1,"];
        var rows = Signal.Select((value, n) => $"{settings.ElementAtOrDefault(n) ?? ",,"},  {n / RateHz:f6},  {value},");
        var capture = Open(string.Join('\n', rows), "CH1");
        Assert.That(CaptureFileTests.Values(capture), Is.EqualTo(Signal));
        Assert.That(capture.SampleRateHz, Is.EqualTo(RateHz).Within(0.1));
    }

    [Test]
    public void Bare_columns_get_their_rate_from_the_settings_file_beside_them()
    {
        using var folder = new ScratchFolder();
        File.WriteAllText(folder.PathOf("a.Wfm.csv"), Table("", "{2}"));
        File.WriteAllText(folder.PathOf("a.csv"), "SourceType:Source:\nResolution:2.5e-11:\n");
        Assert.That(CaptureFile.Open(folder.PathOf("a.Wfm.csv"), new()).SampleRateHz, Is.EqualTo(40e9).Within(1));
    }

    [Test]
    public void The_rate_from_rounded_times_lies_within_its_uncertainty([Values("e2", "e3", "f4", "f5", "g6")] string digits)
    {
        var random = new Random(1);
        int outside = 0;
        for (int trial = 0; trial < 20; trial++)
        {
            double rateHz = 10_000 + (90_000 * random.NextDouble());
            double start = -1000 * random.NextDouble() / rateHz;
            var rows = Enumerable.Range(0, 1000).Select(n => $"{(start + (n / rateHz)).ToString(digits, null)},{Signal[n]}");
            var capture = Open("t,v\n" + string.Join('\n', rows));
            outside += Math.Abs((capture.SampleRateHz!.Value / rateHz) - 1) > 1e-6 * capture.RateUncertaintyPpm ? 1 : 0;
        }

        Assert.That(outside, Is.AtMost(1));
    }

    [Test]
    public void Empty_cells_may_come_before_and_after_the_samples() => Assert.That(
        CaptureFileTests.Values(Open("x-axis,1\nsecond,Volt\n0.1,\n0.2,7\n0.3,8\n0.4,")), Is.EqualTo(new[] { 7, 8 }));

    [TestCase("TIME,CH1,CH2", "{1:e7},{2},0.004", "0 ('CH1'), 1 ('CH2')")]
    [TestCase("", "{2},0.004", "--channel 0,1")]
    public void Two_probes_are_not_I_and_Q(string heading, string row, string message) =>
        Assert.That(() => Open(Table(heading, row)), Throws.TypeOf<InputException>().With.Message.Contains(message));

    [Test]
    public void A_rounded_axis_without_a_name_is_neither_I_nor_a_rate()
    {
        var capture = Open(Table("", "{1:e2},{2}"));
        Assert.That((capture.IsComplex, capture.SampleRateHz), Is.EqualTo((false, (double?)null)));
        Assert.That(CaptureFileTests.Values(capture), Is.EqualTo(Signal));
    }

    [TestCase("t,v", "{1:e7},{2}")]
    [TestCase("X,CH1,Start,Increment\nSequence,Volt,0,1e-6", "{0},{2}")]
    public void A_lost_row_is_found(string heading, string row) => Assert.That(
        () => Open(string.Join('\n', Table(heading, row).Split('\n').Where((_, line) => line != 2500))),
        Throws.TypeOf<InputException>().With.Message.Contains("x.csv:2501: the times do not rise in equal steps"));

    [TestCase("1.5+2i\n0-0.25i\n")]
    [TestCase("ans =\n\n   1.5000 + 2.0000i\n   0.0000 - 0.2500i\n")]
    [TestCase("x =\n\n   1.0e+02 *\n\n  Columns 1 through 2\n\n   0.0150 + 0.0200i   0.0000 - 0.0025i\n")]
    [TestCase(" (1.5e+00+2.0e+00j)\n (0.0e+00+-2.5e-01j)\n")]
    [TestCase("n,x\n0,(1.5+2j)\n1,-0.25j\n")]
    [TestCase("[np.complex64(1.5+2j), np.complex64(-0.25j)]")]
    [TestCase("InputZoom,TRUE\nXDelta,1e-6\nXUnit,Sec\nY\n1.5,2\n0,-0.25\n")]
    [TestCase("Ch1_Clock[Hz];4,8E+004\nIQ_I;IQ_Q\n1,5;2\n0;-0,25\n")]
    public void Complex_numbers_are_read_as_programs_print_them(string text) =>
        Assert.That(CaptureFileTests.Values(Open(text)), Is.EqualTo(new[] { 1.5, 2, 0, -0.25 }).Within(1e-6));

    [Test]
    public void A_whole_vector_may_stand_on_one_line() => Assert.That(
        CaptureFileTests.Values(Open(string.Join(',', Signal.Select(value => $"{value}+1.25i")))),
        Is.EqualTo(Signal.SelectMany(value => new[] { value, 1.25f })));

    [TestCase("[1.+2.j 3.+4.j ... 5.+6.j]", "left out most")]
    [TestCase("t,v\n0.1,7\n0.2,\n0.3,8", "x.csv:3: a sample is missing")]
    [TestCase("t,I,Q\n0.1,7,\n0.2,8,", "x.csv:2: the column of samples is empty")]
    [TestCase("1+2i\n3+i4i", "x.csv:2:")]
    public void Missing_samples_are_refused(string text, string message) =>
        Assert.That(() => Open(text).ReadAll(), Throws.TypeOf<InputException>().With.Message.Contains(message));

    [Test]
    public void Damage_ends_in_samples_or_a_clear_error()
    {
        string table = Table("X,CH1,Start,Increment,\nSequence,Volt,0,1e-6,", "{0},{2},");
        ContainerTests.SurvivesDamage("x.csv", Encoding.ASCII.GetBytes(table[..400]), null);
    }

    private static string Table(string heading, string row) => heading + "\n"
        + string.Join('\n', Signal.Select((value, n) => string.Format(null, row, n, (n / RateHz) - 0.02, value)));

    private static CapturedSignal Open(string text, string? channel = null) =>
        ContainerTests.Open("x.csv", Encoding.UTF8.GetBytes(text), channel);
}
