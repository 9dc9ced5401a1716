using TestBench.Engine.Systems.DiscRecording;

namespace TestBench.StepDefinitions.Suites.DiscRecording;

/// <summary>Defects of the disc, which must come between making a track and playing it back.</summary>
[Binding]
[Scope(Tag = "disc-recording")]
internal sealed class DamageSteps(Bench bench)
{
    [Given($"two adjacent reversals are missing from the CRC of address {Number}")]
    public void DropReversals(int address) => Damage(DiscRecordingContracts.WrongAddressBit, track =>
    {
        // The CRC and one closing bit end the field.
        var code = track.Format.AddressCode;
        int crcStart = track.Format.AddressField(track.PlaceOf(address)).End.Value - code.CellsFor(SectorFormat.Check.Width + 1);

        // One of the two must carry data: FM decodes as before without two clock reversals.
        byte[] cells = [.. track.Cells];
        var fromFirstData = LineCode.Reversals(cells.AsSpan(crcStart)).SkipWhile(cell => cell % code.CellsPerWord == 0);
        foreach (int cell in fromFirstData.Take(2))
        {
            cells[crcStart + cell] = 0;
        }

        return track with { Cells = cells };
    });

    /// <summary>Bits are counted from 0, and on through the CRC. The cells stay lawful, so only the CRC can tell.</summary>
    [Given($"bit {Number} of address {Number} is wrong")]
    public void SpoilAddress(int bit, int address) => Damage(DiscRecordingContracts.WrongAddressBit, track =>
    {
        int checkedBits = SectorFormat.AddressBits + SectorFormat.Check.Width;
        Guard.That(bit < checkedBits, $"an address and its CRC have {checkedBits} bits");
        var field = track.Format.AddressField(track.PlaceOf(address));

        // One closing bit follows the CRC.
        return WithWrongBit(track, field, track.Format.AddressCode, ^(checkedBits + 1 - bit));
    });

    [Given($"bit {Number} of the payload of address {Number} is wrong")]
    public void SpoilPayload(int bit, int address) => Damage(DiscRecordingContracts.WrongPayloadBit, track =>
    {
        int checkedBits = (8 * SectorFormat.PayloadBytes) + SectorFormat.Check.Width;
        Guard.That(bit < checkedBits, $"a payload and its CRC have {checkedBits} bits");
        int place = track.PlaceOf(address);
        Guard.That(track.Sectors[place].Payload is not null, $"the payload of address {address} is blank or damaged already");

        Sector[] readable = [.. track.Sectors];
        readable[place] = new Sector(address, Payload: null);
        int start = track.Format.DataField(place).Start.Value + track.Format.DataHeadCells;
        var coded = start..(start + track.Format.CheckedPayloadCells);
        return WithWrongBit(track, coded, track.Format.DataCode, bit) with { Sectors = readable };
    });

    [Given($"each data field was recorded {Number} cells (early|late)")]
    public void Displace(int count, string way)
    {
        Guard.That(count < SectorFormat.GapCells, $"a gap has only {SectorFormat.GapCells} cells");
        int shift = way == "late" ? count : -count;
        Damage(DiscRecordingContracts.DisplacedField, track =>
        {
            byte[] cells = [.. track.Cells];
            foreach (var field in Enumerable.Range(0, track.Sectors.Length).Select(track.Format.DataField))
            {
                cells.AsSpan(field).Clear();
                track.Cells.AsSpan(field).CopyTo(cells.AsSpan(field.Start.Value + shift));
            }

            return track with { Cells = cells };
        });
    }

    private static Track WithWrongBit(Track track, Range coded, LineCode code, Index bit)
    {
        byte[] cells = [.. track.Cells];
        byte[] bits = code.Decode(cells.AsSpan(coded));
        bits[bit] ^= 1;
        code.Encode(bits).CopyTo(cells.AsSpan(coded));
        return track with { Cells = cells };
    }

    // The cells take the place of the list of sectors, so that no function can be handed the track without its damage.
    private void Damage(Circumstance kind, Func<Track, Track> change) => bench.Impair((stimulus, _) =>
    {
        Guard.That(stimulus.FindFact<Played>() is null, "the track is played back already, so this never reaches the device");
        var damaged = change(stimulus.Fact<Track>());
        return stimulus.With(damaged).Noting(kind) with { Signal = new BitStream(damaged.Cells) };
    });
}
