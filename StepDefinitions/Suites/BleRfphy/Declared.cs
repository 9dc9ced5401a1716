using System.Text.Json.Nodes;
using TestBench.Drivers;
using TestBench.Engine.Bluetooth;
using TestBench.Engine.Systems.BleRfphy;

namespace TestBench.StepDefinitions.Suites.BleRfphy;

/// <summary>What the device has said of itself before a test.</summary>
internal sealed record Declared(LeCapabilities Capabilities) : IFact
{
    public static string WhenMissing => "no When step of this suite has had the device send or count test packets";

    /// <summary>Ends the scenario as <c>not-tested</c> if the device lacks the function's PHY.</summary>
    public static Declared Ask(Device device, BoundFunction function)
    {
        var answer = device.Run(BleRfphySystem.Capabilities.Call(new MessageStream(new JsonObject())));
        var capabilities = LeCapabilities.Read(answer.Message);
        return function.Get(LeTest.PhyParameter) == LePhy.Le2M && !capabilities.Has2M
            ? throw new NotTestedException("the device does not have the 2M PHY, which is optional")
            : new Declared(capabilities);
    }
}
