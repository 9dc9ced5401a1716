using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;

namespace TestBench.Drivers.Rigs;

/// <summary>
/// Makes the copy of a rig that goes to the customer: without comments, and without whatever looks like a secret.
/// </summary>
internal static partial class RigSecrets
{
    private const string Removed = "(removed)";
    private const string SecretWord = "(?:password|passwd|passphrase|(?<![a-z])pass|secret|token|credentials?|authorization|key)";

    private static readonly JsonSerializerOptions Layout =
        new() { WriteIndented = true, NewLine = "\n", Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping };

    public static string RemoveFrom(RigValue rig) => Copy(rig, secret: false)!.ToJsonString(Layout) + "\n";

    private static JsonNode? Copy(RigValue value, bool secret) => value.Kind switch
    {
        // Nothing tells which environment variables are harmless, so all their values go.
        JsonValueKind.Object => new JsonObject(value.Children.Select(member =>
            KeyValuePair.Create(member.Key, Copy(member, value.Key is "env" or "environment" || Name().IsMatch(member.Key))))),
        JsonValueKind.Array => new JsonArray([.. value.Children.Select((item, i) =>
            Copy(item, secret || (i > 0 && value.Children[i - 1].Raw is ['-', ..] flag && Name().IsMatch(flag))))]),
        _ when secret => Removed,
        JsonValueKind.String => Embedded().Replace(value.Raw, "${lead}" + Removed),
        _ => JsonNode.Parse(value.Raw),
    };

    [GeneratedRegex(SecretWord + "$", RegexOptions.IgnoreCase)]
    private static partial Regex Name();

    // The user and password of a URL, a bearer token, name=value, and --name value.
    [GeneratedRegex(
        $"""(?<lead>://)[^/@\s]+(?=@)|(?<lead>bearer +|{SecretWord}=|--[\w-]*{SecretWord} +)(?:"[^"]*"|'[^']*'|[^\s,&]+)""",
        RegexOptions.IgnoreCase)]
    private static partial Regex Embedded();
}
