using System.Collections.Concurrent;

namespace TestBench.Reports.Lots;

/// <summary>Keeps one copy of each name and limit, which a thousand runs repeat. Safe to use from several threads.</summary>
internal sealed class SharedValues
{
    private readonly ConcurrentDictionary<object, object> _values = new();
    private readonly ConcurrentDictionary<string, string[]> _lists = new();

    public T Of<T>(T value)
        where T : class => (T)_values.GetOrAdd(value, value);

    public string[] List(string[] items) => _lists.GetOrAdd(string.Join('\n', items), items);
}
