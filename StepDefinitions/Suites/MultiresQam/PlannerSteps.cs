using System.Text.Json.Nodes;
using TestBench.StepDefinitions.Shared;

namespace TestBench.StepDefinitions.Suites.MultiresQam;

/// <summary>Calls for the slot planner, and the frame that it fills with them.</summary>
[Binding]
[Scope(Tag = "multires-qam")]
internal sealed class PlannerSteps(Bench bench)
{
    [Given($"{Number} calls at a C/N of {Number} dB from handsets that can send {Number} points")]
    public void Calls(int count, double level, int order) => bench.Do(trial => trial.Signal = new MessageStream(new JsonObject
    {
        ["calls"] = Message.List(Enumerable.Range(0, count).Select(_ => new JsonObject { ["cn"] = level, ["maxM"] = order })),
    }));

    [When("the device plans the (up|down)link")]
    public void DevicePlans(string link) => bench.DeviceRuns("multires-qam/plan", $"link={link}");

    [Then($"it admits {Bounds} calls and refuses the others")]
    public void Admitted(Limit limit) =>
        bench.MeasureWorst("calls admitted", "calls", limit, trial => (Slots(trial).Length, null));

    [Then($"their slots do not overlap, and lie within {Number} symbols")]
    public void NoOverlap(int frame) => bench.MeasureWorst("slots that overlap or overrun", "slots", Limit.AtMost(0), trial =>
    {
        var slots = Slots(trial);
        return (slots.Where((slot, index) => slot.End > (index + 1 < slots.Length ? slots[index + 1].Start : frame)).Count(),
            null);
    });

    // Those of the admitted calls, in the order of time.
    private (long Start, long End)[] Slots(Trial trial)
    {
        var answers = trial.Answer["slots"].Items();
        bench.Record.RequireLength(answers.Length, Limit.Exactly(trial.LastCall.Message["calls"].Items().Length), "call", trial);
        return [.. answers.Where(slot => slot.Json?.ToString() != "refused")
            .Select(slot => (Start: (long)slot["start"].Integer(0), Length: slot["length"].Integer(1)))
            .Select(slot => (slot.Start, slot.Start + slot.Length)).Order()];
    }
}
