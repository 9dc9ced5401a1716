using System.CommandLine;
using System.Net;
using TestBench.Cli.Output;
using TestBench.Drivers.Rigs;
using TestBench.Engine;
using TestBench.Reports.Record;
using TestBench.Runner.Specifications;
using TestBench.Station;

namespace TestBench.Cli.Commands;

internal sealed class StationCommand
{
    private const int DefaultPort = 8420;

    private readonly Argument<string[]> _targets =
        new("targets") { Description = "Suites, .feature files or folders. By default: all suites" };

    private readonly Option<int> _port =
        new("--port") { Description = "0 takes any free port", HelpName = "n", DefaultValueFactory = _ => DefaultPort };

    private readonly Option<string> _listen = new("--listen")
    {
        Description = "This computer's IP address on the lab's network, for a tablet",
        HelpName = "address",
        DefaultValueFactory = _ => $"{IPAddress.Loopback}",
    };

    private readonly Option<string> _runs =
        new("--runs") { Description = "The folder for the lot's runs", HelpName = "folder", DefaultValueFactory = _ => "runs" };

    private readonly Option<string> _rig = CommonOptions.Rig();
    private readonly Option<long> _seed = CommonOptions.Seed();
    private readonly Option<string> _tags = CommonOptions.Tags();
    private readonly Option<string[]> _scenarios = CommonOptions.Scenarios();
    private readonly Option<string> _fault = CommonOptions.Fault();

    public static Command Create()
    {
        var station = new StationCommand();
        Command command = new("station", CommonOptions.WithExamples(
            "Serves the operator's page, on which one unit after another is tested, and prints its address.",
            "station acceptance.feature --rig bench.json --runs lot-4711"))
        {
            station._targets, station._rig, station._port, station._listen, station._runs, station._seed, station._tags,
            station._scenarios, station._fault,
        };
        command.SetAction(station.Execute);
        return command;
    }

    private static void PrintWarnings(StationView view, IPEndPoint endpoint)
    {
        var problems = view.Health.Findings.Where(finding => finding.Health == Health.Broken).Select(finding => finding.Text);
        string[] exposure =
            IPAddress.IsLoopback(endpoint.Address) ? [] : ["the page is not encrypted, and its address gives control of the rig"];
        foreach (string warning in problems.Concat(view.Notices).Concat(exposure))
        {
            Terminal.Line(Verdict.Inconclusive, "Warning:", warning);
        }
    }

    private int Execute(ParseResult parsed)
    {
        var endpoint = Endpoint(parsed);
        var gate = new Gate(endpoint.Address, Environment.GetEnvironmentVariable(Gate.TokenVariable));
        string[] targets = parsed.GetValue(_targets) ?? [];
        var rig = CommonOptions.FindRig(parsed.GetValue(_rig), parsed.GetValue(_fault), targets);
        var request = new RunRequest(targets, parsed.GetValue(_tags), parsed.GetValue(_scenarios) is [_, ..] ids ? ids : null);
        var selection = new Selection(BuiltIn.LibraryFor(rig), request);
        var order = new StationOrder(rig, selection, parsed.GetValue(_seed), parsed.GetRequiredValue(_runs));

        using var interruption = new Interruption();
        using var station = new TestStation(order, interruption.Token);
        using var server = new StationServer(station, gate, endpoint);
        PrintWarnings(station.View(), endpoint);
        Console.WriteLine($"The station is at {server.Address}");
        Console.WriteLine("Ctrl-C stops it, and leaves the equipment safe.");
        interruption.Token.WaitHandle.WaitOne();
        var hazards = station.Stop();
        hazards.ForEach(hazard => Terminal.Line(Verdict.Error, "ERROR", hazard));
        return hazards.Count == 0 ? 0 : Verdict.Error.ExitCode();
    }

    private IPEndPoint Endpoint(ParseResult parsed)
    {
        string listen = parsed.GetRequiredValue(_listen);
        int port = parsed.GetValue(_port);
        if (port is < 0 or > IPEndPoint.MaxPort)
        {
            throw new InputException($"--port must be from 0 to {IPEndPoint.MaxPort}, not {port}");
        }

        // The parser reads "0" and "8420" as addresses too.
        return IPAddress.TryParse(listen, out var address) && (listen.Contains(':') || $"{address}" == listen)
            ? new IPEndPoint(address, port)
            : throw new InputException($"--listen takes an IP address of this computer, such as 192.168.1.20, not '{listen}'");
    }
}
