using TestBench.Engine.Systems.Dtmf;

namespace TestBench.StepDefinitions.Suites.Dtmf;

/// <summary>The digits that a receiver names.</summary>
[Binding]
[Scope(Tag = "dtmf")]
internal sealed class ListeningSteps(Bench bench)
{
    // A deaf receiver, or a loose cable, would pass every test of what must be refused. These two digits show that it listens.
    private const string Opening = "5";
    private const string Closing = "8";
    private const int MostDigitsShown = 24;

    private static readonly float[] Silence = new float[DtmfSystem.SamplesIn(200)];
    private static readonly Sender Sender = new() { ToneMs = 100, PauseMs = 200, LowDbm0 = -10, HighDbm0 = -10 };

    [Given("a receiver of the profile (q24|etsi|mt8870)")]
    public void Profile(string name) => bench.Set(DtmfSystem.Limits.Read(name));

    [When("it hears this between two faultless digits")]
    public void Hear()
    {
        var receive = bench.Bind(DtmfSystem.Receive);
        bench.Call((trial, device) =>
        {
            float[] audio = [.. Silence, .. Sender.Send(Opening), .. trial.Stimulus.Real, .. Silence, .. Sender.Send(Closing)];
            return device.Run(receive.On(DtmfSystem.Audio(audio)));
        });
    }

    [Then("it names those two, and between them (every|no) digit")]
    public void Names(string which) => NamesNearly(which, Limit.Exactly(0));

    [Then($"it names those two, and between them (every|no) digit, with {Bounds} errors?")]
    public void NamesNearly(string which, Limit limit)
    {
        bench.Judge.Worst("faultless digits missed", "", Limit.Exactly(0), trial =>
        {
            string named = Named(trial.Answer);
            return Reading.Exact(2 - Convert.ToInt32(named.StartsWith(Opening[0])) - Convert.ToInt32(named.EndsWith(Closing[0])));
        });
        bench.Judge.Worst(which == "no" ? "false digits" : "digits missed or added", "", limit, trial =>
        {
            string due = which == "no" ? "" : trial.Answer.Fact<Keying>().Digits;
            string named = Between(trial.Answer);
            var outcome = Deliveries.Compare<char>([.. due], [.. named]);
            string From(string digits) => string.Concat(digits.Skip(outcome.FirstDifference).Take(MostDigitsShown));
            string detail = due.Length == 0
                ? $"it named \"{From(named)}\""
                : $"{outcome.Lost} of {due.Length} missed and {outcome.Surplus} added; "
                    + $"from digit {outcome.FirstDifference + 1} on, \"{From(named)}\" for \"{From(due)}\"";
            return Reading.Exact(outcome.Lost + outcome.Surplus, named == due ? null : detail);
        });
    }

    [Then($"the report plots the share named at {Number} (\\S+) as {Quoted}")]
    public void PlotShare(double value, string unit, string title) => bench.Report.Plot(trial =>
    {
        float percent = 100f * Between(trial.Answer).Length / trial.Answer.Fact<Keying>().Digits.Length;
        Series point = new("device", SeriesStyle.Markers, [(float)value], [percent]);
        return new Plot(title, $"{title} ({unit})", "Digits named (%)", [point]);
    });

    private static string Named(Answer answer) => answer.Message["digits"].Text().ToUpperInvariant();

    private static string Between(Answer answer)
    {
        string named = Named(answer);
        string rest = named.StartsWith(Opening[0]) ? named[1..] : named;
        return rest.EndsWith(Closing[0]) ? rest[..^1] : rest;
    }
}
