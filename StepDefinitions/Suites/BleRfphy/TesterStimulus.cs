using TestBench.Engine.Bluetooth;

namespace TestBench.StepDefinitions.Suites.BleRfphy;

internal static class TesterStimulus
{
    public static TesterSignal TesterSignal(this Stimulus stimulus) => Engine.Bluetooth.TesterSignal.Read(
        new Message(stimulus.SignalAs<MessageStream>().Json, "the tester's signal", cause => new InputException(cause)));
}
