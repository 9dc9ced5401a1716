using System.Text.Json.Nodes;
using TestBench.Engine.Systems.PmpAccess;

namespace TestBench.StepDefinitions.Suites.PmpAccess;

/// <summary>The sites and terminals that a scenario has stated.</summary>
internal sealed record Network(Place[] Sites, Terminal[] Terminals) : IFact
{
    public static string WhenMissing => "no Given step has placed sites and terminals";

    /// <summary>The device's plan for one terminal.</summary>
    public static Message PlannedLink(Answer plan, int terminalId) =>
        Array.Find(plan.Message.Items(), link => link["id"].Number() == terminalId)
            ?? throw plan.Message.Mismatch($"a plan with terminal {terminalId}");

    public Terminal TerminalNumbered(int id) =>
        Array.Find(Terminals, terminal => terminal.Id == id) ?? throw new InputException($"there is no terminal {id}");

    /// <summary>The type that the device has planned for each terminal.</summary>
    public LinkType[] PlannedTypes(Answer plan) =>
        Array.ConvertAll(Terminals, terminal => LinkType.Read(PlannedLink(plan, terminal.Id)["type"]));

    /// <summary>The planner's input.</summary>
    public Stimulus AsStimulus() => new(new MessageStream(new JsonObject
    {
        ["sites"] = Message.List(Sites.Select(site => new JsonObject { ["x"] = site.X, ["y"] = site.Y })),
        ["terminals"] = Message.List(Terminals.Select(terminal => terminal.ToJson())),
    }));
}
