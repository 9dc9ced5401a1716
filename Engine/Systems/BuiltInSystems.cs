using TestBench.Engine.Functions;

namespace TestBench.Engine.Systems;

/// <summary>The one list of suites, in alphabetical order.</summary>
internal static class BuiltInSystems
{
    private static readonly SystemEntry[] Entries =
    [
        new("ble-rfphy", () => BleRfphy.BleRfphySystem.Definition),
        new("c4fm-cqpsk", () => C4fmCqpsk.C4fmCqpskSystem.Definition),
        new("cdma-sectors", () => CdmaSectors.CdmaSectorsSystem.Definition),
        new("contactless-card", () => ContactlessCard.ContactlessCardSystem.Definition),
        new("dab-multires", () => DabMultires.DabMultiresSystem.Definition),
        new("dc-offset", () => DcOffset.DcOffsetSystem.Definition),
        new("dect-multimod", () => DectMultimod.DectMultimodSystem.Definition),
        new("digital-loop", () => DigitalLoop.DigitalLoopSystem.Definition),
        new("disc-recording", () => DiscRecording.DiscRecordingSystem.Definition),
        new("dtmf", () => Dtmf.DtmfSystem.Definition),
        new("kiss-tnc", () => KissTnc.KissTncSystem.Definition),
        new("multilevel-coding", () => MultilevelCoding.MultilevelCodingSystem.Definition),
        new("multiline-modulator", () => MultilineModulator.MultilineSystem.Definition),
        new("multimode-detector", () => MultimodeDetector.MultimodeDetectorSystem.Definition),
        new("multires-qam", () => MultiresQam.MultiresQamSystem.Definition),
        new("pmp-access", () => PmpAccess.PmpAccessSystem.Definition),
        new("pmp-fdma", () => PmpFdma.PmpFdmaSystem.Definition),
        new("psk-tcm", () => PskTcm.PskTcmSystem.Definition),
        new("qam-tcm", () => QamTcm.QamTcmSystem.Definition),
        new("smart-card", () => SmartCard.SmartCardSystem.Definition),
        new("stepped-qam", () => SteppedQam.SteppedQamSystem.Definition),
        new("tdma-subslots", () => TdmaSubslots.TdmaSubslotsSystem.Definition),
        new("voice-fax-relay", () => VoiceFaxRelay.VoiceFaxRelaySystem.Definition),
        new("vsb-qam", () => VsbQam.VsbQamSystem.Definition),
    ];

    public static FunctionCatalog Catalog { get; } = new(Entries);
}
