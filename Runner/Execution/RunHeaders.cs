using System.Reflection;
using System.Security.Cryptography;
using TestBench.Drivers.Instruments.Devices;
using TestBench.Drivers.Instruments.Link;
using TestBench.Drivers.Rigs;
using TestBench.Drivers.Routing;

namespace TestBench.Runner.Execution;

/// <summary>Describes a run before its first scenario: who, what, with which equipment and to which specification.</summary>
internal static class RunHeaders
{
    public static string ToolVersion { get; } =
        typeof(RunHeaders).Assembly.GetCustomAttribute<AssemblyInformationalVersionAttribute>()!.InformationalVersion;

    /// <summary>Reaches all equipment, and asks each what it is.</summary>
    public static RunHeader Create(RunContext context, Selection selection, DeviceUnderTest device, CancellationToken cancel)
    {
        var identities = device.Identify(cancel);
        var (rig, started) = (context.Rig, DateTimeOffset.UtcNow);
        var header = new RunHeader
        {
            Id = RunHeader.NewId(started),
            ToolVersion = ToolVersion,
            Seed = context.Seed,
            Started = started,
            RigFile = rig.Path,
            Lab = rig.Lab,
            Device = new UnitIdentity(context, device).Describe(identities),
            Customer = rig.Customer,
            Certificate = rig.Certificate.Texts,
            DecisionRule = context.DecisionRule,
            Equipment = [.. rig.Equipment.Select(item => Describe(item, identities.GetValueOrDefault(item.Name)))],
            Inputs = [.. RigInput(rig), .. SpecificationInputs(rig, selection)],
            Fault = rig.Fault,
            Filter = selection.Request.Filter(),
            Request = selection.Request with { Fault = rig.InjectedFault, Serial = context.Serial },
            Suites = selection.Suites(),
            PlannedScenarios = [.. selection.Scenarios.Select(scenario => scenario.Id)],
        };
        return rig.Certificate.EvidenceMebibytes is { } budget
            ? header with { EvidenceBudgetBytes = (long)budget << 20 }
            : header;
    }

    // A suite.json may be both named by the rig and found beside the features.
    private static IEnumerable<InputFile> SpecificationInputs(Rig rig, Selection selection) =>
        rig.Extensions.Files.Select(ExtensionInput).Concat(selection.Library.Provenance.InputsOf(selection.Scenarios))
            .DistinctBy(input => (input.Name, input.Sha256));

    private static InputFile[] RigInput(Rig rig) =>
        rig.Path is null ? [] : [InputFile.Of(rig.Path, InputKind.Rig, InputOrigin.Own, rig.Text, rig.TextWithoutSecrets)];

    private static InputFile ExtensionInput((string Name, byte[] Content) file) =>
        new(file.Name, InputKind.Extension, InputOrigin.Own, Convert.ToHexStringLower(SHA256.HashData(file.Content)));

    private static EquipmentRecord Describe(Equipment item, string? identity) =>
        new(item.Name, item.Driver, item.Simulated, identity)
        {
            NeedsCalibration =
                item.Driver is "soapy" or "rtl-tcp" or "scpi-generator" or "scpi-analyzer" or "scpi" or "scpi-supply" or "audio",
            Calibration = item.Calibration is { } known ? new CalibrationRecord(known.Due, known.Date, known.Certificate) : null,
            Replayed = item.Driver == "recording",
            IdentifiesDevice = item.Prototype is LinkDevice or SimulatedDevice or ExtensionDevice,
        };
}
