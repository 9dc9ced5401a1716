using System.Numerics.Tensors;
using System.Runtime.InteropServices;
using TestBench.Drivers;

namespace TestBench.Runner.Trials;

/// <summary>The device under test, as a call step has it during one trial. No other role is given one.</summary>
internal sealed class Device(ScenarioScope scope, Trial trial)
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
        trial.Log.Add(call, answer.Output);
        scope.Run.Witness?.Invoke(new SeenCall(call, [.. trial.StimulusIfAny?.Notes ?? [], .. notes]), answer.Output);
        RequireNumbers(answer.Output);
        return answer;
    }

    // Most steps look at only a part of an answer, or at a mean in which one value is lost.
    private static void RequireNumbers(DataStream output)
    {
        ReadOnlySpan<float> values = output switch
        {
            RealStream real => real.Samples,
            IqStream iq => MemoryMarshal.Cast<Complex32, float>(iq.Samples),
            _ => [],
        };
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
        var output = scope.Modem.Run(call).WithDefaultRate(call.OutputType.SampleRateHz);
        if (!route.Simulated && scope.Equipment.RouteFor(call.Function, call.Arguments) is { Simulated: true } unmasked)
        {
            scope.Recorder.Called(call, unmasked);
        }

        return new Answer(call, route, trial.StimulusIfAny, output);
    }
}
