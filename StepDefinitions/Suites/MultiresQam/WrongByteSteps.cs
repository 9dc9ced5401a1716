using TestBench.Engine.Coding;
using TestBench.Engine.Systems.MultiresQam;
using static TestBench.Engine.Systems.MultiresQam.MultiresQamSystem;

namespace TestBench.StepDefinitions.Suites.MultiresQam;

/// <summary>Puts a known number of wrong bytes before each Reed-Solomon decoder, with no noise.</summary>
[Binding]
[Scope(Tag = "multires-qam")]
internal sealed class WrongByteSteps(Bench bench)
{
    private const int Points = 16;
    private const int BitsOfStream = 2;

    /// <summary>The trellis code is linear, so the errors are coded on their own and added to the frame's labels.</summary>
    [Given($"{Number} bytes of each Reed-Solomon word are wrong, the first and the last among them")]
    public void Spoil(int count)
    {
        var transmitter = bench.Bind(Tx);
        var layout = Layout.Parse(transmitter.Get(FrameLayout));
        var mode = new FrameMode(transmitter.Get(FrameOrder), transmitter.Get(Shift), transmitter.Get(SlotInterval));
        Guard.That(count is >= 2 and <= TransportPacket.CodedLength, $"2 to {TransportPacket.CodedLength} bytes can be wrong");
        Guard.That(
            mode is { Order: Points, SlotInterval: 0 } && transmitter.Get(Profile) == FrameProfile.SingleCarrier,
            "this step needs a frame of 16-QAM on one carrier, with no sync slots");
        Guard.That(layout.All(layer => layer.Code != LayerCode.Raw), "this step needs a code on every layer");

        var header = FrameHeader.For(layout, mode);
        var set = new ShiftedQam(Points, header.Shift);
        bench.Impair((stimulus, trial) =>
        {
            int[] coarse = StreamErrors(layout, stream: 1, count, trial);
            int[] fine = StreamErrors(layout, stream: 2, count, trial);
            Complex32[] frame = [.. stimulus.Iq];
            var payload = frame.AsSpan(^header.PayloadSymbols..);
            for (int k = 0; k < payload.Length; k++)
            {
                int error = (coarse.ElementAtOrDefault(k) << BitsOfStream) | fine.ElementAtOrDefault(k);
                payload[k] = set.Points[set.Slice(payload[k]) ^ error];
            }

            return stimulus.WithSamples(frame);
        });
    }

    // What is added to the stream's bits in each symbol.
    private static int[] StreamErrors(Layer[] layout, int stream, int count, Trial trial)
    {
        var bits =
            from layer in layout
            where layer.Stream == stream
            from packet in Enumerable.Range(0, layer.Packets)
            let errors = Bits.FromBytes(WordErrors(count, trial))
            from bit in layer.Code == LayerCode.Main ? ConvolutionalCode.K7.Encode(errors, terminated: true) : errors
            select bit;
        return Bits.ToWords([.. bits], BitsOfStream);
    }

    private static byte[] WordErrors(int count, Trial trial)
    {
        byte[] errors = new byte[TransportPacket.CodedLength];
        HashSet<int> places = [0, errors.Length - 1];
        while (places.Count < count)
        {
            places.Add(trial.Random.Next(errors.Length));
        }

        foreach (int place in places.Order())
        {
            errors[place] = (byte)(1 + trial.Random.Next(byte.MaxValue));
        }

        return errors;
    }
}
