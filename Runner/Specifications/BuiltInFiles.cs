using System.Reflection;

namespace TestBench.Runner.Specifications;

/// <summary>The suites' files that a program carries as resources, under <c>Features/</c>.</summary>
internal sealed class BuiltInFiles(Assembly carrier)
{
    private readonly Dictionary<string, string> _resourceByPath =
        carrier.GetManifestResourceNames().ToDictionary(name => name.Replace('\\', '/'));

    public IEnumerable<SpecificationFile> All => _resourceByPath.Keys.Order(StringComparer.Ordinal).Select(At);

    public SpecificationFile At(string path) => new(path) { Carrier = this };

    public bool Contains(string path) => _resourceByPath.ContainsKey(path);

    public byte[] Read(string path)
    {
        using var resource = carrier.GetManifestResourceStream(_resourceByPath[path])!;
        byte[] content = new byte[resource.Length];
        resource.ReadExactly(content);
        return content;
    }
}
