using TestBench.Engine.Functions;

namespace TestBench.Drivers.Instruments;

/// <summary>The driver of one piece of equipment. Its interfaces say which parts it can play in a route.</summary>
internal abstract class Instrument
{
    /// <summary>Our simulators put these words in their identity, so no rig file can pass them off as hardware.</summary>
    public const string SimulatorMark = "TestBench simulator";

    /// <summary>True if the driver itself is the simulation, or has found that our own reference answers it.</summary>
    public virtual bool Simulated => false;

    /// <summary>The port or address that only one run may hold; null if runs can share the equipment.</summary>
    public virtual string? Resource => null;

    /// <summary>The connection has ended while it was idle, so that the next exchange would be sure to fail.</summary>
    public virtual bool HasHungUp => false;

    /// <summary>
    /// Reaches the equipment and returns its identity. It is called again after a failure and <see cref="Close"/>.
    /// </summary>
    public abstract string Open(CancellationToken cancel);

    /// <summary>Whether the device learns the value of a parameter through this instrument.</summary>
    public virtual bool Carries(string parameter) => this is IFunctionDevice;

    public virtual void BeginScenario()
    {
    }

    /// <summary>Takes a line for the transcript.</summary>
    public Action<string> Log { get; set; } = _ => { };

    /// <summary>After a scenario's last step: throws if what the scenario found cannot be relied on.</summary>
    public virtual void ConfirmScenario(CancellationToken cancel)
    {
    }

    /// <summary>Switches off what a scenario has left on. Throws <see cref="BenchException"/> if it may still be on.</summary>
    public virtual void EndScenario()
    {
    }

    /// <summary>
    /// Like <see cref="Close"/>, but only at the run's end, for equipment that must stay as it is through a failure.
    /// </summary>
    public virtual void EndRun()
    {
    }

    /// <summary>Leaves the equipment safe and lets go of it. Throws <see cref="BenchException"/> if it may not be safe.</summary>
    public virtual void Close()
    {
    }
}

/// <summary>Equipment that takes a function's input and returns its output, both as data.</summary>
internal interface IFunctionDevice
{
    /// <summary>False if the equipment has said that it lacks the function.</summary>
    bool Offers(DeviceFunction function) => true;

    DataStream Call(FunctionCall call, CancellationToken cancel);
}

/// <summary>A device that takes a function's input as data and sends the output through its antenna.</summary>
internal interface IRadioTransmitter
{
    void Transmit(FunctionCall call, CancellationToken cancel);
}

/// <summary>A transmitter that, for some functions, must be listening to the function's input when it is told to send.</summary>
internal interface ICuedTransmitter : IRadioTransmitter
{
    /// <summary>When in the input that is; null for a function whose input it takes as data.</summary>
    TimeSpan? CueOf(FunctionCall call);

    /// <summary>Does beforehand whatever would make it late for the cue.</summary>
    void MakeReady(FunctionCall call, CancellationToken cancel);
}

/// <summary>A device that takes a function's input through its antenna and returns the output as data.</summary>
internal interface IRadioReceiver
{
    /// <summary>Starts to listen, has the signal played, and returns what the device made of it.</summary>
    DataStream Receive(FunctionCall call, Action<CancellationToken> play, CancellationToken cancel);
}
