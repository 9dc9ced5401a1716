using TestBench.Engine.Functions;

namespace TestBench.Engine.Systems.ContactlessCard;

/// <summary>Mistakes that an implementer of EP 0 730 251 could make.</summary>
internal static class ContactlessCardFaults
{
    public static SeededFault[] All { get; } =
    [
        new("c2-equals-c1", "Doubles the capacitance instead of quadrupling it, and so rings at 283 kHz", ["ICC-01"],
            () => new ContactlessCardModem { C2Farads = CoupledLoops.NominalC1Farads }),
        new("fsk-constant-amplitude", "Drives the 200 kHz ring to the full height", ["ICC-01"],
            () => new ContactlessCardModem { Supply = new LevellingSupply() }),
        new("switched-at-peak", "Switches Tr1 at the peak of the voltage", ["ICC-02"],
            () => new ContactlessCardModem { ClockSignal = TankSignal.Current }),
        new("held-two-ticks", "Keeps Tr1 closed for a second tick", ["ICC-02"],
            () => new ContactlessCardModem { Gate = new SlowGate() }),
        new("b-toggles-on-1", "Toggles B on every 1 bit, as [0042] is worded", ["ICC-03"],
            () => new ContactlessCardModem { Gate = new InvertedToggle() }),
        new("b-not-preset", "Starts a frame with the B that the last one left", ["ICC-03"],
            () => new ContactlessCardModem { Gate = new NoPreset() }),
        new("pins-swapped", "Has the lines to PFSEL and TXSEL crossed", ["ICC-05"],
            () => Miswired(pins => new CardMode(Psk: pins.OnChange, OnChange: pins.Psk))),
        new("txsel-ignored", "Has TXSEL stuck at VDD", ["ICC-05"],
            () => Miswired(pins => pins with { OnChange = true })),
        new("vdd-fixed", "Has a steady 5 V that does not come from the field", ["ICC-06", "ICC-10"],
            () => new ContactlessCardModem { Supply = new Battery() }),
        new("write-before-crc", "Stores the byte before it has checked the CRC", ["ICC-07"],
            () => new ContactlessCardModem { Controller = new HastyController() }),
        new("carrier-left-on", "Leaves the carrier on during a pulsed reply", ["ICC-10", "ICC-12"],
            () => new ContactlessCardModem { PausedDriveVolts = CardSetUp.DriveVolts }),
    ];

    private static IModem Miswired(Func<CardMode, CardMode> wiring) =>
        new ContactlessCardModem().ChangingCalls(ContactlessCardSystem.Configure, call =>
        {
            var asked = CardSetUp.From(call.Message);
            return call.On((asked with { Pins = wiring(asked.Pins) }).ToMessage());
        });

    private sealed class LevellingSupply : CardSupply
    {
        protected override double SustainedFarads(CoupledLoops tank) => tank.Farads;
    }

    private sealed class Battery : CardSupply
    {
        public override double Step(double volts, CoupledLoops tank, double seconds)
        {
            base.Step(StartVolts, tank, seconds);
            return StartVolts;
        }
    }

    private sealed class SlowGate : ModulationGate
    {
        public override byte[] Drive(byte[] bits, CardMode mode, int ticksPerBit)
        {
            byte[] drive = base.Drive(bits, mode, ticksPerBit);
            return [.. drive.Select((closed, tick) => (byte)(closed | drive[Math.Max(0, tick - 1)]))];
        }
    }

    private sealed class InvertedToggle : ModulationGate
    {
        protected override bool Toggles(byte bit) => bit == 1;
    }

    private sealed class NoPreset : ModulationGate
    {
        protected override void Preset()
        {
            // B stays as it is.
        }
    }

    private sealed class HastyController : CardController
    {
        public override byte[]? Answer(byte[] frame)
        {
            byte[]? reply = Execute(CardFormat.Payload(frame));
            return CardFormat.IsIntact(frame) ? reply : null;
        }
    }
}
