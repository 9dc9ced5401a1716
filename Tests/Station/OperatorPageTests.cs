using System.Text.RegularExpressions;
using Microsoft.Playwright;
using TestBench.Reports.Folder;
using TestBench.Reports.Record;
using TestBench.Tests.Support;
using static Microsoft.Playwright.Assertions;

namespace TestBench.Tests.Station;

/// <summary>An operator at the page, in Chromium. TESTBENCH_SCREENSHOTS names a folder for a picture of each state.</summary>
[Category(Needs.OutsideProgram)]
internal sealed class OperatorPageTests
{
    private const string Hostile = "<img src=x onerror=alert(1)>/../\"";

    private readonly List<string> _complaints = [];
    private IPlaywright _playwright = null!;
    private IBrowser _browser = null!;

    [OneTimeSetUp]
    public async Task StartBrowser()
    {
        SetDefaultExpectTimeout(90_000);
        _playwright = await Playwright.CreateAsync();
        string chromium = OutsideProgram.Run("sh", "-c", "command -v chromium || command -v chromium-browser").Succeeded().Output;
        _browser = await _playwright.Chromium.LaunchAsync(new() { ExecutablePath = chromium.Trim() });
    }

    [OneTimeTearDown]
    public async Task StopBrowser()
    {
        await _browser.DisposeAsync();
        _playwright.Dispose();
    }

    [Test]
    public async Task Three_units_go_through_the_page()
    {
        using var rig = new StationRig();
        var radio = rig.Radio.Stock.Radio;
        rig.Start("unit.feature");
        var page = await Open(rig);
        await Shows(page, "READY", "ready");

        // Another unit's label is an error.
        radio.Serial = "PR-0001";
        await Scan(page, "PR-0009");
        await Shows(page, "ERROR", "mismatch");
        await Expect(page.Locator("#hazards")).ToContainTextAsync("'PR-0001'");

        // The first unit passes. Its question outlives a closed browser.
        await Scan(page, "PR-0001");
        await Asks(page, "red lamp");
        await page.CloseAsync();
        page = await Open(rig);
        await Asks(page, "red lamp");
        await Expect(page.Locator("#latest")).ToContainTextAsync("output power");
        await Shows(page, "TESTING", "prompt");
        await Press(page, "Pass");
        await Read(page, "3.1");
        await Expect(page.Locator("#objection")).ToContainTextAsync("unit");
        await Shows(page, "TESTING", "reading");
        await Read(page, "3100 mV");
        await Shows(page, "PASS", "simulated-pass");
        await Expect(page.Locator("#simulated")).ToBeVisibleAsync();

        // The last verdict fades when the next scan is refused.
        await Scan(page, "4712");
        await Expect(page.Locator("#refusal")).ToContainTextAsync("does not match");
        await Expect(page.Locator("#verdict")).ToHaveCSSAsync("opacity", "0.2");
        await Save(page, "refused");

        // The second fails, and its verdict outlives a reload.
        radio.Serial = Hostile;
        await Scan(page, Hostile);
        await Asks(page, "red lamp");
        await Press(page, "Pass");
        await Read(page, "2.4 V");
        await Expect(page.Locator("#word")).ToHaveTextAsync("FAIL");
        await page.ReloadAsync();
        await Shows(page, "FAIL", "simulated-fail");
        await Expect(page.Locator("#unit")).ToHaveTextAsync(Hostile);
        await Expect(page.Locator(".problem").First).ToHaveTextAsync(new Regex(@"^2\.4 Vlimit.*2\.9"));

        // The third is aborted from a second tab, while it transmits.
        radio.Serial = "PR-0003";
        await Scan(page, "PR-0003");
        await Asks(page, "red lamp");
        Assert.That(radio.IsKeyed);
        await Press(await Open(rig), "Abort");
        await Shows(page, "ABORTED", "aborted");
        Assert.That((radio.IsKeyed, radio.IsAlive), Is.EqualTo((false, false)));

        await LookAtTheOtherTabs(page);
        var runs = Directory.GetDirectories(rig.Radio.Folder.PathOf("runs")).Select(RunFolder.Read)
            .OrderBy(run => run.Header.Started);
        Assert.That(
            runs.Select(run => (run.Header.Device["serial"], run.Header.Device["firmware"], run.Verdict)),
            Is.EqualTo([("PR-0001", "1.0", Verdict.Pass), (Hostile, "1.0", Verdict.Fail), ("PR-0003", "1.0", Verdict.Error)]));
        Assert.That(_complaints, Is.Empty);

        rig.Program.Signal("TERM");
        Assert.That(rig.Program.ExitCode(), Is.Zero);
        await Expect(page.Locator("#offline")).ToContainTextAsync("does not answer");
        await Save(page, "offline");
    }

