using System.Diagnostics;
using TestBench.Reports.Record;
using TestBench.Tests.Support;

namespace TestBench.Tests.Drivers.Instruments.Consoles;

internal sealed class TextConsoleTests
{
    private const string Words = """ "replyEnd": ["OK", "ERROR"] """;

    [TestCase("\r\n+V: 3.3 V\r\nOK\r\n", "the number after \"+V:\" is 3300 mV ± 1 %", Verdict.Pass)]
    [TestCase("AT+V?\r\r\n\u001b[1;32m+V: 3\u001b[0m.3\r\nOK", "the number after \"+V:\", in V, is 3.3 V ± 1 %", Verdict.Pass)]
    [TestCase("+V: 0x1F\r\nOK\r\n", "the number after \"+V:\" is exactly 31", Verdict.Pass)]
    [TestCase("+V: 15,99\r\nOK\r\n", "the number after \"+V:\" is exactly 15", Verdict.Pass)]
    [TestCase("3.3\r\nOK\r\n", "its reply, in V, is at most 3400 mV", Verdict.Pass)]
    [TestCase("ERROR: 5\r\n", "its reply contains \"ERROR\"", Verdict.Pass)]
    [TestCase("AT+V?\r\nOK\r\n", "its reply contains \"+V\"", Verdict.Fail)]
    [TestCase("dev> AT+V?\r\nOK\r\n", "its reply contains \"+V\"", Verdict.Fail)]
    [TestCase("+V: 3\r\nAT+V?\r\nOK\r\n", "the number after \"+V:\" is exactly 3", Verdict.Fail)]
    [TestCase("low   battery\r\nOK\r\n", "its reply does not contain \"low   battery\"", Verdict.Fail)]
    [TestCase("LINK OK\r\nERROR\r\n", "its reply contains \"OK\"", Verdict.Fail)]
    [TestCase("+V: 3\r\nERROR\r\n", "the number after \"+V:\" is exactly 3", Verdict.Fail)]
    [TestCase("+V: none\r\n3\r\nOK\r\n", "the number after \"+V:\" is exactly 3", Verdict.Fail)]
    [TestCase("MAX_V: 3\r\nOK\r\n", "the number after \"V:\" is exactly 3", Verdict.Fail)]
    [TestCase("+V: 3\r\n+V: 9\r\nOK\r\n", "the number after \"+V:\" is exactly 3", Verdict.Error)]
    [TestCase("+V: 3,9 V\r\nOK\r\n", "the number after \"+V:\" is at most 3.3 V", Verdict.Error)]
    [TestCase("+V: 3 A\r\nOK\r\n", "the number after \"+V:\", in V, is at most 3.3 V", Verdict.Error)]
    [TestCase("+V: -9.9E37\r\nOK\r\n", "the number after \"+V:\" is at most 3", Verdict.Error)]
    [TestCase("OK\r\nERROR\r\n", "its reply contains \"OK\"", Verdict.Error)]
    [TestCase("+V: 3\r\nOK\r\n+V: 9\r\nOK\r\n", "the number after \"+V:\" is exactly 3", Verdict.Error)]
    public void A_reply_is_judged_without_what_only_looks_like_it(string reply, string check, Verdict expected)
    {
        using var device = new ScriptedLine((_, print) => print(reply));

        var result = Scenarios.RunSteps($"When \"radio\" is sent \"AT+V?\"\nThen {check}", Rig(device, Words));

        Assert.That(result.Verdict, Is.EqualTo(expected), Wording.Reason(result));
    }

    [Test]
    public void A_late_reply_never_answers_the_next_command(
        [Values(1.5, 2.5)] double timeouts, [Values("", """, "safe": ["STOP"]""")] string safe)
    {
        using var device = new ScriptedLine((command, print) =>
        {
            Thread.Sleep(command == "SLOW" ? (int)(timeouts * 400) : 0);
            print(command == "MUTE" ? "" : "OK\r\n");
        });

        var results = Run(Rig(device, Words + safe, timeout: "400 ms"), Asks("SLOW"), Asks("MUTE"));

        Assert.That(results.Select(result => result.Verdict), Is.All.EqualTo(Verdict.Error));
    }

    [Test]
    public void After_a_missing_reply_the_console_gets_back_into_step()
    {
        using var device = new ScriptedLine((command, print) => print(command == "MUTE" ? "" : "OK\r\n"));

        var results = Run(Rig(device, $"""{Words}, "safe": ["STOP"]""", timeout: "400 ms"), Asks("MUTE"), Asks("AT"));

        Assert.That(results.Select(result => result.Verdict), Is.EqualTo(new[] { Verdict.Error, Verdict.Pass }));
    }

    [Test]
    public void Safe_frames_the_run_and_afterwards_follows_a_failure_wherever_it_stands()
    {
        using var device = new ScriptedLine((command, print) => print(command == "KEY" ? "ERROR\r\n" : "OK\r\n"));

        var result = Scenarios.RunSteps(
            $"{Asks("KEY")}\nAnd afterwards \"radio\" is sent \"UNKEY\"", Rig(device, $"""{Words}, "safe": ["STOP"]"""));

        Assert.That(result.Verdict, Is.EqualTo(Verdict.Fail));
        Assert.That(device.Heard, Is.EqualTo(new[] { "STOP", "KEY", "UNKEY", "STOP" }));
    }

    [Test]
    public void An_afterwards_that_is_refused_turns_a_pass_into_an_error()
    {
        using var device = new ScriptedLine((command, print) => print(command == "UNKEY" ? "ERROR\r\n" : "OK\r\n"));

        var result = Scenarios.RunSteps($"Given afterwards \"radio\" is sent \"UNKEY\"\n{Asks("KEY")}", Rig(device, Words));

        Assert.That(result.Verdict, Is.EqualTo(Verdict.Error));
        Assert.That(result.Message, Does.Contain("RF may still be on"));
    }

