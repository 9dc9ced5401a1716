using System.Numerics;
using static TestBench.Engine.Systems.MultilineModulator.PhaseRom;

namespace TestBench.Engine.Systems.MultilineModulator;

/// <summary>Computes the words that the memories hold for the transitions.</summary>
internal class StoredWords
{
    /// <summary>Δτ is the printed 120 at 600 Bd, and in proportion to the rate.</summary>
    public virtual FskRom Fsk(FskWord word)
    {
        var tonesHz = Enumerable.Range(0, LastStep + 1).Select(k => double.Lerp(word.SpaceHz, word.MarkHz, ShareOfShift(k)));
        return new FskRom(TauIncrement: word.Baud / 5, [.. tonesHz.Select(Increment)]);
    }

    /// <summary>The old phasor fades into the new one, along the chord between them.</summary>
    public virtual DpskRom Dpsk(double stepDegrees)
    {
        double radians = double.DegreesToRadians(stepDegrees);
        var chord = Complex.FromPolarCoordinates(1, radians) - 1;
        Complex PhasorAt(double sample) => 1 + (Math.Pow(Math.Sin(Math.PI * sample / DpskWord.SamplesPerBaud / 2), 2) * chord);

        // Step 0 is sample 1 alone, and step k is the samples 2k and 2k + 1.
        int PhaseIncrement(int k) => Round(UnitsPerRadian * (PhasorAt((2 * k) + 1).Phase - PhasorAt((2 * k) - 1).Phase) / 2);
        int EnvelopeAngle(int k) => Round(UnitsPerRadian * Math.Acos(PhasorAt(k == 0 ? 1 : (2 * k) + 0.5).Magnitude / 2));

        // The first increment takes up the rounding of the others, so that no error builds up from baud to baud.
        int[] later = [.. Enumerable.Range(1, LastStep).Select(PhaseIncrement)];
        int first = Round(UnitsPerRadian * radians) - (2 * later.Sum());
        return new DpskRom([first, .. later], [.. Enumerable.Range(0, LastStep + 1).Select(EnvelopeAngle)]);
    }

    /// <summary>How far a step has come from space to mark. The frequency follows half a cosine.</summary>
    protected virtual double ShareOfShift(int step) => (1 - Math.Cos(Math.PI * ((double)step / LastStep))) / 2;
}
