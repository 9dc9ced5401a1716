using TestBench.Reports.Record;

namespace TestBench.Tests.Support;

/// <summary>A lab's own suite, whose device answers each message with that message.</summary>
internal static class EchoDevice
{
    public const string Suite = """
        {
          "id": "dut", "title": "Radio",
          "requirements": [{ "id": "R-01", "title": "Answers" }, { "id": "R-02", "title": "Spurious emissions" }],
          "functions": [
            { "name": "ask", "input": "message", "output": "message", "parameters": [{ "name": "channel", "choices": [1, 2, 3] }] }
          ]
        }
        """;

    public const string Steps = """
        Given the message {"v": 1}
        When the device runs dut/ask
        Then the answer's "v" is exactly 1
        """;

    /// <summary>Writes the suite and its rig, and returns the rig's path.</summary>
    public static string SetUpEcho(this ScratchFolder scratch, string command = "\"cat\"", string binding = "\"d\"")
    {
        scratch.Write("suite.json", Suite);
        return scratch.Write("benchrig.json", $$"""
            {
              "suites": ["suite.json"],
              "equipment": { "d": { "driver": "process", "command": [{{command}}] } },
              "functions": { "dut/ask": {{binding}} }
            }
            """);
    }

    public static List<ScenarioRecord> Run(string scenario, string command = "\"cat\"", string binding = "\"d\"")
    {
        using var scratch = new ScratchFolder();
        string rig = scratch.SetUpEcho(command, binding);
        string feature = scratch.Write("my.feature", $"Feature: Mine\nScenario Outline: One\n{scenario}\n");
        return Scenarios.Run(Scenarios.Of(feature), rig);
    }
}
