using System.Text.Json.Nodes;
using TestBench.Engine.Functions;

namespace TestBench.Drivers;

/// <summary>
/// A lab's own way to reach a device. Give the class a <see cref="DeviceDriverAttribute"/> and a constructor without
/// parameters. Throw <see cref="BenchException"/> when the device cannot be reached, <see cref="WrongAnswerException"/>
/// when it answers nonsense, and <see cref="NotTestedException"/> for a function that it lacks.
/// </summary>
public interface IDeviceDriver
{
    /// <summary>
    /// Reaches the device and returns what it says it is. After a failure and <see cref="Close"/>, it is called again.
    /// </summary>
    /// <param name="settings">The keys of the rig's entry that the attribute names.</param>
    string Open(IReadOnlyDictionary<string, string> settings, CancellationToken cancel);

    /// <param name="name">The device function, such as <c>psk-tcm/encode</c>.</param>
    DataStream Run(string name, JsonObject parameters, DataStream input, CancellationToken cancel);

    /// <summary>Leaves the equipment safe.</summary>
    void Close();
}

/// <summary>Names a driver for rig files.</summary>
/// <param name="settings">The keys that its entry in the rig may have.</param>
[AttributeUsage(AttributeTargets.Class)]
public sealed class DeviceDriverAttribute(string name, params string[] settings) : Attribute
{
    /// <summary>The value of <c>driver</c> in a rig.</summary>
    public string Name => name;

    /// <summary>The other keys that its entry may have.</summary>
    public IReadOnlyList<string> Settings => settings;
}
