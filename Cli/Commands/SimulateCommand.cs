using System.CommandLine;
using TestBench.Cli.Output;
using TestBench.Drivers.Instruments.Scpi;
using TestBench.Drivers.Simulators;
using TestBench.Drivers.Simulators.Cards;
using TestBench.Drivers.Simulators.Radio;
using TestBench.Drivers.Simulators.SmartCards;
using TestBench.Drivers.Simulators.Stock;
using TestBench.Engine;
using TestBench.Engine.Systems;
using TestBench.Engine.Text;

namespace TestBench.Cli.Commands;

internal sealed class SimulateCommand
{
    private static readonly RfChannel Usual = new();

    private readonly Option<string> _folder = new("--out")
    {
        Description = "Where the rig files go",
        HelpName = "folder",
        DefaultValueFactory = _ => "simulated-bench",
    };

    private readonly Option<string> _fault = CommonOptions.Fault();
    private readonly Option<bool> _tcp = new("--tcp") { Description = "Serves serial equipment on loopback ports, not on ptys" };
    private readonly Option<string> _card = Choice("--card", "The card on the NFC readers", "classic", "tag", "worn", "none");
    private readonly Option<string> _radioFault =
        Choice("--radio-fault", "A fault of the stock radio", ["none", .. StockRadio.Faults]);

    private readonly Option<string> _cardFlaw =
        Choice("--card-flaw", "What is wrong with the IC card", "none", "long-answer", "any-pin", "fixed-challenge", "mute");

    private readonly Option<string> _dialect = Choice("--dialect", "The generator's commands", "rohde-schwarz", "keysight");
    private readonly Option<string> _carrier = Quantity("--frequency", "The carrier", $"{Usual.CarrierHz / 1e6} MHz");
    private readonly Option<string> _loss = Quantity("--loss", "Between the board and each instrument", $"{Usual.LossDb} dB");
    private readonly Option<string> _noise = Quantity("--noise", "In 1 Hz, at each receiver", $"{Usual.NoiseDbmPerHz} dBm");
    private readonly Option<string> _offset = Quantity("--frequency-error", "Of the board", $"{Usual.FrequencyErrorHz} Hz");
    private readonly Option<string> _clock = Quantity("--clock-error", "Of the board", $"{Usual.ClockErrorPpm} ppm");

    public static Command Create()
    {
        var simulate = new SimulateCommand();
        Command command = new("simulate", CommonOptions.WithExamples(
            "Serves simulated equipment on ptys and loopback ports until Ctrl-C, and writes rig files that use it.",
            "simulate --out sim",
            "simulate --frequency-error 2kHz --dialect keysight"))
        {
            simulate._folder, simulate._fault, simulate._carrier, simulate._loss, simulate._noise, simulate._offset,
            simulate._clock, simulate._dialect, simulate._card, simulate._cardFlaw, simulate._tcp,
            simulate._radioFault,
        };
        command.SetAction(simulate.Execute);
        return command;
    }

    private static Option<string> Choice(string name, string description, params string[] words) =>
        new Option<string>(name) { Description = description, DefaultValueFactory = _ => words[0] }.AcceptOnlyFromAmong(words);

    private static Option<string> Quantity(string name, string description, string usual) =>
        new(name) { Description = description, HelpName = "value", DefaultValueFactory = _ => usual };

    private static double Read(ParseResult parsed, Option<string> option, double min, double max, string unit) =>
        Numbers.ParseQuantity(parsed.GetRequiredValue(option), unit) is var value && value >= min && value <= max
            ? value
            : throw new InputException($"{option.Name} must be from {min} to {max} {unit}");

    private void Execute(ParseResult parsed)
    {
        var air = new RfChannel
        {
            CarrierHz = Read(parsed, _carrier, 1e6, 4e9, "Hz"),
            LossDb = Read(parsed, _loss, 0, 200, "dB"),
            NoiseDbmPerHz = Read(parsed, _noise, -300, 0, "dBm"),
            FrequencyErrorHz = Read(parsed, _offset, -1e6, 1e6, "Hz"),
            ClockErrorPpm = Read(parsed, _clock, -1e4, 1e4, "ppm"),
        };
        var (fault, card) = (parsed.GetValue(_fault), parsed.GetRequiredValue(_card));
        if (fault is not null)
        {
            BuiltInSystems.Catalog.CheckFault(fault);
        }

        using var interruption = new Interruption();
        var dialect = GeneratorDialect.All.First(known => known.Name == parsed.GetValue(_dialect));
        using var bench = new SimulatedBench(BuiltInSystems.Catalog, air, fault, dialect)
        {
            UsePtys = OperatingSystem.IsLinux() && !parsed.GetValue(_tcp),
            Stock = new StockBench(air, parsed.GetValue(_radioFault)),
            Card = new SimulatedCard(classic: card != "tag") { Present = card != "none", Worn = card == "worn" },
            Applet = new(Enum.Parse<CardFlaw>(parsed.GetRequiredValue(_cardFlaw).Replace("-", ""), ignoreCase: true)),
        };
        var rigs = new SimulatedRigs(bench).Write(parsed.GetRequiredValue(_folder));
        Console.WriteLine("Simulated equipment:");
        Terminal.Columns(bench.Ports.Select(port => new[] { port.Name, port.Address }));
        Console.WriteLine("Rigs, for 'testbench doctor --rig' and 'testbench run --rig':");
        Terminal.Columns(rigs.Select(rig => new[] { rig.Path, rig.Purpose }));
        Console.WriteLine("Serving until Ctrl-C.");
        interruption.Token.WaitHandle.WaitOne();
    }
}
