using System.Collections.Immutable;

namespace TestBench.Runner.Trials;

/// <summary>
/// Something that one step knows and a later one needs, such as the frames that were sent. A fact is an immutable record, and
/// travels with the stimulus or answer that it describes, or with the scenario's set-up.
/// </summary>
internal interface IFact
{
    /// <summary>What a user is told whose scenario lacks it, such as "no Given step has made the carrier slip".</summary>
    static abstract string WhenMissing { get; }
}

/// <summary>At most one fact of each type.</summary>
internal sealed class Facts
{
    private readonly ImmutableDictionary<Type, object> _byType;

    private Facts(ImmutableDictionary<Type, object> byType) => _byType = byType;

    public static Facts None { get; } = new([]);

    public Facts With<T>(T fact)
        where T : class, IFact => new(_byType.SetItem(typeof(T), fact));

    public T? Find<T>()
        where T : class, IFact => (T?)_byType.GetValueOrDefault(typeof(T));

    public T Get<T>()
        where T : class, IFact => Find<T>() ?? throw new InputException(T.WhenMissing);
}
