namespace TestBench.Engine.Functions;

/// <summary>A modem in software that answers the device functions of one suite. It may keep state between calls.</summary>
internal interface IModem
{
    DataStream Run(FunctionCall call);
}

/// <summary>A faulty variant of a reference modem, which proves that the suite can fail.</summary>
/// <param name="CaughtBy">The requirements meant to catch it. Each of them must.</param>
internal sealed record SeededFault(string Name, string Description, string[] CaughtBy, Func<IModem> Create);

/// <summary>The engine's side of one suite: its device functions, the reference that implements them and its faults.</summary>
internal sealed record ModemSystem(string Id, DeviceFunction[] Functions, Func<IModem> CreateReference, SeededFault[] Faults);
