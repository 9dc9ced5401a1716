using System.Runtime.InteropServices;
using TestBench.Drivers.Simulators;
using TestBench.Drivers.Simulators.Scpi;

namespace TestBench.Tests.Support;

/// <summary>Puts a simulated SCPI instrument on a bus, and gives the rig's keys for reaching it there.</summary>
internal sealed class Buses(FaultyLine? line = null) : IDisposable
{
    private const int Unlock = 8;

    private static readonly Lazy<string> VisaLibrary = new(() => Compile("visa_stand_in"));

    private readonly FaultyLine _line = line ?? new();
    private readonly List<IDisposable> _resources = [];

    /// <summary>Builds a shared library from a C file beside the transports' tests.</summary>
    public static string Compile(string name)
    {
        string library = Path.Combine(AppContext.BaseDirectory, $"{name}.so");
        string source = Repository.PathOf($"Tests/Drivers/Transports/{name}.c");
        OutsideProgram.Run("gcc", "-shared", "-fPIC", "-o", library, source).Succeeded();
        return library;
    }

    public string Place(string bus, Service instrument) => bus switch
    {
        "TCP" => Address(Socket(_line.Before(instrument))),
        "serial" => $"{Address($"ASRL{Pty(_line.Before(instrument))}::INSTR")}, \"baud\": 3000000",
        "VXI-11" => Address($"TCPIP::127.0.0.1,{Port(new Vxi11Simulator(instrument).Serve)}::INSTR"),
        "HiSLIP" => Address($"TCPIP::127.0.0.1::hislip0,{Port(new HiSlipSimulator(instrument).Serve)}::INSTR"),
        "GPIB on TCP" => $"{Address("GPIB0::19::INSTR")}, \"adapter\": \"{Socket(Adapter(instrument))}\"",
        "GPIB on serial" => $"{Address("GPIB0::19::INSTR")}, \"adapter\": \"{Pty(Adapter(instrument))}\", \"baud\": 3000000",
        "USBTMC" => Address(UsbtmcDevice(instrument)),
        "VISA" => $"{Address($"GPIB0::{Port(instrument)}::INSTR")}, \"visa\": \"{VisaLibrary.Value}\"",
        _ => throw new ArgumentException(bus),
    };

    public string Socket(Service service) => Keep(SimulatorPort.Loopback(service)).Address;

    // The handle keeps an unplugged pty's number from going to another test, which the driver would then reopen.
    public string Pty(Service service)
    {
        string path = Keep(SimulatorPort.Pty(service)).Address;
        var handle = Keep(File.OpenHandle(path, FileMode.Open, FileAccess.Write, FileShare.ReadWrite));

        // .NET locks each file that it opens, and the driver would find the port in use.
        Assert.That(Lock((int)handle.DangerousGetHandle(), Unlock), Is.Zero);
        return path;
    }

    public void Dispose() => _resources.ForEach(resource => resource.Dispose());

    [DllImport("libc", EntryPoint = "flock")]
    private static extern int Lock(int file, int operation);

    private static string Address(string text) => $"\"address\": \"{text}\"";

    private string Port(Service service) => Socket(_line.Before(service)).Split(':')[1];

    private Service Adapter(Service instrument) =>
        _line.Before(new PrologixSimulator(new Dictionary<string, Service> { ["19"] = instrument }).Serve);

    // A pty stands in for the kernel's device. It has no message ends and no ioctls.
    private string UsbtmcDevice(Service instrument) =>
        File.CreateSymbolicLink(Keep(new ScratchFolder()).PathOf("usbtmc0"), Pty(_line.Before(instrument))).FullName;

    private T Keep<T>(T resource)
        where T : IDisposable
    {
        _resources.Add(resource);
        return resource;
    }
}
