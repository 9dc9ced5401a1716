using System.CommandLine;
using System.Text.Json.Nodes;
using TestBench.Drivers;
using TestBench.Drivers.Instruments.Devices;
using TestBench.Drivers.Routing;
using TestBench.Engine.Functions;
using TestBench.Engine.SignalFiles;

namespace TestBench.Cli.Commands;

internal static class CallCommand
{
    public static Command Create()
    {
        Argument<string> name = new("function") { Description = "A device function, such as psk-tcm/encode" };
        Option<string> input = new("--in") { Description = "The input stream", HelpName = "file", Required = true };
        Option<string> output = new("--out") { Description = "Where the output stream goes", HelpName = "file", Required = true };
        Option<string[]> settings =
            new("--set")
            {
                Description = "A parameter; may be repeated",
                HelpName = "name=value",
                AllowMultipleArgumentsPerToken = true
            };
        Option<string> json =
            new("--params") { Description = "Parameters as one JSON object, as a rig's {params} gives them", HelpName = "json" };
        var (rig, fault) = (CommonOptions.Rig(whenAbsent: "the reference"), CommonOptions.Fault());
        Command command = new("call", CommonOptions.WithExamples(
            "Runs one device function on a file.", "call psk-tcm/encode --in data.bits --out labels.sym --set M=16"))
        {
            name, input, output, settings, json, rig, fault,
        };
        command.SetAction(parsed =>
        {
            var loaded = CommonOptions.LoadRig(parsed.GetValue(rig), parsed.GetValue(fault));
            var function = loaded.Catalog.Function(parsed.GetRequiredValue(name));
            var arguments = function.Bind(
                [.. FromJson(parsed.GetValue(json)), .. (parsed.GetValue(settings) ?? []).SelectMany(Setting.ParseList)]);
            var call = new FunctionCall(
                function, arguments, StreamFile.Read(parsed.GetRequiredValue(input), function.InputType(arguments).Kind));

            using var interruption = new Interruption();
            using var device = new DeviceUnderTest(loaded);
            device.Identify();
            device.BeginScenario();
            StreamFile.Write(parsed.GetRequiredValue(output), device.Call(call, interruption.Token));
            if (device.RouteFor(function, arguments).Simulated)
            {
                ReferenceMark.Leave();
            }

            if (device.Close() is { Count: > 0 } problems)
            {
                throw new BenchException(string.Join('\n', problems));
            }
        });
        return command;
    }

    private static IEnumerable<Setting> FromJson(string? text)
    {
        if (StreamFile.ParseJson(text ?? "{}", "--params") is not JsonObject values)
        {
            throw new Engine.InputException("""--params takes a JSON object, such as {"M":16}""");
        }

        return values.Select(pair => new Setting(pair.Key, pair.Value ?? "null"));
    }
}