    [TestCase("5", Verdict.Pass)]
    [TestCase("5;ERASE", Verdict.Error)]
    [TestCase(@"5\nERASE", Verdict.Error)]
    public void A_cell_of_a_table_adds_no_command(string cell, Verdict expected)
    {
        using var device = new ScriptedLine((_, print) => print("OK\r\n"));

        var result = Run(Rig(device, Words), $"{Asks("CH=<n>")}\nExamples:\n| n |\n| {cell} |").Single();

        Assert.That(result.Verdict, Is.EqualTo(expected), result.Message);
        Assert.That(device.Heard, Has.None.Contains("ERASE"));
    }

    [TestCase("17", "SET 17")]
    [TestCase("17;ERASE", "GET")]
    public void A_kept_value_goes_into_a_later_command_and_adds_none(string value, string lastHeard)
    {
        using var device = new ScriptedLine((_, print) => print($"{value}\r\nOK\r\n"));

        Scenarios.RunSteps(
            $"Given \"radio\" is sent \"GET\"\nAnd its reply is kept as \"v\"\n{Asks("SET {v}")}", Rig(device, Words));

        Assert.That(device.Heard.Last(), Is.EqualTo(lastHeard));
    }

    [TestCase("+READY\r\n", "OK\r\n", Verdict.Fail)]
    [TestCase("", "OK\r\n+READY 7\r\n", Verdict.Pass)]
    public void Only_a_line_since_the_latest_command_is_waited_for(string boot, string reply, Verdict expected)
    {
        using var device = new ScriptedLine((_, print) => print(reply), boot);

        var result = Scenarios.RunSteps(
            "When \"radio\" is sent \"ATZ\"\nThen \"radio\" prints \"+READY\" within 500 ms", Rig(device, Words));

        Assert.That(result.Verdict, Is.EqualTo(expected), result.Message);
    }

    [TestCase("its reply is the bytes E0 ?? FF FE", Verdict.Pass)]
    [TestCase("bytes 2 to 3 of its reply, high byte first and signed, are exactly -2", Verdict.Pass)]
    [TestCase("its reply contains the bytes 41 0D", Verdict.Fail)]
    public void Bytes_are_judged_without_their_echo(string check, Verdict expected)
    {
        using var device = new ScriptedLine((_, print) => print("A\r\u00E0\u0004\u00FF\u00FE"));

        var result = Scenarios.RunSteps($"When \"radio\" is sent the bytes 41 0D\nThen {check}", Rig(device, Words));

        Assert.That(result.Verdict, Is.EqualTo(expected), Wording.Reason(result));
    }

    [Test]
    [Category(Needs.OutsideProgram)]
    public void A_real_interpreter_answers_on_a_pty_with_its_banner_echo_and_prompt()
    {
        using var scratch = new ScratchFolder();
        string port = scratch.PathOf("tty");
        using var socat = new BackgroundProgram(
            new ProcessStartInfo("socat", [$"PTY,link={port},rawer", "EXEC:python3 -i,pty,setsid,ctty,stderr"])
            {
                Environment = { ["PYTHON_BASIC_REPL"] = "1", ["TERM"] = "xterm", ["HOME"] = scratch.Root },
            });
        socat.WaitUntil(() => File.Exists(port));
        string rig = $$"""
            { "equipment": { "radio": { "driver": "console", "port": "{{port}}", "prompt": ">>> ", "timeout": 60, "idle": 1 } } }
            """;

        var results = Run(
            rig,
            """
            When "radio" is sent "print('\033[31mlevel:', 6 * -7, 'dBm\033[0m')"
            Then the number after "level:" is exactly -42 dBm
            """,
            """
            When "radio" is sent "word = 'only in the echo'"
            Then its reply contains "only in the echo"
            """,
            $"""
            When "radio" is sent "word = '{new string('x', 150)} only in the echo {new string('y', 100)}'"
            Then its reply contains "only in the echo"
            """);

        Assert.That(results.Select(result => result.Verdict), Is.EqualTo(new[] { Verdict.Pass, Verdict.Fail, Verdict.Fail }));
    }

    [Test]
    [Category(Needs.OutsideProgram)]
    public void A_program_is_a_console_through_its_stdin_and_stdout()
    {
        const string Shell = """{ "equipment": { "radio": { "driver": "console", "command": ["sh"], "replyEnd": "OK" } } }""";

        var result = Scenarios.RunSteps(
            "When \"radio\" is sent \"echo $((6 * 7)); echo OK\"\nThen its reply is exactly 42", Shell);

        Assert.That(result.Verdict, Is.EqualTo(Verdict.Pass), Wording.Reason(result));
    }

    private static string Asks(string command) => $"When \"radio\" is sent \"{command}\"\nThen its reply contains \"OK\"";

    private static string Rig(ScriptedLine device, string keys, string timeout = "20 s") => $$"""
        { "equipment": { "radio": {
          "driver": "console", "address": "{{device.Address}}", "timeout": "{{timeout}}", "idle": "100 ms", {{keys}}
        } } }
        """;

    private static List<ScenarioRecord> Run(string rig, params string[] scenarios)
    {
        using var scratch = new ScratchFolder();
        var texts = scenarios.Select((steps, n) => $"Scenario{(steps.Contains("Examples:") ? " Outline" : "")}: S{n}\n{steps}\n");
        string feature = scratch.Write("my.feature", $"Feature: Mine\n{string.Concat(texts)}");
        return Scenarios.Run(Scenarios.Of(feature), scratch.Write("rig.json", rig));
    }
}
