using TestBench.Drivers.Simulators;
using TestBench.Engine.Systems;
using TestBench.Tests.Support;

namespace TestBench.Tests.Drivers.Instruments.Pins;

/// <summary>The tool on the system's libgpiod and on a stand-in for version 2, both over a stand-in for the kernel.</summary>
/// <remarks>With a real version 2 on LD_LIBRARY_PATH, that serves as the system's.</remarks>
[Category(Needs.OutsideProgram)]
internal sealed class LibgpiodTests
{
    [Test]
    public void The_header_of_a_Pi_5_is_found_and_no_line_glitches([Values] bool usesStandIn)
    {
        using var scratch = new ScratchFolder();

        var run = Doctor(scratch, usesStandIn, """ "lines": { "RESET": 17, "FIELD": 22, "MODE": 23 }, "reset": "RESET" """);

        Assert.That(run.AllText, Does.Contain("/dev/gpiochip4 (pinctrl-rp1)"));
        Assert.That(File.ReadAllText(scratch.PathOf("levels")), Is.EqualTo("4.17=1 4.22=1 4.23=0 4.17=0 4.17=1 "));
    }

    [Test]
    public void A_named_chip_is_taken_and_a_line_that_is_held_is_named([Values] bool usesStandIn)
    {
        using var scratch = new ScratchFolder();

        var run = Doctor(scratch, usesStandIn, """ "chip": "/dev/gpiochip0", "lines": { "FIELD": 22, "MODE": 27 } """);

        Assert.That(run.AllText, Does.Contain("cannot drive MODE (line 27): Device or resource busy"));
        Assert.That(File.ReadAllText(scratch.PathOf("levels")), Does.StartWith("0.22=1 "));
    }

    [Test]
    public void Without_libgpiod_the_advice_is_to_install_it()
    {
        // The loader gives up at the first file of the right name.
        using var scratch = new ScratchFolder();
        scratch.Write("libgpiod.so.2", "");
        scratch.Write("libgpiod.so.3", "");

        var run = Doctor(scratch, usesStandIn: false, """ "lines": { "FIELD": 22 } """);

        Assert.That(run.AllText, Does.Contain("apt install gpiod"));
    }

    [Test]
    public void A_DTMF_decoder_is_read_when_its_strobe_rises([Values] bool usesStandIn)
    {
        using var scratch = new ScratchFolder();
        using var bench = new SimulatedBench(BuiltInSystems.Catalog);
        scratch.Write("silence.f32", new byte[400]);
        scratch.Write("rig.json", $$"""
            { "equipment": {
                "decoder": { "driver": "dtmf-pins", "code": [17, 19, 22, 23], "strobe": 24, "stall": "60 s" },
                "sound": { "driver": "audio", "play": "{{bench.DecoderSound}}", "playFullScale": 1 } },
              "functions": { "dtmf/receive": { "in": "sound", "out": "decoder" } } }
            """);

        Run(scratch, usesStandIn, "call", "dtmf/receive", "--rig", "rig.json", "--in", "silence.f32", "--out", "digits.json")
            .Succeeded();

        // Q1, Q2 and Q4 are high, which is 11.
        Assert.That(File.ReadAllText(scratch.PathOf("digits.json")), Does.Contain("\"*\""));
    }

    private static ProgramResult Doctor(ScratchFolder scratch, bool usesStandIn, string keys)
    {
        string pins = $$"""{ "driver": "gpio", "initial": { "FIELD": 1 }, {{keys}} }""";
        scratch.Write("benchrig.json", $$"""{ "equipment": { "pins": {{pins}} }, "functions": {} }""");
        return Run(scratch, usesStandIn, "doctor");
    }

    private static ProgramResult Run(ScratchFolder scratch, bool usesStandIn, params string[] arguments)
    {
        scratch.Write("dev", "1:3\n");
        var start = TestBenchCli.StartInfo(scratch, arguments);
        start.Environment["LD_PRELOAD"] = Compile("kernel_stand_in.c", scratch.PathOf("kernel.so"));
        if (usesStandIn)
        {
            Compile("libgpiod2_stand_in.c", scratch.PathOf("libgpiod.so.3"));
        }

        start.Environment["LD_LIBRARY_PATH"] = $"{scratch.Root}:{Environment.GetEnvironmentVariable("LD_LIBRARY_PATH")}";
        return OutsideProgram.Run(start);
    }

    private static string Compile(string source, string library)
    {
        string path = Repository.PathOf($"Tests/Drivers/Instruments/Pins/{source}");
        OutsideProgram.Run("gcc", "-std=gnu11", "-shared", "-fPIC", "-o", library, path).Succeeded();
        return library;
    }
}
