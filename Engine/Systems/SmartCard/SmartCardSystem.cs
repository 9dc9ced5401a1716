using System.Text.Json.Nodes;
using TestBench.Engine.Cards;
using TestBench.Engine.Contracts;
using TestBench.Engine.Functions;
using TestBench.Engine.Statistics;
using TestBench.Engine.Text;

namespace TestBench.Engine.Systems.SmartCard;

/// <summary>IC cards of ISO/IEC 7816-3 and -4. Each function begins with a reset, so no call depends on another.</summary>
internal static class SmartCardSystem
{
    private static readonly Exemption[] OfTheReader =
    [
        .. new[] { "clockHz", "readsLongMs", "readsShortMs", "turns[].waitMs" }.Select(field => new Exemption(
            FaultGenerator.FieldPrefix + field, "these are the reader's readings, and any wait within the limit is lawful")),
    ];

    private static readonly Demand EveryPps = Demand.FieldOf("pps", [.. Enum.GetValues<PpsKind>().Select(kind => kind.Word())]);

    private static readonly Demand EveryCase =
        Demand.Each("the case of a command", [1, 2, 3, 4], call => Commands(call).Select(CaseOf));

    private static readonly Demand EveryLc =
        Demand.Range("data in a command", "bytes", 0, 255, call => Commands(call).Select(each => (double)each.Data.Length));

    private static readonly Demand EveryLe =
        Demand.Range("data asked for", "bytes", 0, 256, call => Commands(call).Select(each => (double)each.MostExpected));

    private static readonly Demand ManyCommands =
        Demand.Where("more than 256 commands after one reset", call => Commands(call).Count() > 256);

    private static readonly Freedom OtherCard = Freedom.Of(
        "other-card",
        "the convention, the parameters in the ATR, the choice of procedure bytes, the size of its blocks and its requests",
        (call, good) => OtherSoundCard(SeedFrom(good)).Run(call));

    public static DeviceFunction<ReferenceCard> Reset { get; } = new(CardFunctionNames.Reset, "Gives the answer to a reset")
    {
        Input = StreamType.Message,
        Output = StreamType.Message,
        Admit = HarmlessCommands.Require,
        Contract = new() { Freedoms = [OtherCard, HexCase.IsFreeAt("bytes")], Example = ExampleOf("{}") },
        Handler = (card, _) => card.AnswerReset(),
    };

    public static DeviceFunction<ReferenceCard> Apdu { get; } = new(CardFunctionNames.Apdu, "Sends commands after a reset")
    {
        Input = StreamType.Message,
        Output = StreamType.Message,
        Admit = HarmlessCommands.Require,
        Contract = new()
        {
            Demands =
            [
                EveryCase, EveryLc, EveryLe, ManyCommands,
                Demand.Where("a command whose Lc is wrong", call => Commands(call).Any(command => !command.IsWellFormed)),
            ],
            Freedoms = [OtherCard, HexCase.IsFreeAt("turns[].heard")],
            Example = ExampleOf("""{ "commands": ["00020000", "00A40004023F0004"] }"""),
        },
        Handler = (card, call) => card.AnswerApdus(call),
    };

    public static DeviceFunction<ReferenceCard> T0 { get; } =
        new(CardFunctionNames.T0, "Resets the card, sends it commands by T=0, and gives every character")
        {
            Input = StreamType.Message,
            Output = StreamType.Message,
            Admit = HarmlessCommands.Require,
            Contract = new()
            {
                Demands = [EveryPps, EveryCase, EveryLc, EveryLe],
                Freedoms = [OtherCard, HexCase.IsFreeAt("turns[].heard")],
                Exemptions = OfTheReader,
                Example = ExampleOf("""{ "pps": "own-rate", "commands": ["00A4000C023F00", "0084000004"] }"""),
            },
            Handler = (card, call) => card.AnswerCharacters(call),
        };

    public static DeviceFunction<ReferenceCard> T1 { get; } =
        new(CardFunctionNames.T1, "Resets the card, sends it blocks of T=1, and gives every character")
        {
            Input = StreamType.Message,
            Output = StreamType.Message,
            Admit = HarmlessCommands.Require,
            Contract = new()
            {
                Demands =
                [
                    EveryPps, EveryCase, EveryLc, EveryLe,
                    Demand.FieldOf("moves[].move", [.. Enum.GetValues<MoveKind>().Select(kind => kind.Word())]),
                    Demand.Range("IFSD", "bytes", 16, CardScript.LargestBlock, AnnouncedSizes),
                ],
                Freedoms = [OtherCard, HexCase.IsFreeAt("turns[].heard")],
                Exemptions = OfTheReader,
                Example = ExampleOf("""{ "moves": [{ "move": "wrong-check", "bytes": "0084000004" }, { "move": "again" }] }"""),
            },
            Handler = (card, call) => card.AnswerCharacters(call),
        };

    public static ModemSystem Definition { get; } =
        new(CardFunctionNames.Suite, [Reset, Apdu, T0, T1], () => new ReferenceCard(), SmartCardFaults.All);

    /// <summary>Inverse convention, Di = 4, a CRC, IFSC = 16 and then 12, blocks of 7 bytes, and T=0 a byte at a time.</summary>
    private static ReferenceCard OtherSoundCard(long seed) => new()
    {
        Atr = ReferenceCard.AtrOf("13 80 71 10 3D 01", "4A 43 4F 53", AnswerToReset.InverseConvention),
        Application = new() { Seed = seed },
        Characters = new() { LongestByteByByte = 256, Delay = TimeSpan.FromMilliseconds(2) },
        Blocks = new() { LargestLink = 7, RequestBeforeChallenge = [0xC1, 12] },
    };

    // Each call makes a new card, whose challenges must still differ as the reference's do.
    private static long SeedFrom(DataStream answer) => new SeededRandom(1, $"{((MessageStream)answer).Json}").Next(int.MaxValue);

    private static Example ExampleOf(string json) => new(new MessageStream(JsonNode.Parse(json)), []);

    private static IEnumerable<CommandApdu> Commands(FunctionCall call) =>
        CardScript.Of(call).Moves.Where(move => move.IsCommand).Select(move => new CommandApdu(move.Bytes));

    private static IEnumerable<double> AnnouncedSizes(FunctionCall call) =>
        CardScript.Of(call).Moves.Where(move => move.Kind == MoveKind.Ifs).Select(move => (double)move.Bytes[0]);

    private static double CaseOf(CommandApdu command) => (command.Data.Length > 0 ? 3 : 1) + (command.HasLe ? 1 : 0);
}
