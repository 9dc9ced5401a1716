using System.Text.Json;
using System.Text.RegularExpressions;
using TestBench.Drivers.Rigs;
using TestBench.Engine;
using TestBench.Engine.Text;

namespace TestBench.Drivers.Instruments.Radio;

internal sealed record FrequencyPoint(double Hertz, double Db);

/// <summary>A figure in dB that depends on frequency. Straight lines join its points, and beyond them it is unknown.</summary>
internal sealed partial class FrequencyTable
{
    // A carrier at the very end of a table is measured a little to either side.
    private const double Overhang = 0.005;

    private readonly FrequencyPoint[] _points;
    private readonly string _key;

    private FrequencyTable(string key, IEnumerable<FrequencyPoint> points)
    {
        _key = key;
        _points = [.. points.Distinct().OrderBy(point => point.Hertz)];
    }

    /// <summary>True for one number, which the rig gave without a frequency.</summary>
    public bool IsFlat { get; private init; }

    public double Highest => _points.Max(point => point.Db);

    public static FrequencyTable Flat(double db) => new("", [new FrequencyPoint(0, db)]) { IsFlat = true };

    /// <summary>Reads a number, an object from frequencies to numbers, or the name of a CSV or Touchstone file.</summary>
    public static FrequencyTable Read(RigValue value, double min, double max, string unit)
    {
        FrequencyPoint[] points;
        if (value.Kind == JsonValueKind.Object)
        {
            double HertzOf(RigValue member) => member.Read(_ => Numbers.ParseQuantity(member.Key, "Hz"));
            points = [.. value.Members().Select(member => new FrequencyPoint(HertzOf(member), member.Quantity(min, max, unit)))];
        }
        else if (FileName().IsMatch(value.Text()))
        {
            string path = value.FullPath();
            bool isTouchstone = path.EndsWith("p", StringComparison.OrdinalIgnoreCase);
            points = value.Read(_ => isTouchstone ? Touchstone.ReadLoss(path) : ReadCsv(path, unit));
        }
        else
        {
            return Flat(value.Quantity(min, max, unit));
        }

        var table = new FrequencyTable(value.Key, points);
        table.Check(value, min, max, unit);
        return table;
    }

    public double At(double hertz)
    {
        if (IsFlat)
        {
            return _points[0].Db;
        }

        if (hertz < _points[0].Hertz * (1 - Overhang) || hertz > _points[^1].Hertz * (1 + Overhang))
        {
            throw new BenchException(
                $"'{_key}' is known from {_points[0].Hertz / 1e6} to {_points[^1].Hertz / 1e6} MHz, "
                + $"and not at {hertz / 1e6:0.###} MHz");
        }

        int next = Array.FindIndex(_points, point => point.Hertz >= hertz);
        if (next <= 0)
        {
            return next == 0 ? _points[0].Db : _points[^1].Db;
        }

        var below = _points[next - 1];
        var above = _points[next];
        return double.Lerp(below.Db, above.Db, (hertz - below.Hertz) / (above.Hertz - below.Hertz));
    }

    private static FrequencyPoint[] ReadCsv(string path, string unit)
    {
        var table = CsvTable.Parse(TextFile.Read(path, InputLimits.GoldenVectorBytes), path);
        string[] columns = [.. table.Columns.Where(column => column.Length > 0)];
        string[] frequencies = [.. columns.Where(column => FrequencyHeading().IsMatch(column))];
        string[] values = [.. columns.Except(frequencies).Where(column => ValueHeading().IsMatch(column))];
        if (frequencies is not [var frequency] || values is not [var level])
        {
            throw new InputException($"{path}: it needs one column such as 'frequency (MHz)', and one such as 'loss ({unit})'");
        }

        string frequencyUnit = FrequencyUnit().Match(frequency).Value.ToUpperInvariant();
        double Hertz(CsvRow row) => frequencyUnit.Length > 0 && !row[frequency].EndsWith("Hz", StringComparison.OrdinalIgnoreCase)
            ? row.Number(frequency) * Touchstone.HertzIn(frequencyUnit)
            : row.Read(frequency, HertzWithUnit);
        double Db(CsvRow row) => row[level].EndsWith(unit, StringComparison.OrdinalIgnoreCase)
            ? row.Read(level, cell => Numbers.ParseQuantity(cell, unit))
            : row.Number(level);
        return [.. table.Rows.Select(row => new FrequencyPoint(Hertz(row), Db(row)))];
    }

    private static double HertzWithUnit(string cell) => cell.EndsWith("Hz", StringComparison.OrdinalIgnoreCase)
        ? Numbers.ParseQuantity(cell, "Hz")
        : throw new InputException($"'{cell}' has no unit; name the column like 'frequency (MHz)'");

    private void Check(RigValue value, double min, double max, string unit)
    {
        if (_points.Length == 0 || _points[0].Hertz < 0)
        {
            throw value.Error($"'{_key}' needs at least one frequency, and none below 0 Hz");
        }

        if (_points.CountBy(point => point.Hertz).FirstOrDefault(same => same.Value > 1) is { Value: > 1 } twice)
        {
            throw value.Error($"'{_key}' has two values at {twice.Key / 1e6} MHz");
        }

        if (Array.Find(_points, point => !(point.Db >= min && point.Db <= max)) is { } wrong)
        {
            throw value.Error($"'{_key}' must be from {min} to {max} {unit}, and is {wrong.Db:G4} at {wrong.Hertz / 1e6} MHz");
        }
    }

    [GeneratedRegex(@"\.(s\d+p|csv|tsv|txt)$", RegexOptions.IgnoreCase)]
    private static partial Regex FileName();

    [GeneratedRegex("freq|hz", RegexOptions.IgnoreCase)]
    private static partial Regex FrequencyHeading();

    [GeneratedRegex("loss|atten|scale|db", RegexOptions.IgnoreCase)]
    private static partial Regex ValueHeading();

    [GeneratedRegex("[kmg]?hz", RegexOptions.IgnoreCase)]
    private static partial Regex FrequencyUnit();
}
