using TestBench.Engine;
using TestBench.Engine.Dsp;
using TestBench.Engine.Functions;
using TestBench.Engine.Statistics;
using TestBench.Engine.Systems.Dtmf;
using TestBench.StepDefinitions.Suites.Dtmf;
using TestBench.Tests.Support;

namespace TestBench.Tests.Engine.Systems;

internal sealed class DtmfTests
{
    [Test]
    public void A_recording_may_have_any_usual_rate([Values(8000, 11025, 48000)] int rateHz)
    {
        var audio = new RealStream(Resampler.Resample(new Sender().Send(Keypad.Keys), rateHz / 8000.0), rateHz);

        Assert.That($"{((MessageStream)Reference.Run("dtmf/receive", audio)).Json!["digits"]}", Is.EqualTo(Keypad.Keys));
    }

    [Test]
    public void A_letter_that_is_no_digit_is_refused() => Assert.That(
        () => Reference.Run("dtmf/send", DtmfSystem.Digits("12E")), Throws.TypeOf<InputException>().With.Message.Contains("'E'"));

    [Test]
    public void The_fit_of_30_ms_is_within_the_uncertainties_that_the_steps_state()
    {
        var random = new SeededRandom(1);
        foreach (char key in string.Concat(Enumerable.Repeat(Keypad.Keys, 10)))
        {
            double lowHz = Keypad.LowHzOf(key) * random.NextDouble(0.98, 1.02);
            double highHz = Keypad.HighHzOf(key) * random.NextDouble(0.98, 1.02);
            double twistDb = random.NextDouble(-8, 4);
            float[] samples = new float[240];
            Keypad.AddTone(samples, lowHz, -10, random.NextDouble(0, Math.Tau));
            Keypad.AddTone(samples, highHz, -10 + twistDb, random.NextDouble(0, Math.Tau));

            var fit = TonePairFit.Of(samples);

            Assert.That(SentDigit.HertzOf(fit.Low), Is.EqualTo(lowHz).Within(0.05).Percent);
            Assert.That(SentDigit.HertzOf(fit.High), Is.EqualTo(highHz).Within(0.05).Percent);
            Assert.That(fit.TwistDb, Is.EqualTo(twistDb).Within(0.1));
            Assert.That(Decibels.FromPower(fit.RestPower / fit.Power), Is.LessThan(-37));
        }
    }
}
