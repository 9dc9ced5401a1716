using System.Reflection;
using System.Text.Json.Nodes;
using TestBench.Drivers.Rigs;
using TestBench.Engine.Functions;

namespace TestBench.Drivers.Instruments.Devices;

/// <summary>A lab's own <see cref="IDeviceDriver"/> as equipment.</summary>
internal sealed class ExtensionDevice(Type type, IReadOnlyDictionary<string, string> settings) : Instrument, IFunctionDevice
{
    private IDeviceDriver? _driver;

    public static IEnumerable<Driver> DriversIn(Assembly assembly) =>
        from type in assembly.GetTypes()
        let named = type.GetCustomAttribute<DeviceDriverAttribute>()
        where named is not null
        select new Driver(named.Name, type.Name, [.. named.Settings.Select(key => new RigKey(key, ""))], (entry, _) =>
            type.IsAssignableTo(typeof(IDeviceDriver)) && type.GetConstructor([]) is not null
                ? new ExtensionDevice(
                    type, named.Settings.Where(key => entry[key] is not null).ToDictionary(key => key, key => entry[key]!.Text()))
                : throw entry.Error(
                    $"{type.Name} must implement IDeviceDriver and have a public constructor without parameters"));

    public override string Open(CancellationToken cancel) =>
        Guarded(() => (_driver = (IDeviceDriver)Activator.CreateInstance(type)!).Open(settings, cancel));

    public DataStream Call(FunctionCall call, CancellationToken cancel)
    {
        // The bench still needs the input to judge by, and a driver may well work in place.
        var input = call.Input switch
        {
            BitStream bits => new BitStream([.. bits.Bits]),
            SymbolStream symbols => new SymbolStream([.. symbols.Symbols]),
            ByteStream bytes => new ByteStream([.. bytes.Bytes]),
            RealStream real => real with { Samples = [.. real.Samples] },
            IqStream iq => iq with { Samples = [.. iq.Samples] },
            var other => (DataStream)new MessageStream(((MessageStream)other).Json?.DeepClone()),
        };
        var answer = Guarded(
            () => _driver!.Run(call.Function.Name, JsonNode.Parse(call.Arguments.ToJson())!.AsObject(), input, cancel));
        return answer?.Kind == call.OutputType.Kind
            ? answer
            : throw new BenchException($"{type.Name} must answer {call.Function.Name} with {call.OutputType.Kind.Describe()}");
    }

    public override void Close() => Guarded(() =>
    {
        Interlocked.Exchange(ref _driver, null)?.Close();
        return true;
    });

    private T Guarded<T>(Func<T> work)
    {
        try
        {
            return work();
        }
        catch (Exception e) when (
            e is not (BenchException or WrongAnswerException or NotTestedException or OperationCanceledException))
        {
            throw new BenchException($"{type.Name} failed: {e.GetBaseException().Message}", e);
        }
    }
}
