using System.Security.Cryptography;
using System.Text.Json;
using TestBench.Drivers.Rigs;
using TestBench.Drivers.Transports;
using TestBench.Engine;
using TestBench.Engine.Functions;
using TestBench.Engine.SignalFiles;

namespace TestBench.Drivers.Instruments.Devices;

/// <summary>A device that is a program, such as a C model or an HDL simulation. Each call runs it once.</summary>
internal sealed class ProcessDevice : Instrument, IFunctionDevice, IRadioTransmitter
{
    private readonly string[] _command;
    private readonly string _folder;
    private readonly TimeSpan _timeout;
    private readonly string? _inputExtension;
    private readonly string? _outputExtension;
    private bool _isOurReference;

    private ProcessDevice(RigValue entry, FunctionCatalog catalog)
    {
        var command = entry.Required("command");
        if (command is not { Kind: JsonValueKind.Array, Children: [{ Raw.Length: > 0 }, ..] })
        {
            throw command.Error(
                """'command' must be a list of the program and its arguments, such as ["./decoder", "{in}", "{out}"]""");
        }

        var arguments = command.Children.Skip(1).Select(item => Placeholders.Checked(item, catalog, "in", "out"));
        _command = [command.Children[0].Text(), .. arguments];
        _isOurReference = ReferenceMark.IsInCommand(_command);
        _folder = entry.Folder;
        _timeout = Endpoint.TimeoutOf(entry, defaultSeconds: 60);
        _inputExtension = ExtensionOf(entry["input"]);
        _outputExtension = ExtensionOf(entry["output"]);
    }

    public static Driver Driver { get; } = new(
        "process",
        "A program that is run once for each call.",
        [
            new(
                "command", "The program and its arguments, with {in}, {out}, {function}, {params} or a parameter.",
                SettingType.List, true),
            new("timeout", "How long one call may take. Default 60 s."),
            new("input", "The extension of another file form for the input, such as wav."),
            new("output", "The extension of another file form for the output."),
        ],
        (entry, catalog) => new ProcessDevice(entry, catalog));

    public override bool Simulated => _isOurReference;

    /// <summary>
    /// The command, with the hash of the program and of each argument that is a file: the model under a simulator.
    /// </summary>
    public override string Open(CancellationToken cancel)
    {
        string[] files =
            [FindProgram(), .. _command.Skip(1).Select(argument => Path.Combine(_folder, argument)).Where(File.Exists)];
        return $"{string.Join(' ', _command)} (SHA-256: "
            + $"{string.Join(", ", files.Select(file => $"{Path.GetFileName(file)} {Hash(file)}"))})";
    }

    public override bool Carries(string parameter) => Uses("params") || Uses(parameter);

    public DataStream Call(FunctionCall call, CancellationToken cancel) => Run(call, wantAnswer: true, cancel)!;

    public void Transmit(FunctionCall call, CancellationToken cancel) => Run(call, wantAnswer: false, cancel);

    private static string? ExtensionOf(RigValue? form) => form?.Read(text => text.TrimStart('.') is { Length: > 0 } bare
        && bare.All(letter => char.IsAsciiLetterOrDigit(letter) || letter == '-')
            ? $".{bare}"
            : throw new InputException($"'{text}' is not a file extension"));

    private static string Hash(string file)
    {
        try
        {
            using var content = File.OpenRead(file);
            return content.CanSeek && content.Length > 0 ? Convert.ToHexStringLower(SHA256.HashData(content))[..16] : "empty";
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException)
        {
            return "unreadable";
        }
    }

    private bool Uses(string placeholder) => _command.Skip(1).SelectMany(Placeholders.In).Contains(placeholder);

    private string FindProgram()
    {
        string found = ProgramSearch.OfThisSystem.Find(_command[0], _folder);
        const UnixFileMode Executable = UnixFileMode.UserExecute | UnixFileMode.GroupExecute | UnixFileMode.OtherExecute;
        return OperatingSystem.IsWindows() || (File.GetUnixFileMode(found) & Executable) != 0
            ? found
            : throw new BenchException($"{found} is not executable; run chmod +x on it");
    }

    private DataStream? Run(FunctionCall call, bool wantAnswer, CancellationToken cancel)
    {
        var scratch = Directory.CreateTempSubdirectory("testbench-");
        try
        {
            var files = new Dictionary<string, string>
            {
                ["in"] = Path.Combine(scratch.FullName, "input" + (_inputExtension ?? StreamFile.Extension(call.Input.Kind))),
                ["out"] = Path.Combine(
                    scratch.FullName, "output" + (_outputExtension ?? StreamFile.Extension(call.OutputType.Kind))),
            };
            StreamFile.Write(files["in"], call.Input);
            string[] arguments = [.. _command.Skip(1).Select(argument => Placeholders.Expand(argument, call, files))];
            string mark = Path.Combine(scratch.FullName, "reference");
            byte[] standardInput = Uses("in") ? [] : File.ReadAllBytes(files["in"]);
            string programFile = FindProgram();
            ProgramSearch.OfThisSystem.CheckArguments(programFile, arguments);
            using var program = new ChildProgram(programFile, arguments, _folder, standardInput, mark);
            byte[] standardOutput = program.Finish(_timeout, cancel, Uses("out") ? files["out"] : null);
            _isOurReference |= File.Exists(mark);
            if (!wantAnswer)
            {
                return null;
            }

            if (!Uses("out"))
            {
                File.WriteAllBytes(files["out"], standardOutput);
            }

            return File.Exists(files["out"])
                ? ReadAnswer(files["out"], call)
                : throw new BenchException($"{_command[0]} ended without writing its {{out}} file{program.ErrorTail}");
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException)
        {
            throw new BenchException($"cannot pass files through {scratch.FullName}: {e.Message}", e);
        }
        finally
        {
            scratch.Delete(recursive: true);
        }
    }

    private static DataStream ReadAnswer(string file, FunctionCall call)
    {
        DeviceAnswer.CheckSize(new FileInfo(file).Length);
        try
        {
            var answer = StreamFile.Read(file, call.OutputType.Kind);
            return Placeholders.RateOf(answer) is { } rateHz && call.OutputType.SampleRateHz is { } wantedHz
                && Math.Abs(rateHz - wantedHz) >= 1
                ? throw new WrongAnswerException($"{DeviceAnswer.Name} has {rateHz} samples a second, not {wantedHz}")
                : answer;
        }
        catch (InputException e)
        {
            throw new WrongAnswerException(e.Message.Replace(file, DeviceAnswer.Name, StringComparison.Ordinal), e);
        }
    }
}