    [Test]
    public async Task A_whole_pass_a_pass_in_part_and_a_fail_look_different_without_colour()
    {
        using var rig = new StationRig();
        rig.Radio.Folder.Write("benchrig.json", File.ReadAllText(Repository.PathOf("examples/operator/benchrig.json")));
        rig.Start(Repository.PathOf("examples/operator"), "--rig", "benchrig.json");
        var page = await Open(rig);
        var looks = new List<string>();
        foreach (var (lamp, word) in new[] { ("Pass", "PASS"), ("Skip", "PASS IN PART"), ("Fail", "FAIL") })
        {
            await Scan(page, $"HR-{4711 + looks.Count}");
            await Asks(page, "switch the radio on");
            await Press(page, "Done");
            await Asks(page, "lamp is green");
            await Press(page, lamp);
            await Read(page, "95 mA", "supply current");
            await Read(page, "7.3 V", "battery voltage");
            await Shows(page, word, word.ToLowerInvariant().Replace(' ', '-'));
            looks.Add(await page.Locator("#mark").GetAttributeAsync("href") ?? "");
        }

        Assert.That(looks, Is.Unique);
        await Expect(page.Locator("#yield")).ToHaveTextAsync("1 of 3 passed");
    }

    [Test]
    public async Task A_failure_brings_its_plot()
    {
        using var rig = new StationRig();
        rig.Radio.Folder.Write("benchrig.json", """
            { "device": { "name": "C4FM radio" }, "equipment": { "s": { "driver": "simulated" } }, "functions": { "*": "s" } }
            """);
        rig.Start("c4fm-cqpsk", "--tags", "@CFM-02", "--fault", "deviation-high");
        var page = await Open(rig);
        await Scan(page, "0007");
        await Expect(page.Locator("#word")).ToHaveTextAsync("FAIL");
        await Expect(page.Locator("#plots img").First).ToHaveJSPropertyAsync("naturalWidth", 520);
        await Save(page, "plots");
    }

    private static async Task LookAtTheOtherTabs(IPage page)
    {
        await page.BringToFrontAsync();
        await page.Locator("[data-tab=history]").ClickAsync();
        await Expect(page.Locator("#past tbody tr")).ToHaveCountAsync(3);
        await Save(page, "history");
        await page.Keyboard.TypeAsync("pr-0001");
        await Expect(page.Locator("#past tbody tr")).ToHaveCountAsync(1);
        var report = await page.Context.RunAndWaitForPageAsync(() => page.Locator("#past").GetByText("Report").ClickAsync());
        await Expect(report.Locator("h1")).ToContainTextAsync("PR-0001");

        await page.Locator("[data-tab=lot]").ClickAsync();
        await Expect(page.FrameLocator("#lot-page").Locator("header strong")).ToHaveTextAsync("33.3 %");
        await Save(page, "lot");

        await page.Locator("[data-tab=rig]").ClickAsync();
        await Expect(page.Locator("#findings")).ToContainTextAsync("Stock radio 1.0");
        await Save(page, "rig");
    }

    // As a scanner does it: into whatever has the focus, and then Enter.
    private static async Task Scan(IPage page, string serial)
    {
        await page.BringToFrontAsync();
        await page.Keyboard.TypeAsync(serial + "\n");
    }

    private static Task Asks(IPage page, string words) =>
        Expect(page.Locator("#prompt:not([hidden]) #question")).ToContainTextAsync(words);

    private static Task Press(IPage page, string label) =>
        page.GetByRole(AriaRole.Button, new() { Name = label, Exact = true }).ClickAsync();

    private static async Task Read(IPage page, string reading, string quantity = "backup cell")
    {
        await Asks(page, quantity);
        await page.Locator("#reply").FillAsync(reading);
        await page.Keyboard.PressAsync("Enter");
    }

    private static async Task Shows(IPage page, string word, string state)
    {
        await Expect(page.Locator("#word")).ToHaveTextAsync(word);
        await Save(page, state);
    }

    private static async Task Save(IPage page, string state)
    {
        if (Environment.GetEnvironmentVariable("TESTBENCH_SCREENSHOTS") is { } folder)
        {
            await page.SetViewportSizeAsync(768, 1024);
            await page.ScreenshotAsync(new() { Path = Path.Combine(folder, $"tablet-{state}.png") });
            await page.SetViewportSizeAsync(1280, 800);
            await page.ScreenshotAsync(new() { Path = Path.Combine(folder, $"{state}.png") });
        }
    }

    private async Task<IPage> Open(StationRig rig)
    {
        var context = await _browser.NewContextAsync(new() { ViewportSize = new() { Width = 1280, Height = 800 } });
        context.SetDefaultTimeout(90_000);
        var page = await context.NewPageAsync();
        page.PageError += (_, error) => _complaints.Add(error);
        page.Dialog += (_, dialog) => _complaints.Add($"a dialog: {dialog.Message}");
        page.Request += (_, request) => _complaints.AddRange(new Uri(request.Url).IsLoopback ? [] : [request.Url]);
        await page.GotoAsync(rig.Address.AbsoluteUri);
        return page;
    }
}
