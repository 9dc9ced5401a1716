using System.Text.Json.Nodes;
using TestBench.Cli;
using TestBench.Drivers.Rigs;
using TestBench.Drivers.Routing;
using TestBench.Engine;
using TestBench.Engine.Cards;
using TestBench.Engine.Functions;
using TestBench.Engine.Systems;
using TestBench.Engine.Systems.SmartCard;
using TestBench.Reports.Record;
using TestBench.Runner.Execution;
using TestBench.Tests.Support;

namespace TestBench.Tests.Suites;

/// <summary>The suite sends nothing that writes to a card or can lock it.</summary>
internal sealed class SmartCardSafetyTests
{
    // SELECT, GET CHALLENGE, READ BINARY, GET RESPONSE, and the unassigned instruction.
    private static readonly byte[] Harmless = [0xA4, 0x84, 0xB0, 0xC0, 0x02];

    [Test]
    public void All_that_the_suite_makes_a_card_run_is_harmless_even_if_it_takes_each_link_for_a_command([Values] bool isBroken)
    {
        var application = new Witness();
        var card = new ReferenceCard { Application = application, Blocks = isBroken ? new Unchained() : new CardBlocks() };
        var context = new RunContext(Rig.Simulated(BuiltInSystems.Catalog), 1) { Variant = _ => card };
        using var device = new DeviceUnderTest(context.Rig);
        var runner = new ScenarioRunner(BuiltIn.Library.Vocabulary);

        var verdicts = Scenarios.Of("smart-card").Select(each => runner.Run(context, device, each).Record.Verdict).ToList();

        Assert.That(verdicts.TrueForAll(verdict => verdict == Verdict.Pass), Is.EqualTo(!isBroken));
        var instructions = application.Commands.Where(bytes => bytes.Length >= 4).Select(bytes => bytes[1]);
        Assert.That(instructions.Distinct(), Is.EquivalentTo(Harmless));
    }

    [Test]
    public void Of_all_classes_and_instructions_only_those_that_read_get_through()
    {
        var admitted =
            from header in Enumerable.Range(0, 1 << 16)
            where header >> 8 is 0x00 or 0x0C or 0x10 or 0x80 or 0x84 or 0xA0 or 0xFF
            from rest in new[] { "0000", "000008", "00010431323334" }
            where IsAdmitted(SmartCardSystem.Apdu, $$"""{ "commands": ["{{header:X4}}{{rest}}"] }""")
            select $"{header:X4}";

        Assert.That(admitted.Distinct(), Is.EquivalentTo(Harmless.Select(instruction => $"00{instruction:X2}")));
    }

    [TestCase("apdu", """{ "commands": ["00A4000C023F00", "002000010431323334"] }""")]
    [TestCase("apdu", """{ "commands": ["00A4040007A0000005272101", "00020000"] }""")]
    [TestCase("apdu", """{ "commands": ["FFA400000106"] }""")]
    [TestCase("t0", """{ "commands": ["00D600000131"] }""")]
    [TestCase("t1", """{ "moves": [{ "move": "wrong-check", "bytes": "00E40000" }] }""")]
    [TestCase("t1", """{ "moves": [{ "move": "command", "bytes": "00A404000500E4000000", "link": 5 }] }""")]
    public void A_call_that_could_do_harm_is_refused_before_any_equipment_is_reached(string function, string script)
    {
        var record = Scenarios.RunSteps(
            $"Given the message {script}\nWhen the device runs smart-card/{function}\nThen the output equals the reference's",
            """{ "equipment": { "card": { "driver": "process", "command": ["./absent"] } }, "functions": { "*": "card" } }""");

        Assert.That(record.Verdict, Is.EqualTo(Verdict.Error));
        Assert.That(record.Message, Does.Contain("is not known to be harmless").And.Not.Contain("31323334"));
    }

    [Test]
    public void Every_function_stands_behind_the_gate() => Assert.That(
        SmartCardSystem.Definition.Functions.Select(function => function.Admit?.Method.DeclaringType),
        Is.All.EqualTo(typeof(HarmlessCommands)));

    private static bool IsAdmitted(DeviceFunction function, string script)
    {
        try
        {
            function.Admit!(function.Call(new MessageStream(JsonNode.Parse(script))));
            return true;
        }
        catch (InputException)
        {
            return false;
        }
    }

    private sealed class Witness : CardApplication
    {
        public List<byte[]> Commands { get; } = [];

        public override byte[] Execute(CommandApdu command)
        {
            Commands.Add(command.Bytes);
            return base.Execute(command);
        }
    }

    /// <summary>Looks at no check, and also runs every single link.</summary>
    private sealed class Unchained : CardBlocks
    {
        protected override bool IsIntact(byte[] block, byte[] check) => true;

        protected override byte[] Respond(byte pcb, byte[] information, CardApplication application)
        {
            if (pcb < 0x80)
            {
                application.Execute(new CommandApdu(information));
            }

            return base.Respond(pcb, information, application);
        }
    }
}
