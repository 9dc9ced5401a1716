using TestBench.Drivers.Instruments.Link;
using TestBench.Drivers.Rigs;
using TestBench.Engine;
using TestBench.Engine.Functions;
using TestBench.Engine.Statistics;
using TestBench.Engine.Systems;
using TestBench.Runner.Limits;
using TestBench.Runner.Specifications;

namespace TestBench.Tests.Runner;

/// <summary>Whatever our parsers are given, they read it soundly or refuse it with a message.</summary>
internal sealed class ParserFuzzTests
{
    private const int Cases = 3000;

    [Test]
    public void Limits()
    {
        string[] numbers = ["5", "-3.3", "0,5", "1,000", "1e308", "1e-320", "0", ".", "−2", "1e", "9.9.9"];
        string[] units = ["", " V", "mV", " %", " dBm", " dB", " W", " kHz", " mhz", " ppm", " x", " 000", " ±"];
        string[] forms = ["at most #", "at least #", "exactly #", "between # and #", "# ± #", "#+/-#", "#", "between #"];
        ReadOrRefuse(random =>
        {
            string[] parts = Pick(forms, random).Split('#');
            string text = parts.Aggregate((start, next) => start + Pick(numbers, random) + Pick(units, random) + next);
            var limit = StatedLimit.Parse(text).In(Unit.Parse(Pick(units, random).Trim()));
            Assert.That(new[] { limit.Min, limit.Max }.OfType<double>(), Is.Not.Empty.And.Ordered, text);
            Assert.That(new[] { limit.Min, limit.Max }.OfType<double>().All(double.IsFinite), text);
        });
    }

    [Test]
    public void A_limit_means_the_same_in_every_unit()
    {
        var random = new SeededRandom(1);
        for (int i = 0; i < Cases; i++)
        {
            int millivolts = 1 + random.Next(999_999);
            int percent = 1 + random.Next(90);
            var relative = StatedLimit.Parse($"{millivolts} mV ± {percent} %");
            var absolute = StatedLimit.Parse($"{millivolts / 1000m} V ± {millivolts * percent / 100m} mV");
            Assert.That(relative.In(Unit.Parse("V")), Is.EqualTo(absolute.In(Unit.Parse("V"))));
        }
    }

    [Test]
    public void Settings()
    {
        string[] pieces =
            ["M=", "depth=", "auto=", "code=", "8", "16", "off", "block", ", ", " and ", "=", "1e9", "-", "{", "\0"];
        var decode = BuiltInSystems.Catalog.Function("psk-tcm/decode");
        ReadOrRefuse(random =>
        {
            var arguments = decode.Bind(Setting.ParseList(Jumble(pieces, 4, random)));
            Assert.That(decode.Bind(Setting.ParseList($"{arguments}")).ToJson(), Is.EqualTo(arguments.ToJson()));
        });
    }

    [Test]
    public void Tags()
    {
        string[] pieces = ["@a ", "b ", "not ", "and ", "or ", "(", ")", ",", "@"];
        ReadOrRefuse(random =>
        {
            string text = Jumble(pieces, 7, random);
            bool matches = new TagExpression(text).Matches(["a"]);
            Assert.That(new TagExpression($"not ({text})").Matches(["a"]), Is.EqualTo(!matches), text);
        });
    }

    [Test]
    public void Rigs()
    {
        string[] rig = """
            { "lab" : { "name" : "x" } , "certificate" : { "guardBand" : 2 } , "equipment" : {
            "b" : { "driver" : "link" , "port" : "/dev/null" , "baud" : 9600 , "calibration" : { "due" : "2030-01-01" } } ,
            "g" : { "driver" : "scpi-generator" , "address" : "TCPIP::127.0.0.1::5025::SOCKET" , "maxLevel" : "-30dBm" } } ,
            "functions" : { "c4fm-cqpsk/rx" : { "in" : "g" , "out" : "b" , "only" : { "IF" : [ "narrow" ] } , "detects" : [ ] } } }
            """.Split();
        string[] values = ["null", "[]", "{}", "-1", "1e999", "true", "\"\"", "\"\\ud800\"", "\"\\u0000\"", "[[1]]", "\"b\"", ""];
        ReadOrRefuse(random =>
        {
            string[] words = [.. rig];
            words[random.Next(words.Length)] = Pick(random.Next(2) == 0 ? values : rig, random);
            Assert.That(Rig.Parse(string.Join(' ', words), BuiltInSystems.Catalog).Equipment, Has.Count.AtMost(2));
        });
    }

    [Test]
    public void Link_frames_come_through_any_noise_between_them()
    {
        var random = new SeededRandom(1);
        var deframer = new LinkDeframer();
        for (int i = 0; i < Cases; i++)
        {
            byte[] noise = [.. random.Bytes(random.Next(600)).Select(value => random.Next(20) == 0 ? (byte)0 : value)];
            byte[] payload = random.Bytes(random.Next(300));
            byte[] wire = [.. noise, .. new LinkFrame(LinkType.Data, 1, payload).Encode()];
            wire.Chunk(1 + random.Next(64)).ToList().ForEach(piece => deframer.Add(piece));
            Assert.That(deframer.Frames.Dequeue().Payload.SequenceEqual(payload) && deframer.Frames.Count == 0, $"case {i}");
        }
    }

    private static string Pick(string[] choices, SeededRandom random) => choices[random.Next(choices.Length)];

    private static string Jumble(string[] pieces, int most, SeededRandom random) =>
        string.Concat(Enumerable.Range(0, 1 + random.Next(most)).Select(_ => Pick(pieces, random)));

    // Both outcomes must be common, or the cases test little.
    private static void ReadOrRefuse(Action<SeededRandom> read)
    {
        int refused = 0;
        for (int seed = 0; seed < Cases; seed++)
        {
            try
            {
                read(new SeededRandom(seed));
            }
            catch (InputException e)
            {
                Assert.That(e.Message, Is.Not.Empty.And.Not.Contain("System."), $"seed {seed}");
                refused++;
            }
        }

        Assert.That(refused, Is.InRange(20, Cases - 20));
    }
}
