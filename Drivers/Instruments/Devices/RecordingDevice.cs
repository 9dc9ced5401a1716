using TestBench.Drivers.Instruments.Radio;
using TestBench.Drivers.Rigs;
using TestBench.Engine;
using TestBench.Engine.Dsp;
using TestBench.Engine.Functions;
using TestBench.Engine.SignalFiles;

namespace TestBench.Drivers.Instruments.Devices;

/// <summary>Answers that a device gave earlier, or elsewhere, read from files.</summary>
internal sealed class RecordingDevice(RigValue entry, FunctionCatalog catalog) : Instrument, IFunctionDevice
{
    private const double UncalibratedPpm = 50;

    private readonly string _file = Placeholders.Checked(entry.Required("file"), catalog);
    private readonly string? _stimulus = entry["stimulus"] is { } name ? Placeholders.Checked(name, catalog) : null;

    /// <summary>Null unless the captures were made off the air, and so keep neither delay, phase nor level.</summary>
    public RfPath? Air { get; } = entry["frequency"] is null ? null : new RfPath(entry, UncalibratedPpm);

    public static Driver Driver { get; } = new(
        "recording",
        "Output that was captured earlier.",
        [
            new("file", "The capture. Its name takes {function}, {inputHash} and each parameter.", Required: true),
            new("stimulus", "Where to save the input of a call that has no capture yet. It takes the same names."),
            new("frequency", "The device's carrier, for captures that an SDR made. They may then have any rate and centre."),
            new("referenceUncertainty", "Expanded uncertainty (k = 2) of that SDR's frequency reference. Default 50 ppm."),
        ],
        (entry, catalog) => new RecordingDevice(entry, catalog));

    public override string Open(CancellationToken cancel) =>
        Placeholders.In(_file).Any() || File.Exists(Path.Combine(entry.Folder, _file))
        ? $"recordings {_file}"
        : throw new BenchException($"{Path.Combine(entry.Folder, _file)} does not exist; correct 'file'");

    public override bool Carries(string parameter) => Placeholders.In(_file).Any(name => name == "params" || name == parameter);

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
            if (Air is not null && answer is IqStream capture && call.OutputType.SampleRateHz is { } functionHz)
            {
                return Downconvert(file, capture, functionHz);
            }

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

    // As a live SDR route gives it: the carrier at 0 Hz, at the function's rate, and cut to the burst.
    private IqStream Downconvert(string file, IqStream capture, double rateHz)
    {
        double capturedHz = capture.SampleRateHz
            ?? throw new BenchException($"{file} does not state its sample rate; use SigMF or WAV");
        double shiftHz = (CaptureFile.Open(file, new CaptureOptions { Complex = true }).CentreHz - Air!.CarrierHz) ?? 0;

        // A part of the band that was not captured would read as perfectly clean.
        if (Math.Abs(shiftHz) + (rateHz / 2) > capturedHz / 2)
        {
            throw new BenchException($"{file} does not cover {rateHz / 2} Hz to either side of {Air.CarrierHz / 1e6} MHz");
        }

        var samples = Resampler.Resample(Oscillator.Shift(capture.Samples, shiftHz / capturedHz), rateHz / capturedHz);
        return new IqStream(Samples.MeanPower(samples) > 0 ? BurstCapture.Trim(samples) : samples, rateHz);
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
