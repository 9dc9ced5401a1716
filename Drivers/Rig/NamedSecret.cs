using System.Text;
using TestBench.Engine;
using TestBench.Engine.Text;

namespace TestBench.Drivers.Rigs;

/// <summary>
/// A PIN or a key that scenarios use by name. The rig says only where it is: a record holds the rig's hash, and a short PIN could
/// be found from that by trial.
/// </summary>
internal sealed class NamedSecret
{
    private const int MostFileBytes = 65536;

    private readonly string? _variable;
    private readonly string? _file;
    private readonly bool _isText;

    public NamedSecret(RigValue entry)
    {
        Name = entry.Key;
        if (entry.Kind != System.Text.Json.JsonValueKind.Object)
        {
            throw entry.Error("""a secret does not stand in the rig; write { "env": "VARIABLE", "form": "text" }""");
        }

        entry.AllowKeys(Settings.Select(setting => setting.Key));
        var source = entry.OneOf("env", "file");
        _variable = source.Key == "env" ? source.Text() : null;
        _file = source.Key == "file" ? source.FullPath() : null;

        // There is no default: 1234 read in the wrong form would cost a try.
        _isText = entry.Required("form").Choice(Settings[2].Choices) == "text";
    }

    public static RigKey[] Settings { get; } =
    [
        new("env", "The environment variable that holds it."),
        new("file", "The file that holds it."),
        new("form", "Whether it is a text, or hexadecimal digits.", Required: true) { Choices = ["text", "hex"] },
    ];

    public string Name { get; }

    private string Place => _file ?? $"the environment variable {_variable}";

    /// <summary>Throws <see cref="BenchException"/>, without quoting the value, if it is missing or malformed.</summary>
    public byte[] Read()
    {
        string text = ReadText().TrimEnd('\r', '\n');
        if (string.IsNullOrWhiteSpace(text))
        {
            throw new BenchException($"the secret '{Name}' is missing: set {Place}");
        }

        if (_isText)
        {
            return Encoding.UTF8.GetBytes(text);
        }

        string digits = string.Concat(text.Where(letter => !char.IsWhiteSpace(letter)));
        return digits.Length % 2 == 0 && digits.All(char.IsAsciiHexDigit)
            ? Convert.FromHexString(digits)
            : throw new BenchException($"the secret '{Name}' in {Place} is not pairs of hexadecimal digits");
    }

    /// <summary>Null if it cannot be read.</summary>
    public byte[]? TryRead(out string problem)
    {
        try
        {
            problem = "";
            return Read();
        }
        catch (BenchException e)
        {
            problem = e.Message;
            return null;
        }
    }

    private string ReadText()
    {
        try
        {
            return _file is null ? Environment.GetEnvironmentVariable(_variable!) ?? "" : TextFile.Read(_file, MostFileBytes);
        }
        catch (InputException)
        {
            throw new BenchException($"the secret '{Name}' is missing: {_file} cannot be read as text");
        }
    }
}
