using System.Text.Json;
using System.Text.RegularExpressions;
using TestBench.Tests.Support;

namespace TestBench.Tests.Station;

/// <summary>The tool as a station, in front of the simulated stock radio.</summary>
internal sealed class StationRig : IDisposable
{
    public const string Unit = """
        "unit": {
          "serialPattern": "PR-[0-9]{4}|<.*",
          "serial": { "from": "radio", "send": "AT+SN?", "match": "\\+SN: (.+)" },
          "firmware": { "from": "radio", "match": "radio ([0-9.]+)" }
        },
        """;

    private BackgroundProgram? _program;

    public StationRig()
    {
        Radio.Json = Regex.Replace(Radio.Json, "\"device\": {.*},", $$"""{{Unit}} "device": { "name": "Packet radio" },""");
        Radio.WriteRig();
        File.Copy(Repository.PathOf("examples/station/unit.feature"), Radio.Folder.PathOf("unit.feature"));
    }

    public StockRig Radio { get; } = new();

    public BackgroundProgram Program => _program!;

    public Uri Address { get; private set; } = null!;

    /// <summary>Kills any station that runs.</summary>
    public void Start(params string[] arguments)
    {
        _program?.Dispose();
        _program = new BackgroundProgram(TestBenchCli.StartInfo(Radio.Folder, ["station", "--port", "0", .. arguments]));
        _program.WaitUntil(() => _program.Text.Contains("Ctrl-C"));
        Address = new Uri(Regex.Match(_program.Text, @"http://\S+").Value);
    }

    public Uri At(string path) => new($"{Address.GetLeftPart(UriPartial.Authority)}/{path}{Address.Query}");

    public void Post(string action, object? body = null)
    {
        using var client = Client();
        using var content = new StringContent(JsonSerializer.Serialize(body));
        client.PostAsync(At($"api/{action}"), content).Result.EnsureSuccessStatusCode();
    }

    public string WaitForState(string text)
    {
        using var client = Client();
        string state = "";
        Program.WaitUntil(() => (state = client.GetStringAsync(At("api/state")).Result).Contains(text));
        return state;
    }

    public static HttpClient Client() => new(new SocketsHttpHandler { UseProxy = false });

    public void Dispose()
    {
        _program?.Dispose();
        Radio.Dispose();
    }
}
