using TestBench.Drivers.Rigs;
using TestBench.Engine;
using TestBench.Engine.Functions;
using TestBench.Engine.SignalFiles;

namespace TestBench.Drivers.Devices;

/// <summary>Answers that a device gave earlier, or elsewhere, read from files.</summary>
internal sealed class RecordingDevice(RigValue entry, FunctionCatalog catalog) : Instrument, IFunctionDevice
{
    private readonly string _file = Placeholders.Checked(entry.Required("file"), catalog);
    private readonly string? _stimulus = entry["stimulus"] is { } name ? Placeholders.Checked(name, catalog) : null;

    public static Driver Driver { get; } = new(
        "recording",
        "Output that was captured earlier.",
        [
            new("file", "The capture. Its name takes {function}, {inputHash} and each parameter.", Required: true),
            new("stimulus", "Where to save the input of a call that has no capture yet. It takes the same names."),
        ],
        (entry, catalog) => new RecordingDevice(entry, catalog));

    public override string Open(CancellationToken cancel) =>
        Placeholders.In(_file).Any() || File.Exists(Path.Combine(entry.Folder, _file))
        ? $"recordings {_file}"
        : throw new BenchException($"{Path.Combine(entry.Folder, _file)} does not exist; correct 'file'");

    public DataStream Call(FunctionCall call, CancellationToken cancel)
    {
        try
        {
            string file = PathFor(_file, call);
            if (!File.Exists(file))
            {
                throw new NotTestedException($"there is no recording {file}{SaveStimulus(call)}");
            }

            var answer = StreamFile.Read(file, call.OutputType.Kind);
            return Placeholders.RateOf(answer) is { } rateHz && call.OutputType.SampleRateHz is { } wantedHz
                && Math.Abs(rateHz - wantedHz) >= 1
                ? throw new BenchException($"{file} has {rateHz} samples a second, and {call.Function.Name} gives {wantedHz}")
                : answer;
        }
        catch (InputException e)
        {
            // A file may have been damaged since it left the device.
            throw new BenchException(e.Message, e);
        }
    }

    private string PathFor(string template, FunctionCall call) =>
        Path.GetFullPath(Placeholders.Expand(template, call), entry.Folder);

    private string SaveStimulus(FunctionCall call)
    {
        if (_stimulus is null)
        {
            return "";
        }

        string path = PathFor(_stimulus, call);
        StreamFile.Write(path, call.Input);
        return $"; capture the device's answer to {path}, then run again with the same seed";
    }
}
