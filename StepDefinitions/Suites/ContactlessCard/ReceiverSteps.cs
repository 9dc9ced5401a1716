using TestBench.Engine.Systems.ContactlessCard;
using static TestBench.Engine.Systems.ContactlessCard.ContactlessCardSystem;

namespace TestBench.StepDefinitions.Suites.ContactlessCard;

/// <summary>The device's receiver alone, on replies of the reference's card.</summary>
[Binding]
[Scope(Tag = "contactless-card")]
internal sealed class ReceiverSteps(Bench bench)
{
    private const double FaradsPerPicofarad = 1e-12;

    [Given($"the reference's card replies with {Number} (random|all-zero|all-one) bytes")]
    public void Reply(int count, string kind)
    {
        Guard.That(count is > 0 and <= byte.MaxValue, "a reply holds 1 to 255 bytes");
        var setUp = CardFixture.SetUpInUse(bench);
        var configure = bench.Bind(Configure);
        double coupling = configure.Get(Coupling);
        double c1Farads = configure.Get(C1Picofarads) * FaradsPerPicofarad;
        byte filler = kind == "all-one" ? byte.MaxValue : byte.MinValue;
        Stimulus ReplyWith(byte[] data)
        {
            var card = new ContactlessCardModem { Controller = new FixedReply(data) };
            card.Configure(setUp, coupling, c1Farads);
            float[] y = card.Exchange([CardFormat.Read, 0, (byte)count], NoFlip)[ScopeTrace.Y];

            var reply = new RealStream(y[CardFormat.ReplySample..], CardFormat.SampleRateHz);
            return new Stimulus(reply) { Data = CardFormat.Frame(data) }
                .Noting(ContactlessCardContracts.CardCoupling, coupling)
                .Noting(ContactlessCardContracts.Detuning, Math.Round(100 * ((c1Farads / CoupledLoops.NominalC1Farads) - 1), 2));
        }

        // An error rate takes hundreds of trials, and a constant reply need be simulated only once.
        var constant = new Lazy<Stimulus>(() => ReplyWith([.. Enumerable.Repeat(filler, count)]));
        bench.Stimulate(trial => kind == "random" ? ReplyWith(trial.Random.Bytes(count)) : constant.Value);
    }

    [When("the device's reader receives that reply")]
    public void Receive() => bench.DeviceRuns(CardFixture.ReceiverFor(bench, CardFixture.SetUpInUse(bench)));

    [Then("it returns exactly the bits of that frame")]
    public void ReturnsFrame() => bench.Judge.Agreement(trial => new BitStream(trial.Stimulus.RequireData()));

    [Then($"the share of frames with a wrong bit is at most {Rate}")]
    public void FrameErrorRate(string rate) => bench.Judge.Rate("frame", Limit.AtMost(ParseRate(rate)), trial =>
    {
        byte[] frame = trial.Stimulus.RequireData();
        bool isRight = trial.Answer.RequireLength(frame.Length).Bits.SequenceEqual(frame);
        return new TrialErrors(isRight ? [] : [0], 1);
    });

    private sealed class FixedReply(byte[] data) : CardController
    {
        public override byte[] Answer(byte[] frame) => data;
    }
}
