using System.CommandLine;
using TestBench.Cli.Output;
using TestBench.Engine;
using TestBench.Engine.Captures;
using TestBench.Engine.Measurements;
using TestBench.Engine.SignalFiles;
using TestBench.Engine.SignalFiles.Containers;
using TestBench.Engine.Text;
using TestBench.Reports.Record;
using InputKind = TestBench.Engine.Captures.InputKind;

namespace TestBench.Cli.Commands;

internal sealed class MeasureCommand
{
    private readonly Argument<string> _file = new("file") { Description = "A capture from an SDR program or an instrument" };
    private readonly Option<string> _modulation =
        Text("--as", "modulation", string.Join(", ", ModulationFormat.All.Select(each => each.Name)));
    private readonly Option<string> _format =
        Text("--format", "type", "cu8, cs8, cs16, cf32, s16, f32, wav, sigmf or text, if the name does not tell");
    private readonly Option<string> _input =
        Text("--input", "kind", "iq, audio (a signal on a carrier) or discriminator (an FM receiver's output)");
    private readonly Option<string> _rate = Text("--rate", "Hz", "The sample rate, if the file does not state it");
    private readonly Option<string> _symbolRate =
        Text("--symbol-rate", "Hz", "The nominal symbol rate. By default 4800 for c4fm and cqpsk, and otherwise estimated");
    private readonly Option<string> _offset =
        Text("--offset", "Hz", "Where the carrier should be, from the capture's centre or, in audio, from 0");
    private readonly Option<string> _filter =
        Text("--filter", "name", "none, box, half-box, rrc:ROLL-OFF or lowpass:EDGE. By default, whichever fits best");
    private readonly Option<string> _fullScale =
        Text("--full-scale", "Hz", "The deviation at which a discriminator reaches full scale");
    private readonly Option<string> _spacing = Text("--channel-spacing", "Hz", "The distance and width of the adjacent channels");
    private readonly Option<string> _mask =
        Text("--mask", "file", "A spectrum mask: CSV with the columns offset_hz and limit_db");
    private readonly Option<string> _resolution =
        Text("--rbw", "Hz", "The resolution bandwidth. By default a 48th of the symbol rate");
    private readonly Option<string> _reference =
        Text("--reference-uncertainty", "ppm", "That of the recorder's clock (k = 2). By default 0");
    private readonly Option<string> _channel =
        Text("--channel", "n", "Which channel or column, by its name or its number from 0; or two as I and Q, such as 0,1");
    private readonly Option<string> _recording = Text("--recording", "name", "Which of the recordings in a SigMF archive");
    private readonly Option<bool> _invert = new("--invert") { Description = "Reads the bits as if the spectrum were mirrored" };
    private readonly Option<bool> _equalise =
        new("--equalise", "--equalize") { Description = "Undoes echoes in PSK and QAM, and gives the EVM before and after" };
    private readonly Option<bool> _bursts = new("--bursts") { Description = "Also gives the figures of each burst" };
    private readonly Option<string> _bits = Text("--bits", "file", "Writes the demodulated bits, a line for each burst");
    private readonly Option<string> _html =
        Text("--html", "file", "Writes a page with the figures, spectrum, eye and constellation");
    private readonly Option<bool> _json = CommonOptions.Json();

    public static Command Create() => new MeasureCommand().Build();

    private static Option<string> Text(string name, string helpName, string description) =>
        new(name) { Description = description, HelpName = helpName };

    private static double? Quantity(ParseResult parsed, Option<string> option, bool signed = false)
    {
        if (parsed.GetValue(option) is not { } text)
        {
            return null;
        }

        try
        {
            double value = Numbers.ParseQuantity(text, option.HelpName!, "S/s", "sps", "Bd", "baud");
            if (!signed && !(value > 0))
            {
                throw new InputException("it must be above 0");
            }

            return value;
        }
        catch (InputException e)
        {
            throw new InputException($"{option.Name}: {e.Message}", e);
        }
    }

    private static InputKind Infer(CapturedSignal capture, ModulationFormat format)
    {
        if (capture.IsComplex)
        {
            return InputKind.Iq;
        }

        if (capture.Name.EndsWith(".dis", StringComparison.OrdinalIgnoreCase))
        {
            return InputKind.Discriminator;
        }

        // FSK and CQPSK come as audio and from a discriminator alike.
        if (format.Points is null || format.IsPiOver4)
        {
            throw new InputException($"{capture.Name}: it holds real samples; give --input audio for a signal on a carrier, "
                + "or --input discriminator for an FM receiver's output");
        }

        return InputKind.Audio;
    }

