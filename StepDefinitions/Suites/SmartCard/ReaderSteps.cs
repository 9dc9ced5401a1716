using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using TestBench.Engine.Cards;
using TestBench.Engine.Systems.SmartCard;
using TestBench.Engine.Text;

namespace TestBench.StepDefinitions.Suites.SmartCard;

/// <summary>What the reader does. Each step begins with a reset of the card.</summary>
[Binding]
[Scope(Tag = "smart-card")]
internal sealed partial class ReaderSteps(Bench bench)
{
    private const string ByProtocol = "(?: by (T=0|T=1))?";
    private const int MostCommands = 10_000;

    private static readonly Dictionary<string, PpsKind> Requests = new()
    {
        ["no rate"] = PpsKind.NoRate,
        ["the default rate"] = PpsKind.DefaultRate,
        ["the card's own rate"] = PpsKind.OwnRate,
        ["a wrong check byte"] = PpsKind.WrongCheck,
        ["the reserved protocol T=13"] = PpsKind.ReservedProtocol,
    };

    private static readonly Dictionary<string, MoveKind> Moves = new()
    {
        ["a command"] = MoveKind.Command,
        ["a command, its last block first with a wrong check"] = MoveKind.WrongCheck,
        ["a command, its last block first with the wrong number"] = MoveKind.WrongNumber,
        ["an R-block that asks for the card's last block"] = MoveKind.Again,
        ["S(IFS request)"] = MoveKind.Ifs,
        ["S(RESYNCH request)"] = MoveKind.Resynch,
    };

    [When("the reader resets the card")]
    public void Reset() => Run(SmartCardSystem.Reset, []);

    [When($"the reader sends these commands{ByProtocol}:")]
    public void SendCommands(string protocol, Table table)
    {
        bench.WarnOfOtherColumns(table, "command", "bytes");
        Send(protocol, [.. table.Rows.Select(row => Expanded(row.Cell("bytes")))]);
    }

    [When($"the reader sends the command ([0-9A-F ×]+), {Number} times{ByProtocol}")]
    public void Repeat(string bytes, int count, string protocol)
    {
        Guard.That(count is > 0 and <= MostCommands, $"a command can be sent 1 to {MostCommands} times");
        Send(protocol, [.. Enumerable.Repeat(Expanded(bytes), count)]);
    }

    [When("the reader sends a PPS request for (T=0|T=1) with (.+), and then:")]
    public void SendAfterPps(string protocol, string request, Table table)
    {
        bench.WarnOfOtherColumns(table, "command", "bytes");
        Send(protocol, [.. table.Rows.Select(row => Expanded(row.Cell("bytes")))], Named("PPS request", request, Requests));
    }

    [When("a card that offers (T=0|T=1) is sent a PPS request with (.+)")]
    public void SendPps(string protocol, string request) => Send(protocol, [], Named("PPS request", request, Requests));

    [When("the reader sends by T=1:")]
    public void SendBlocks(Table table)
    {
        bench.WarnOfOtherColumns(table, "what", "bytes", "bytes a block");
        Run(SmartCardSystem.T1, new JsonObject { ["moves"] = Message.List(table.Rows.Select(MoveOf)) });
    }

    private static T Named<T>(string kind, string words, Dictionary<string, T> known) =>
        known.TryGetValue(words, out var value) ? value : throw new InputException(Spelling.Unknown(kind, words, known.Keys));

    private static JsonNode MoveOf(TableRow row)
    {
        var move = new JsonObject { ["move"] = Named("move", row.Cell("what"), Moves).Word() };
        if (row.Cell("bytes") != "")
        {
            move["bytes"] = Expanded(row.Cell("bytes"));
        }

        if (row.ContainsKey("bytes a block") && row.Cell("bytes a block") != "")
        {
            move["link"] = row.Number("bytes a block");
        }

        return move;
    }

    /// <summary>Reads hexadecimal, in which 3×A4 stands for A4A4A4.</summary>
    private static string Expanded(string bytes)
    {
        static string Run(Match run) =>
            string.Concat(Enumerable.Repeat(run.Groups[2].Value, (int)Numbers.ParseInteger(run.Groups[1].Value)));

        return RunOfBytes().Replace(bytes, Run).Replace(" ", "", StringComparison.Ordinal);
    }

    [GeneratedRegex(@"\b([0-9]{1,3})×([0-9A-Fa-f]{2})")]
    private static partial Regex RunOfBytes();

    private void Send(string protocol, string[] commands, PpsKind pps = PpsKind.Needed)
    {
        JsonNode AsMove(string bytes) => new JsonObject { ["move"] = MoveKind.Command.Word(), ["bytes"] = bytes };
        var list = Message.List(commands.Select(bytes => protocol == "T=1" ? AsMove(bytes) : JsonValue.Create(bytes)));
        switch (protocol)
        {
            case "T=0":
                Run(SmartCardSystem.T0, new JsonObject { ["pps"] = pps.Word(), ["commands"] = list });
                break;
            case "T=1":
                Run(SmartCardSystem.T1, new JsonObject { ["pps"] = pps.Word(), ["moves"] = list });
                break;
            default:
                Run(SmartCardSystem.Apdu, new JsonObject { ["commands"] = list });
                break;
        }
    }

    private void Run(DeviceFunction function, JsonObject script)
    {
        var bound = bench.Bind(function);
        bench.Query((_, device) => device.Run(bound.On(new MessageStream(script.DeepClone()))));
    }
}
