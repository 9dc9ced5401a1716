using System.Reflection;

namespace TestBench.Engine.Text;

/// <summary>The word by which users and devices know a member of an enum, where that is not its name in lower case.</summary>
[AttributeUsage(AttributeTargets.Field)]
internal sealed class WordAttribute(string word) : Attribute
{
    public string Word => word;
}

/// <summary>Turns the members of an enum into the words of feature files and messages, and back.</summary>
internal static class Words
{
    public static string Word<TEnum>(this TEnum member)
        where TEnum : struct, Enum => TableOf<TEnum>.Table.WordOf[member];

    /// <summary>Letter case does not matter.</summary>
    public static bool TryParse<TEnum>(string word, out TEnum member)
        where TEnum : struct, Enum
    {
        bool isKnown = TableOf<TEnum>.Table.MemberOf.TryGetValue(word, out var found);
        member = isKnown ? (TEnum)found! : default;
        return isKnown;
    }

    public static TEnum Parse<TEnum>(string word)
        where TEnum : struct, Enum
    {
        if (!TryParse(word, out TEnum member))
        {
            throw new InputException($"'{word}' is not {string.Join(" or ", TableOf<TEnum>.Table.WordOf.Values)}");
        }

        return member;
    }

    private static class TableOf<TEnum>
    {
        public static readonly Table Table = new(typeof(TEnum));
    }

    // Not generic, or the code of both dictionaries would be compiled anew for each enum when the tool starts.
    private sealed class Table
    {
        public Table(Type enumType)
        {
            foreach (Enum member in Enum.GetValues(enumType))
            {
                string name = member.ToString();
                string word = enumType.GetField(name)?.GetCustomAttribute<WordAttribute>()?.Word ?? name.ToLowerInvariant();
                WordOf.Add(member, word);
                MemberOf.Add(word, member);
            }
        }

        public Dictionary<Enum, string> WordOf { get; } = [];

        public Dictionary<string, Enum> MemberOf { get; } = new(StringComparer.OrdinalIgnoreCase);
    }
}
