using TestBench.Engine.Functions;

namespace TestBench.Engine.Systems;

/// <summary>The one list of suites, in alphabetical order.</summary>
internal static class BuiltInSystems
{
    public static FunctionCatalog Catalog { get; } = new(
    [
        BleRfphy.BleRfphySystem.Definition,
        C4fmCqpsk.C4fmCqpskSystem.Definition,
        CdmaSectors.CdmaSectorsSystem.Definition,
        ContactlessCard.ContactlessCardSystem.Definition,
        DabMultires.DabMultiresSystem.Definition,
        DcOffset.DcOffsetSystem.Definition,
        DectMultimod.DectMultimodSystem.Definition,
        DigitalLoop.DigitalLoopSystem.Definition,
        DiscRecording.DiscRecordingSystem.Definition,
        Dtmf.DtmfSystem.Definition,
        KissTnc.KissTncSystem.Definition,
        MultilevelCoding.MultilevelCodingSystem.Definition,
        MultilineModulator.MultilineSystem.Definition,
        MultimodeDetector.MultimodeDetectorSystem.Definition,
        MultiresQam.MultiresQamSystem.Definition,
        PmpAccess.PmpAccessSystem.Definition,
        PmpFdma.PmpFdmaSystem.Definition,
        PskTcm.PskTcmSystem.Definition,
        QamTcm.QamTcmSystem.Definition,
        SmartCard.SmartCardSystem.Definition,
        SteppedQam.SteppedQamSystem.Definition,
        TdmaSubslots.TdmaSubslotsSystem.Definition,
        VoiceFaxRelay.VoiceFaxRelaySystem.Definition,
        VsbQam.VsbQamSystem.Definition,
    ]);
}
