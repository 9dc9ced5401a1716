using System.Text.RegularExpressions;
using TestBench.Drivers;
using TestBench.Drivers.Instruments.Consoles;
using TestBench.Drivers.Rigs;
using TestBench.Drivers.Routing;
using TestBench.Engine;
using TestBench.Reports.Record;

namespace TestBench.Runner.Execution;

/// <summary>Which unit is on the bench. The user, the rig and the device must agree, or the wrong one gets the result.</summary>
internal sealed partial class UnitIdentity(RunContext context, DeviceUnderTest device)
{
    private const string SerialKey = "serial", FirmwareKey = "firmware";

    private UnitSettings Settings => context.Rig.Unit;

    /// <summary>The rig's <c>device</c> section, with this unit's serial number and firmware.</summary>
    public Dictionary<string, string> Describe(IReadOnlyDictionary<string, string> identities)
    {
        var facts = new Dictionary<string, string>(context.Rig.Device);
        if (context.Serial is { } given)
        {
            facts[SerialKey] = given;
            if (SerialInIdentity(identities) is { } stated)
            {
                Agree(facts, SerialKey, stated);
            }
        }

        if (Settings.Serial is { } serial)
        {
            Agree(facts, SerialKey, Read(serial, "serial number", identities));
        }

        if (Settings.Firmware is { } firmware)
        {
            Agree(facts, FirmwareKey, Read(firmware, "firmware version", identities));
        }

        if (Settings.SerialPattern is not null)
        {
            Settings.CheckedSerial(
                facts.GetValueOrDefault(SerialKey) ?? throw new InputException("the rig wants a serial number; give --serial"));
        }

        return facts;
    }

    /// <summary>Asks again when the run ends. Null unless another unit answers.</summary>
    public string? Swap(RunHeader header)
    {
        if (Settings.Serial is not { Query: not null } readout)
        {
            return null;
        }

        try
        {
            string now = Read(readout, "serial number", identities: new Dictionary<string, string>());
            string then = header.Device[SerialKey];
            return now == then ? null : $"The unit was changed during the run: it was '{then}', and is now '{now}'.";
        }
        catch (Exception e) when (e is BenchException or OperationCanceledException)
        {
            // A unit that has stopped answering has shown that in its scenarios, or was told to sleep by the last.
            return null;
        }
    }

    private static void Agree(Dictionary<string, string> facts, string key, string reported)
    {
        if (!facts.TryAdd(key, reported) && facts[key] != reported)
        {
            string advice = key == SerialKey ? "check its label, and which unit is connected" : "load that, or mend the rig";
            throw new BenchException($"the device gives its {key} as '{reported}', and the run is for '{facts[key]}'; {advice}");
        }
    }

    [GeneratedRegex(@"\b(serial( number)?|s/?n)[ :=#]+(?<serial>[-\w]*[0-9][-\w]*)(?=$|[\s,;)])", RegexOptions.IgnoreCase)]
    private static partial Regex StatedSerial();

    // An instrument's identity has the instrument's own serial number.
    private string? SerialInIdentity(IReadOnlyDictionary<string, string> identities) => context.Rig.Equipment
        .Where(item => Settings.LooksInIdentities && item.Driver is "link" or "console")
        .Select(item => StatedSerial().Match(identities[item.Name]))
        .Where(match => match.Success).ToList() is [var only] ? only.Groups["serial"].Value : null;

    private string Read(Readout readout, string fact, IReadOnlyDictionary<string, string> identities)
    {
        string reply = readout.Query is { } query ? Ask(readout.From, query) : identities[readout.From];
        var match = readout.Pattern?.Match(reply);
        string value = (match?.Groups[Math.Min(1, match.Groups.Count - 1)].Value ?? reply).Trim();
        if (value.Length == 0 || value.Contains('\n', StringComparison.Ordinal))
        {
            string advice = match is null ? "give a 'match' for it in the rig" : $"nothing matches {readout.Pattern}";
            throw new BenchException($"{readout.From}: '{Wording.Start(reply)}' is no {fact}; {advice}");
        }

        return value;
    }

    private string Ask(string name, Command query)
    {
        // As before a scenario, so that the device has its supply.
        var workbench = device.Workbench;
        device.BeginScenario();
        workbench.BeginScenario(context.Cancellation);
        var console = workbench.Named<ICommandTarget>(name, "take commands");
        var reply = console.Use((target, stop) => target.Send(query, stop), context.Cancellation);
        workbench.Transcript.Take();
        if (reply.Refusal is { } refusal)
        {
            throw new BenchException($"{name}: it answers {query} with '{refusal}'");
        }

        return reply.Bytes is { } bytes ? Convert.ToHexString(bytes) : string.Join('\n', reply.Body);
    }
}
