using System.Text.RegularExpressions;
using TestBench.Drivers.Rigs;
using TestBench.Drivers.Transports;

namespace TestBench.Drivers.Instruments.Consoles;

/// <summary>What the rig says about the manners of a console.</summary>
internal sealed partial class ConsoleSettings
{
    private const double UsualTimeoutSeconds = 5;

    private readonly string[] _refusals;
    private readonly string[] _unsolicited;
    private readonly string[] _silent;

    public ConsoleSettings(RigValue entry)
    {
        string[] ends = Texts(entry["replyEnd"]);
        Prompts = [.. Texts(entry["prompt"]), .. ends.Where(LooksLikePrompt)];
        string[] words = [.. ends.Where(end => !LooksLikePrompt(end)).Select(end => end.Trim())];
        _refusals = entry["errors"] is { } stated ? Texts(stated) : [.. words.Where(word => UsualRefusal().IsMatch(word))];
        EndWords = [.. words.Union(_refusals).OrderByDescending(word => word.Length)];
        EndsByWord = Prompts.Length == 0 && words.Length > 0;
        _unsolicited = Texts(entry["unsolicited"]);
        _silent = Texts(entry["silent"]);
        LineEnd = entry["lineEnd"]?.Text() ?? (entry["command"] is null ? "\r" : "\n");
        Separators = entry["separators"] is { } separators ? Texts(separators) : [";", "&", "|", "`", "$("];
        Separators = LineEnd.Length > 0 ? [.. Separators, LineEnd] : Separators;
        Echo = entry["echo"]?.Flag();
        Timeout = Endpoint.TimeoutOf(entry, UsualTimeoutSeconds);
        Idle = entry["idle"]?.Duration() ?? TimeSpan.FromMilliseconds(200);
        Startup = entry["startup"]?.Duration() ?? TimeSpan.Zero;
        Identify = entry["identify"]?.Read(Command.Parse);
        Safe = SafeCommands(entry);
    }

    public static RigKey SafeKey { get; } =
        new("safe", "Commands that are sent when a run starts, and on every way out of it.", SettingType.List);

    public static RigKey[] Keys { get; } =
    [
        .. Endpoint.Settings.Where(key => key != Endpoint.TimeoutSetting),
        new("command", "A program and its arguments, whose stdin and stdout are the console.", SettingType.List),
        new("timeout", "How long a reply may take. Default 5 s."),
        new("lineEnd", "What follows each command. Default CR; for a program, LF."),
        new("replyEnd", "The words with which the last line of a reply begins, such as OK and ERROR.", SettingType.List),
        new("errors", "The words that refuse a command. Default: those of replyEnd that look like it.", SettingType.List),
        new("prompt", "What the device prints when it is ready for a command."),
        new("idle", "The quiet time that ends boot messages, and a reply with no other end. Default 200 ms."),
        new("echo", "Whether the device repeats each command. Default: found out.", SettingType.Flag),
        new("unsolicited", "The beginnings of lines that are never part of a reply.", SettingType.List),
        new("silent", "The beginnings of commands that get no reply.", SettingType.List),
        new("separators", "What makes two commands of one line. Default ; & | ` and $(.", SettingType.List),
        new("startup", "The wait after opening, for a device that restarts then. Default 0."),
        new("identify", "A command whose reply names the device in the reports."),
        new("poweredBy", "The supply without which the device is dead."),
        SafeKey,
    ];

    public string[] Prompts { get; }

    /// <summary>The longest first, so that "OK NOT" is not taken for "OK".</summary>
    public string[] EndWords { get; }

    /// <summary>Where there is a prompt, that alone ends a reply.</summary>
    public bool EndsByWord { get; }

    public bool EndsBySilence => Prompts.Length == 0 && !EndsByWord;

    public string LineEnd { get; }

    public string[] Separators { get; }

    /// <summary>Null where the rig does not say.</summary>
    public bool? Echo { get; }

    public TimeSpan Timeout { get; }

    public TimeSpan Idle { get; }

    public TimeSpan Startup { get; }

    public Command? Identify { get; }

    public Command[] Safe { get; }

    public static Command[] SafeCommands(RigValue entry) =>
        [.. (entry["safe"]?.Items() ?? []).Select(item => item.Read(_ => Command.Parse(item.Text())))];

    /// <summary>The word that makes this the last line of a reply; null if it is not.</summary>
    public string? EndWordOf(string line) => Array.Find(EndWords, word => BeginsWithWord(line, word));

    public bool IsRefusal(string line) => EndWordOf(line) is { } word && _refusals.Contains(word);

    public bool IsUnsolicited(string line) => _unsolicited.Any(start => line.StartsWith(start, StringComparison.Ordinal));

    public bool GetsNoReply(Command command) => _silent.Any(start => command.Text.StartsWith(start, StringComparison.Ordinal));

    private static bool BeginsWithWord(string line, string word)
    {
        if (!line.StartsWith(word, StringComparison.Ordinal))
        {
            return false;
        }

        return line.Length == word.Length || !char.IsLetterOrDigit(word[^1]) || !char.IsLetterOrDigit(line[word.Length]);
    }

    private static bool LooksLikePrompt(string end) => end.TrimEnd()[^1] is '>' or '#' or '$';

    private static string[] Texts(RigValue? list) => [.. (list?.Items() ?? []).Select(NotBlank)];

    private static string NotBlank(RigValue item) =>
        string.IsNullOrWhiteSpace(item.Text()) ? throw item.Error($"'{item.Key}' must not hold an empty text") : item.Text();

    [GeneratedRegex(@"err|fail|invalid|busy|denied|unknown|^(nac?k|nok|ko|ng|no carrier|\?)$", RegexOptions.IgnoreCase)]
    private static partial Regex UsualRefusal();
}
