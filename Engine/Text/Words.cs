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
        where TEnum : struct, Enum => Table<TEnum>.WordOf[member];

    /// <summary>Letter case does not matter.</summary>
    public static bool TryParse<TEnum>(string word, out TEnum member)
        where TEnum : struct, Enum => Table<TEnum>.MemberOf.TryGetValue(word, out member);

    public static TEnum Parse<TEnum>(string word)
        where TEnum : struct, Enum
    {
        if (!TryParse(word, out TEnum member))
        {
            throw new InputException($"'{word}' is not {string.Join(" or ", Table<TEnum>.WordOf.Values)}");
        }

        return member;
    }

    private static class Table<TEnum>
        where TEnum : struct, Enum
    {
        public static readonly Dictionary<TEnum, string> WordOf = Enum.GetValues<TEnum>().ToDictionary(member => member, Spell);

        public static readonly Dictionary<string, TEnum> MemberOf =
            WordOf.ToDictionary(pair => pair.Value, pair => pair.Key, StringComparer.OrdinalIgnoreCase);

        private static string Spell(TEnum member)
        {
            string name = member.ToString();
            return typeof(TEnum).GetField(name)?.GetCustomAttribute<WordAttribute>()?.Word ?? name.ToLowerInvariant();
        }
    }
}
