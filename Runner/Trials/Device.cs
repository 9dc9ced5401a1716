using System.Numerics.Tensors;
using TestBench.Drivers;
using TestBench.Drivers.Instruments.Link;

namespace TestBench.Runner.Trials;

/// <summary>The device under test, as a call step has it during one trial. No other role is given one.</summary>
/// <param name="comparesExactly">The scenario compares an answer value by value, so samples are not rounded to save time.</param>
internal sealed class Device(ScenarioScope scope, Trial trial, bool comparesExactly)
{
    /// <param name="notes">What a contract speaks of in this call's input, besides the notes on the stimulus.</param>
    public Answer Run(FunctionCall call, params Note[] notes)
    {
        trial.Cancellation.ThrowIfCancellationRequested();
        if (scope.StandIn is { } standIn)
        {
            var route = scope.Equipment.RouteFor(call.Function, call.Arguments);
            return new Answer(call, route, trial.StimulusIfAny, standIn(call));
        }

        var answer = Ask(call);
        trial.Log.Add(answer.Call, answer.Output);
        scope.Run.Witness?.Invoke(new SeenCall(answer.Call, [.. trial.StimulusIfAny?.Notes ?? [], .. notes]), answer.Output);
        RequireNumbers(answer.Output);
        return answer;
    }

    // Most steps look at only a part of an answer, or at a mean in which one value is lost.
    private static void RequireNumbers(DataStream output)
    {
        var values = SampleWords.ValuesOf(output);
        float largest = values.IsEmpty ? 0 : TensorPrimitives.MaxMagnitude(values);
        if (!float.IsFinite(largest))
        {
            int valuesPerSample = values.Length / output.Length;
            int sample = Array.FindIndex(values.ToArray(), value => !float.IsFinite(value)) / valuesPerSample;
            throw new WrongAnswerException($"sample {sample} of the answer is not a finite number");
        }

        InstrumentMarkers.Refuse(largest, "a sample of the answer");
    }

    private Answer Ask(FunctionCall call)
    {
        var route = scope.Equipment.RouteFor(call.Function, call.Arguments);
        scope.Recorder.Called(call, route);
        var link = scope.Equipment.LinkFor(call, trial.Cancellation);
        var sent = link?.Profile?.SampleWordsOf(call.Function) is { } words ? Fit(call, words) : call;
        var output = scope.Modem.Run(sent).WithDefaultRate(call.OutputType.SampleRateHz);
        var (inputWord, outputWord) = link?.LatestWords ?? default;
        NoteWord("input samples", inputWord, isRounded: sent.Rounding.InputStep is not null);
        NoteWord("output samples", outputWord, isRounded: sent.Rounding.MayRoundOutput && outputWord == LinkWord.S16);
        if (!route.Simulated && scope.Equipment.RouteFor(call.Function, call.Arguments) is { Simulated: true } unmasked)
        {
            scope.Recorder.Called(call, unmasked);
        }

        var stimulus = trial.StimulusIfAny?.AsRounded(call.Input, sent.Input);
        return new Answer(sent, route, stimulus, output);
    }

    private FunctionCall Fit(FunctionCall call, IReadOnlyList<LinkWord> words)
    {
        double noiseRms = trial.StimulusIfAny?.NoiseFloorOf(call.Input) ?? 0;
        var choice = new WordChoice(words, scope.Scenario.IsReleased, comparesExactly);
        return choice.Fit(call, noiseRms, () => scope.Run.Catalog.CreateModem(call.Function.Suite));
    }

    private void NoteWord(string name, LinkWord? word, bool isRounded)
    {
        if (word is { } used)
        {
            string form = used == LinkWord.F32 ? "floats" : isRounded ? "words, rounded" : "words";
            scope.Recorder.Circumstances.AddCondition(name, $"{used.Bits()}-bit {form}");
        }
    }
}
