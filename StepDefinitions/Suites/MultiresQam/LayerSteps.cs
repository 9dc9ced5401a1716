using TestBench.Engine.Coding;
using TestBench.Engine.Statistics;
using TestBench.Engine.Systems.MultiresQam;

namespace TestBench.StepDefinitions.Suites.MultiresQam;

/// <summary>What the device's receiver reports of each frame and layer. Packets are counted over all frames and trials.</summary>
[Binding]
[Scope(Tag = "multires-qam")]
internal sealed class LayerSteps(Bench bench)
{
    private const string LayerName = @"(D[12]-\d+)";
    private const string NotCarried = "no frame carries that layer";

    private SentLayout Sent => bench.SetUpOf<SentLayout>();

    [Then($"layer {LayerName} delivers (at least|less than) {Number} % of its packets")]
    public void Delivers(string name, string side, double percent) =>
        JudgeDelivery(Sent.IndexOf(name), isWanted: side == "at least", percent);

    /// <summary>Without "exactly", the other layers are free.</summary>
    [Then($"(exactly )?the first {Number} layers? delivers? at least {Number} % of (?:its|their) packets")]
    public void FirstLayers(string exactly, int count, double percent)
    {
        int layers = Sent.Layers.Length;
        Guard.That(count <= layers, $"the layout has only {layers} layers");
        Guard.That(count > 0 || exactly.Length > 0, "this step would judge no layer");
        var deliveries = new Outcome<Delivery>[exactly.Length > 0 ? layers : count];
        for (int layer = 0; layer < deliveries.Length; layer++)
        {
            deliveries[layer] = JudgeDelivery(layer, isWanted: layer < count, percent);
        }

        bench.Report.Plot(trial =>
        {
            bool isNoisy = trial.Stimulus.FindFact<NoiseLevel>() is not null;
            if (!isNoisy || !Array.TrueForAll(deliveries, delivery => delivery.IsKnown))
            {
                return null;
            }

            float cnDb = (float)CarrierToNoise.Db(trial);
            float delivered = (float)deliveries.Sum(delivery => delivery.Value.Share);
            Series[] series =
            [
                new("required", SeriesStyle.LimitPoints, [cnDb], [count]),
                new("device", SeriesStyle.Markers, [cnDb], [delivered]),
            ];
            return new Plot("Layers delivered", CarrierToNoise.Axis, "Layers", series);
        });
    }

    /// <summary>Where a layer need not arrive, a better receiver may deliver it all the same, so it is only reported.</summary>
    [Then($"layer {LayerName} is required to deliver (at least|less than) {Number} % of its packets, and may do better")]
    public void DeliversOrBetter(string name, string side, double percent)
    {
        if (side == "at least")
        {
            JudgeDelivery(Sent.IndexOf(name), isWanted: true, percent);
        }
        else
        {
            ShowDelivery(name);
        }
    }

    [Then($"for comparison, the report shows the packets that layer {LayerName} delivers")]
    public void ShowDelivery(string name)
    {
        int layer = Sent.IndexOf(name);
        bench.Report.Compare($"packets that {name} delivers of {Sent.Layers[layer].Packets}", "packets", trial =>
            ReportedFrame.Tallies(trial.Answer, layer).Sum(tally => tally.Delivered));
    }

    [Then("no wrong packet is flagged good")]
    public void NoFalseFlag()
    {
        var layers = Enumerable.Range(0, Sent.Layers.Length);
        bench.Judge.Total("wrong packets flagged good", "packets", Limit.AtMost(0), trial =>
        {
            var tallies = layers.SelectMany(layer => ReportedFrame.Tallies(trial.Answer, layer));
            return Reading.Exact(tallies.Sum(tally => tally.FalselyGood));
        });
    }

    [Then($"the bit error rate of layer {LayerName} is at most {Rate}")]
    public void RawErrors(string name, string rate)
    {
        int layer = Sent.IndexOf(name);
        var limit = Limit.AtMost(ParseRate(rate));
        bench.Judge.Rate("bit", limit, trial => BitErrorsOf(layer, trial.Answer), $"bit error rate of {name}");
    }

    [Then($"it reports the m of each frame, and its n within 1/{Number}")]
    public void Modes(double steps)
    {
        JudgeFrames("frames with a wrong m", isWrong: frame => frame.Report["m"].Number() != frame.Sent.Order);
        bench.Judge.Worst("largest error of n", "", Limit.AtMost(1 / steps), trial =>
            Reading.Exact(ReportedFrame.In(trial.Answer).Max(ShiftError)));
    }

    [Then($"layer {LayerName} is \"absent\" from exactly the frames with m = 4")]
    public void Absent(string name)
    {
        int layer = Sent.IndexOf(name);
        bool IsMisreported(ReportedFrame frame) => frame.ReportsAbsent(layer) == frame.Sent.HasFineStream;
        JudgeFrames($"frames that misreport the presence of {name}", IsMisreported);
    }

    [Then($"every packet of layer {LayerName} is flagged bad")]
    public void AllFlagged(string name)
    {
        int layer = Sent.IndexOf(name);
        bench.Judge.Total($"packets of {name} flagged good", "packets", Limit.AtMost(0), trial =>
        {
            var tallies = ReportedFrame.Tallies(trial.Answer, layer);
            Guard.That(tallies.Length > 0, NotCarried);
            return Reading.Exact(tallies.Sum(tally => tally.Delivered + tally.FalselyGood));
        });
    }

    private static double ShiftError(ReportedFrame frame) =>
        Math.Abs(frame.Report["n"].Number() - (frame.Sent.HasFineStream ? frame.Sent.Shift : 1));

    private static TrialErrors BitErrorsOf(int layer, Answer answer)
    {
        var frames = ReportedFrame.In(answer);
        byte[] sent = Bits.FromBytes([.. frames.SelectMany(frame => frame.Sent.BytesOf(layer))]);
        byte[] received = Bits.FromBytes([.. frames.SelectMany(frame => frame.Packets(layer)).SelectMany(packet => packet.Data)]);
        return new TrialErrors(Differences.Between<byte>(sent, received), sent.Length);
    }

    private void JudgeFrames(string name, Func<ReportedFrame, bool> isWrong) =>
        bench.Judge.Worst(name, "frames", Limit.AtMost(0), trial => Reading.Exact(ReportedFrame.In(trial.Answer).Count(isWrong)));

    private Outcome<Delivery> JudgeDelivery(int index, bool isWanted, double percent)
    {
        var layer = Sent.Layers[index];
        return bench.Judge.Pooled(
            () => new Delivery(layer),
            (delivery, trial) => delivery.Add(ReportedFrame.Tallies(trial.Answer, index)),
            delivery => [delivery.Against(percent, isWanted)]);
    }

    /// <summary>The packets of one layer over all trials.</summary>
    private sealed class Delivery(Layer layer)
    {
        private int _sent;
        private int _delivered;

        public double Share => (double)_delivered / _sent;

        public void Add(PacketTally[] frames)
        {
            Guard.That(frames.Length > 0, NotCarried);
            _sent += frames.Length * layer.Packets;
            _delivered += frames.Sum(tally => tally.Delivered);
        }

        public Figure Against(double percent, bool isWanted)
        {
            double enough = Math.Ceiling(_sent * percent / 100);
            var limit = isWanted ? Limit.AtLeast(enough) : Limit.AtMost(enough - 1);
            var reading = Reading.Exact(_delivered, $"of {_sent} sent");
            return new Figure($"packets of {layer.Name} delivered", "packets", limit, reading);
        }
    }
}
