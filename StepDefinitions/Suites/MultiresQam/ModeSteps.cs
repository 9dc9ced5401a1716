using TestBench.Engine.Systems.MultiresQam;
using TestBench.Engine.Text;
using static TestBench.Engine.Systems.MultiresQam.MultiresQamSystem;

namespace TestBench.StepDefinitions.Suites.MultiresQam;

/// <summary>The signal set and the frame of a scenario, in words.</summary>
[Binding]
[Scope(Tag = "multires-qam")]
internal sealed class ModeSteps(Bench bench)
{
    private static readonly Dictionary<string, LayerCode> CodesByName = new()
    {
        ["none"] = LayerCode.Raw,
        ["Reed-Solomon"] = LayerCode.Sub,
        ["Reed-Solomon and trellis"] = LayerCode.Main,
    };

    [Given($@"(\d+)-(QAM|ASK|VSB|FSK) with a shift of {Number}")]
    public void SignalSet(int order, string kind, double shift)
    {
        bench.Set(Order.Is(order), Shift.Is(shift));

        // QAM is the default, and frames have no other kind.
        if (kind != "QAM")
        {
            bench.Set(Kind.Is(Words.Parse<SignalKind>(kind)));
        }
    }

    [Given($"D3 moves a point by {Number}")]
    public void FinestStep(double step) => bench.Set(FineStep.Is(step));

    [Given("the points are (not scaled|scaled to (?:a mean power|a peak|an inner level) of 1)")]
    public void Scale(string scaling) => bench.Set(Norm.Is(scaling switch
    {
        "not scaled" => Scaling.None,
        "scaled to a mean power of 1" => Scaling.Mean,
        "scaled to a peak of 1" => Scaling.Peak,
        _ => Scaling.A1,
    }));

    [Given("frames on (one carrier|tape|OFDM)")]
    public void Medium(string medium) =>
        bench.Set(Profile.Is(medium == "one carrier" ? FrameProfile.SingleCarrier : Words.Parse<FrameProfile>(medium)));

    [Given($"a sync slot in every {Number} payload symbols")]
    public void SyncSlots(int interval) => bench.Set(SlotInterval.Is(interval));

    [Given("no sync slots")]
    public void NoSyncSlots() => SyncSlots(interval: 0);

    [Given("the layout (FOUR|THREE)")]
    public void NamedLayout(string name) => bench.Set(FrameLayout.Is(name));

    /// <summary>The columns are "stream" (D1 or D2), "code" and "packets".</summary>
    [Given("each frame holds these layers:")]
    public void Layers(Table table) => bench.Set(FrameLayout.Is(string.Join('+', table.Rows.Select(Spell))));

    private static string Spell(TableRow row)
    {
        string name = row.Cell("code");
        bool isKnown = CodesByName.TryGetValue(name, out var code) || Words.TryParse(name, out code);
        Guard.That(isKnown, $"'{name}' is no code; write one of: {string.Join(", ", CodesByName.Keys)}");
        return $"{row.Cell("stream").TrimStart('D')}/{code.Word()}/{row.Cell("packets")}";
    }
}
