using TestBench.Engine.Functions;
using TestBench.Engine.Systems;

namespace TestBench.Tests.Support;

/// <summary>Calls a device function on the reference, with no scenario.</summary>
internal static class Reference
{
    /// <param name="settings">Such as <c>M=8, auto=off</c>.</param>
    public static DataStream Run(string name, DataStream input, string settings = "")
    {
        var function = BuiltInSystems.Catalog.Function(name);
        return BuiltInSystems.Catalog.CreateModem(function.Suite).Run(function.Call(input, Setting.ParseList(settings)));
    }
}
