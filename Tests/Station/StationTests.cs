using System.Net;
using System.Net.Sockets;
using System.Text;
using TestBench.Cli;
using TestBench.Drivers.Rigs;
using TestBench.Engine;
using TestBench.Engine.Systems;
using TestBench.Reports.Folder;
using TestBench.Reports.Record;
using TestBench.Runner.Specifications;
using TestBench.Station;
using TestBench.Tests.Support;

namespace TestBench.Tests.Station;

internal sealed class StationTests
{
    private const string Token = "a-token-of-twenty-letters";
    private const string Feature = "Feature: Mine\nScenario: One\nThen the operator confirms that \"it is lit\"\n";

    [TestCase("GET /?token=TOKEN", "", 200)]
    [TestCase("GET /TOKEN/runs/RUN/report.html", "Host: localhost:9\r\nOrigin: http://localhost:9\r\n", 200)]
    [TestCase("GET /", "", 403)]
    [TestCase("GET /api/state", "", 403)]
    [TestCase("GET /runs/RUN/report.html?token=", "", 403)]
    [TestCase("GET /?token=TOKENx", "", 403)]
    [TestCase("POST /api/check", "", 403)]
    [TestCase("POST /TOKEN/api/check", "Origin: http://example.org\r\n", 403)]
    [TestCase("POST /TOKEN/api/check", "Origin: null\r\n", 403)]
    [TestCase("POST /TOKEN/api/check", "Origin: http://127.0.0.1:9\r\n", 403)]
    [TestCase("GET /TOKEN/api/state", "Host: example.org\r\n", 403)]
    [TestCase("GET /TOKEN/api/state", "Host: 127.0.0.1.example.org\r\n", 403)]
    [TestCase("GET /TOKEN/api/check", "", 404)]
    [TestCase("POST /TOKEN/api/start", "", 400)]
    [TestCase("GET /TOKEN/runs/RUN/../../secret.txt", "", 404)]
    [TestCase("GET /TOKEN/runs/RUN/%2e%2e/%2e%2e/secret.txt", "", 404)]
    [TestCase("GET /TOKEN/runs/RUN/..%2f..%2fsecret.txt", "", 404)]
    [TestCase("GET /TOKEN/runs/RUN/..%5c..%5csecret.txt", "", 404)]
    [TestCase("GET /TOKEN/runs/RUN/file-link", "", 404)]
    [TestCase("GET /TOKEN/runs/RUN/folder-link/secret.txt", "", 404)]
    [TestCase("GET /TOKEN/runs/notes/secret.txt", "", 404)]
    public void Only_its_own_page_reaches_it_and_only_runs_are_served(string request, string headers, int status)
    {
        using var scratch = new ScratchFolder();
        string run = scratch.PathOf("runs/one");
        Reports.SampleRun.Write(run, Reports.SampleRun.Header(0), []);
        scratch.Write("runs/notes/secret.txt", "hidden");
        File.CreateSymbolicLink(Path.Combine(run, "file-link"), scratch.Write("secret.txt", "hidden"));
        Directory.CreateSymbolicLink(Path.Combine(run, "folder-link"), scratch.Root);
        using var station = new TestStation(OrderFor(scratch), CancellationToken.None);
        using var server = new StationServer(station, new Gate(IPAddress.Loopback, Token), new IPEndPoint(IPAddress.Loopback, 0));

        // Written by hand, since a client would tidy the path first.
        var address = new Uri(server.Address);
        using var client = new TcpClient(address.Host, address.Port);
        string host = headers.StartsWith("Host", StringComparison.Ordinal) ? "" : $"Host: {address.Authority}\r\n";
        string line = request.Replace("TOKEN", Token).Replace("RUN", "one");
        client.GetStream().Write(Encoding.ASCII.GetBytes(
            $"{line} HTTP/1.1\r\n{host}{headers}Content-Length: 0\r\nConnection: close\r\n\r\n"));
        Assert.That(
            new StreamReader(client.GetStream()).ReadToEnd(), Does.StartWith($"HTTP/1.1 {status}").And.Not.EndWith("hidden"));
    }

