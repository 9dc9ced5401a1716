namespace TestBench.Engine.Functions;

/// <summary>A modem in software that answers the device functions of one suite. It may keep state between calls.</summary>
internal interface IModem
{
    DataStream Run(FunctionCall call);
}

/// <summary>A suite's reference, wired from its parts. It answers each call by the handler of the call's function.</summary>
internal abstract class ReferenceModem : IModem
{
    public DataStream Run(FunctionCall call) => call.Function.Answer(this, call);
}

/// <summary>
/// The reference with one part replaced by a wrong one, which proves that the suite can fail. The part is a value, a block,
/// or what stands between the modem and its caller (see <see cref="FaultyBoundary"/>).
/// </summary>
/// <param name="CaughtBy">The requirements meant to catch it. Each of them must.</param>
internal sealed record SeededFault(string Name, string Description, string[] CaughtBy, Func<IModem> Create);

/// <summary>The engine's side of one suite: its device functions, the reference that implements them and its faults.</summary>
internal sealed record ModemSystem(string Id, DeviceFunction[] Functions, Func<IModem> CreateReference, SeededFault[] Faults);
