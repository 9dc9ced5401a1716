using System.Numerics.Tensors;
using TestBench.Drivers;
using TestBench.Drivers.Instruments.Link;

namespace TestBench.Runner.Trials;

/// <summary>
/// Decides how far the samples of a call may be rounded for a device that takes short words (docs/link.md). The call that it
/// returns holds the rounded input, so the device, the reference and the evidence all have the same samples.
/// </summary>
/// <param name="words">Those in which the device takes samples, the shortest first.</param>
/// <param name="isReleased">The scenario is ours, so its limits are known to allow for the word lengths of the contracts.</param>
/// <param name="comparesExactly">The scenario compares an answer value by value.</param>
internal sealed class WordChoice(IReadOnlyList<LinkWord> words, bool isReleased, bool comparesExactly)
{
    // The rounding error is then 29 dB below the noise, and costs 0.006 dB.
    private const double StepsPerNoiseRms = 8;

    // Without noise, the error is 47 dB below every stretch of the signal but a few, such as a filter's ramps.
    private const double StepsPerSignalRms = 64;
    private const int StretchValues = 256;
    private const double ShareOfWeakStretches = 0.01;

    private const float NudgeOverPeak = 1f / 64;

    // Shorter inputs, such as an impulse, are made for exact figures, and would save next to nothing.
    private const int LongSignalSamples = 2048;

    /// <param name="noiseRms">On each rail of the input, at the least; 0 if it is not known to have noise.</param>
    /// <param name="newReference">Makes a reference modem that no other call has used.</param>
    public FunctionCall Fit(FunctionCall call, double noiseRms, Func<IModem> newReference)
    {
        var input = call.Input;
        bool isShortSignal = input.Kind.IsSamples() && input.Length < LongSignalSamples;
        var contract = isReleased && !comparesExactly && !isShortSignal ? call.Function.Contract : null;
        bool mayRoundOutput = contract?.OutputMayBeRounded ?? false;
        foreach (var word in input.Kind.IsSamples() ? words : [])
        {
            if (SampleWords.ExactStep(input, word) is not null)
            {
                break;
            }

            if (SampleWords.StepFor(input, word) is not { } step)
            {
                continue;
            }

            bool isUnderNoise = !comparesExactly && step * StepsPerNoiseRms <= noiseRms;
            bool isAllowed = word.Bits() >= contract?.InputBits && SpansRange(input, step);
            if (isUnderNoise || isAllowed || (word == words[^1] && ChangesNoDecision(call, step, newReference)))
            {
                return call.Rounded(SampleWords.Rounded(input, step), new Rounding(step, mayRoundOutput));
            }
        }

        // If the device has no word for this input, its driver says that the scenario is not tested.
        return call.Rounded(input, new Rounding(InputStep: null, mayRoundOutput));
    }

    private static bool SpansRange(DataStream input, float step)
    {
        var values = SampleWords.ValuesOf(input);
        int length = Math.Min(StretchValues, values.Length);
        int weakStretches = 0;
        for (int start = 0; start < values.Length; start += length)
        {
            var stretch = values.Slice(Math.Min(start, values.Length - length), length);
            double rms = TensorPrimitives.Norm(stretch) / Math.Sqrt(length);
            weakStretches += rms > 0 && rms < step * StepsPerSignalRms ? 1 : 0;
        }

        return weakStretches <= ShareOfWeakStretches * values.Length / length;
    }

    // For a device that has no longer word. A sample near a boundary would let a sound device decide either way, so a nudge in
    // any direction must leave the reference's decisions as they are. It is well above the step, as the reference rounds too.
    private static bool ChangesNoDecision(FunctionCall call, float step, Func<IModem> newReference)
    {
        bool decides = call.OutputType.Kind is StreamKind.Bits or StreamKind.Symbols or StreamKind.Bytes;
        if (!decides || !SpansRange(call.Input, step))
        {
            return false;
        }

        var rounded = SampleWords.Rounded(call.Input, step);
        float reach = NudgeOverPeak * Math.Abs(TensorPrimitives.MaxMagnitude(SampleWords.ValuesOf(rounded)));
        Complex32[] nudges = [new(1, 1), new(1, -1), new(-1, 1), new(-1, -1)];
        byte[] DecisionsOn(DataStream input) => LinkStreams.Encode(newReference().Run(call.On(input)));
        try
        {
            byte[] expected = DecisionsOn(call.Input);
            return nudges.All(nudge => expected.SequenceEqual(DecisionsOn(rounded.Mapped((x, _) => x + (nudge * reach)))));
        }
        catch (Exception e) when (e is InputException or NotTestedException)
        {
            // A lab's own function has no reference to ask.
            return false;
        }
    }
}