    private static SpectrumMask ReadMask(string path)
    {
        var table = CsvTable.Read(path);
        var corners = table.Numbers("offset_hz").Zip(table.Numbers("limit_db"));
        return CsvTable.At(path, table.Rows.Count > 0 ? table.Rows[0].Line : 1, () => new SpectrumMask(corners));
    }

    private Command Build()
    {
        _modulation.Required = true;
        Command command = new("measure", CommonOptions.WithExamples(
            "Measures and demodulates a capture.",
            "measure p25.sigmf --as c4fm --html p25.html",
            "measure burst.cu8 --as fsk2 --rate 250k --symbol-rate 10k --bits burst.bits"))
        {
            _file, _modulation, _format, _input, _rate, _symbolRate, _offset, _filter, _fullScale, _spacing, _mask, _resolution,
            _reference, _channel, _recording, _invert, _equalise, _bursts, _bits, _html, _json,
        };
        command.SetAction(Run);
        return command;
    }

    private int Run(ParseResult parsed)
    {
        var format = ModulationFormat.Named(parsed.GetRequiredValue(_modulation));
        InputKind? input = parsed.GetValue(_input)?.ToLowerInvariant() switch
        {
            null => null,
            "iq" => InputKind.Iq,
            "audio" => InputKind.Audio,
            "discriminator" => InputKind.Discriminator,
            var other => throw new InputException(Spelling.Unknown("input", other, ["iq", "audio", "discriminator"])),
        };
        var capture = CaptureFile.Open(parsed.GetRequiredValue(_file), new CaptureOptions
        {
            Format = parsed.GetValue(_format),
            Complex = input is null ? null : input == InputKind.Iq,
            SampleRateHz = Quantity(parsed, _rate),
            Channel = parsed.GetValue(_channel) is { } channel ? ChannelChoice.Parse(channel) : null,
            AsksWhenUnsure = true,
            Recording = parsed.GetValue(_recording),
        });
        var settings = Settings(parsed, format, input ?? Infer(capture, format));
        RefuseToOverwrite(capture.Name, parsed.GetValue(_bits), parsed.GetValue(_html));

        using var bits = parsed.GetValue(_bits) is { } path ? new BitLines(path) : null;
        var analysis = CaptureAnalyser.Analyse(capture, settings, bits is null ? null : bits.Write);
        var report = new MeasureReport(capture, analysis);
        if (parsed.GetValue(_json))
        {
            report.PrintJson();
        }
        else
        {
            report.PrintTable();
        }

        if (parsed.GetValue(_html) is { } page)
        {
            OutputFile.WriteText(page, report.Html());
        }

        return (report.HasSignal ? Verdict.Pass : Verdict.Error).ExitCode();
    }

    private static void RefuseToOverwrite(string capture, params string?[] outputs)
    {
        string data = Path.ChangeExtension(capture, SigMfReader.DataExtension);
        string metadata = Path.ChangeExtension(capture, SigMfReader.MetaExtension);
        string[] inputs = Array.ConvertAll([capture, data, metadata], Path.GetFullPath);
        bool IsInput(string? output) => !string.IsNullOrEmpty(output) && inputs.Contains(Path.GetFullPath(output));
        if (outputs.FirstOrDefault(IsInput) is { } same)
        {
            throw new InputException($"{same} is the capture itself; write to another file");
        }
    }

    private AnalyserSettings Settings(ParseResult parsed, ModulationFormat format, InputKind input)
    {
        double symbolRateHz = Quantity(parsed, _symbolRate) ?? format.SymbolRateHz ?? AnalyserSettings.UnknownRate;
        return new AnalyserSettings(format, input, symbolRateHz)
        {
            OffsetHz = Quantity(parsed, _offset, signed: true),
            Filter = parsed.GetValue(_filter),
            FullScaleHz = Quantity(parsed, _fullScale),
            Inverted = parsed.GetValue(_invert),
            Equalises = parsed.GetValue(_equalise),
            ListsBursts = parsed.GetValue(_bursts),
            Mask = parsed.GetValue(_mask) is { } path ? ReadMask(path) : null,
            ResolutionHz = Quantity(parsed, _resolution),
            ChannelSpacingHz = Quantity(parsed, _spacing),
            ReferenceUncertaintyPpm = Math.Abs(Quantity(parsed, _reference, signed: true) ?? 0),
        };
    }
}