    [Test]
    public void One_unit_is_tested_at_a_time_and_an_old_answer_counts_for_nothing()
    {
        using var scratch = new ScratchFolder();
        using var station = new TestStation(OrderFor(scratch), CancellationToken.None);
        station.Start("1");
        string first = Await(station, unit => unit.Prompt is not null).Prompt!.Id;
        Assert.That(() => station.Start("2"), Throws.TypeOf<InputException>().With.Message.Contains("still being tested"));
        Assert.That(station.Check, Throws.TypeOf<InputException>());
        station.Answer(first, "pass");
        Await(station, unit => !unit.IsRunning);

        station.Start("2");
        Await(station, unit => unit.Prompt is not null);
        Assert.That(() => station.Answer(first, "pass"), Throws.TypeOf<InputException>().With.Message.Contains("no longer open"));
    }

    [Test]
    public void A_feature_that_is_edited_under_a_running_station_is_not_run()
    {
        using var scratch = new ScratchFolder();
        using var station = new TestStation(OrderFor(scratch), CancellationToken.None);
        scratch.Write("my.feature", Feature.Replace("lit", "dark"));
        station.Start("1");
        Assert.That(Await(station, unit => !unit.IsRunning).Hazards.Single(), Does.Contain("my.feature has changed"));
    }

    [Test]
    [Category(Needs.OutsideProgram)]
    public void A_killed_station_keeps_its_scenarios_and_the_next_makes_the_equipment_safe()
    {
        using var rig = new StationRig();
        var radio = rig.Radio.Stock.Radio;
        radio.Serial = "PR-0001";
        rig.Start("unit.feature");
        Assert.That(rig.Program.ListeningAddress(), Does.StartWith("127.0.0.1:"));
        rig.Post("start", new { serial = "PR-0001" });
        rig.WaitForState("red lamp");
        rig.Program.Signal("KILL");
        rig.Program.ExitCode();
        Assert.That(radio.IsKeyed);

        rig.Start("unit.feature");

        Assert.That((radio.IsKeyed, radio.IsAlive), Is.EqualTo((false, false)));
        Assert.That(rig.WaitForState("notices"), Does.Contain("PR-0001 was cut off. It is kept with 2 finished scenarios"));
        string folder = Directory.GetDirectories(rig.Radio.Folder.PathOf("runs")).Single();
        Assert.That(RunFolder.Read(folder).Verdict, Is.EqualTo(Verdict.Error));
        Assert.That(Path.Combine(folder, "certificate.pdf"), Does.Exist);
    }

    [Test]
    [Explicit("Takes minutes, and needs the process to itself.")]
    public void Five_hundred_units_take_no_more_memory_than_fifty()
    {
        using var scratch = new ScratchFolder();
        var selection = new Selection(BuiltIn.Library, new RunRequest(["psk-tcm"], "@PTC-01 or @PTC-02"));
        var order = new StationOrder(Rig.Simulated(BuiltInSystems.Catalog), selection, Seed: 1, scratch.Root);
        using var station = new TestStation(order, CancellationToken.None);
        var heapBytes = new List<long>();
        for (int unit = 1; unit <= 500; unit++)
        {
            station.Start($"{unit}");
            Await(station, view => !view.IsRunning);
            if (unit is 50 or 500)
            {
                heapBytes.Add(GC.GetTotalMemory(forceFullCollection: true));
                TestContext.Out.WriteLine($"{unit} units: heap {heapBytes[^1]} B, process {Environment.WorkingSet} B");
            }
        }

        Assert.That(station.View().Yield, Is.EqualTo(new YieldView(500, 500)));
        Assert.That(heapBytes[1], Is.LessThan(1.02 * heapBytes[0]));
    }

    private static StationOrder OrderFor(ScratchFolder scratch) => new(
        Rig.Simulated(BuiltInSystems.Catalog),
        new Selection(BuiltIn.Library, new RunRequest([scratch.Write("my.feature", Feature)])),
        Seed: 1,
        scratch.PathOf("runs"));

    private static UnitView Await(TestStation station, Func<UnitView, bool> holds)
    {
        var view = station.View();
        for (; !holds(view.Unit!); view = station.View())
        {
            Assert.That(station.Changes.After(view.Version).Wait(TimeSpan.FromMinutes(2)), $"it stays at {view.Unit}");
        }

        return view.Unit!;
    }
}
