using System.Text.Json.Nodes;
using TestBench.Engine.Systems.MultiresQam;
using TestBench.Engine.Text;
using static TestBench.Engine.Systems.MultiresQam.MultiresQamSystem;

namespace TestBench.StepDefinitions.Suites.MultiresQam;

/// <summary>Calls for the slot planner, and the frame that it fills with them.</summary>
[Binding]
[Scope(Tag = "multires-qam")]
internal sealed class PlannerSteps(Bench bench)
{
    [Given($"{Number} calls at a C/N of {Number} dB from handsets that can send {Number} points")]
    public void Calls(int count, double level, int order) => bench.Stimulate(_ =>
    {
        var calls = Enumerable.Range(0, count).Select(_ => new JsonObject { ["cn"] = level, ["maxM"] = order });
        return new(new MessageStream(new JsonObject { ["calls"] = Message.List(calls) }));
    });

    /// <summary>The columns are "points", the most that a handset can send, and "saves battery": yes, no or unsaid.</summary>
    [Given($"a call at a C/N of {Number} dB from each of these handsets:")]
    public void Handsets(double level, Table handsets)
    {
        JsonObject CallFrom(TableRow handset)
        {
            string saves = handset.Cell("saves battery");
            Guard.That(saves is "yes" or "no" or "unsaid", $"'saves battery' is yes, no or unsaid, not '{saves}'");
            var call = new JsonObject { ["cn"] = level, ["maxM"] = handset.Number("points") };
            if (saves != "unsaid")
            {
                call["saver"] = saves == "yes";
            }

            return call;
        }

        bench.Stimulate(_ => new(new MessageStream(new JsonObject { ["calls"] = Message.List(handsets.Rows.Select(CallFrom)) })));
    }

    [Given($"{Number} calls, each at a random C/N from {Number} to {Number} dB")]
    public void RandomCalls(int count, int lowest, int highest) => bench.Stimulate(trial =>
    {
        Guard.That(lowest <= highest, "a range runs from its lower end to its upper one");
        JsonObject Draw() => new() { ["cn"] = lowest + trial.Random.Next(highest - lowest + 1), ["maxM"] = 64 };
        var calls = Enumerable.Range(0, count).Select(_ => Draw());
        return new(new MessageStream(new JsonObject { ["calls"] = Message.List(calls) }));
    });

    [When("the device plans the (up|down)link")]
    public void DevicePlans(string link) => bench.DeviceRuns(PlanSlots, Link.Is(Words.Parse<LinkDirection>(link)));

    [Then($"it admits {Bounds} calls and refuses the others")]
    public void Admitted(Limit limit) =>
        bench.Judge.Worst("calls admitted", "calls", limit, trial => Reading.Exact(Slots(trial.Answer).Length));

    [Then($"their slots do not overlap, and lie within {Number} symbols")]
    public void NoOverlap(int frame) => bench.Judge.Worst("slots that overlap or overrun", "slots", Limit.AtMost(0), trial =>
    {
        var slots = Slots(trial.Answer);
        long LatestEndOf(int index) => index + 1 < slots.Length ? slots[index + 1].Start : frame;
        return Reading.Exact(slots.Where((slot, index) => slot.End > LatestEndOf(index)).Count());
    });

    // Those of the admitted calls, in the order of time.
    private static Slot[] Slots(Answer answer)
    {
        var entries = answer.Message["slots"].Items();
        Require.Length(entries.Length, answer.Call.Message["calls"].Items().Length, "call");
        return
        [
            .. from entry in entries
               where entry.Json?.ToString() != "refused"
               let slot = new Slot(entry["start"].Integer(min: 0), entry["length"].Integer(min: 1))
               orderby slot.Start, slot.Length
               select slot,
        ];
    }

    private sealed record Slot(long Start, long Length)
    {
        public long End => Start + Length;
    }
}
