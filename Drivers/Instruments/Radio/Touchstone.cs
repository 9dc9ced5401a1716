using TestBench.Engine;
using TestBench.Engine.Dsp;
using TestBench.Engine.Text;

namespace TestBench.Drivers.Instruments.Radio;

/// <summary>Reads the insertion loss, −20·log |S21|, from a two-port Touchstone file of version 1 or 2.</summary>
internal sealed class Touchstone
{
    // The frequency, and four parameters of two numbers each.
    private const int NumbersInRow = 9;
    private const int NumbersInNoiseRow = 5;

    // A short cable measures a little above unity, by the noise of the analyzer.
    private const double MostGainOfNoiseDb = 0.1;

    private readonly List<FrequencyPoint> _points = [];
    private readonly List<double> _row = [];
    private double _hertzPerUnit = 1e9;
    private string? _format;
    private int _placeOfS21 = 3;
    private bool _isOver;

    public static FrequencyPoint[] ReadLoss(string path)
    {
        if (!path.EndsWith(".s2p", StringComparison.OrdinalIgnoreCase))
        {
            throw new InputException($"{path}: the loss of a path is read from a two-port file, .s2p");
        }

        var file = new Touchstone();
        string[] lines = TextFile.Read(path, InputLimits.GoldenVectorBytes).Split('\n');
        for (int index = 0; index < lines.Length && !file._isOver; index++)
        {
            string line = lines[index].Split('!')[0].Trim();
            file._isOver = !CsvTable.At(path, index + 1, () => file.Take(line));
        }

        if (file._row.Count > 0 || file._points.Count == 0)
        {
            throw new InputException($"{path}: it has no data, or ends in the middle of a frequency's {NumbersInRow} numbers");
        }

        return [.. file._points];
    }

    /// <param name="unit">In capitals.</param>
    public static double HertzIn(string unit) => unit switch { "GHZ" => 1e9, "MHZ" => 1e6, "KHZ" => 1e3, _ => 1 };

    // False once the S-parameters are over.
    private bool Take(string line)
    {
        string[] words = line.ToUpperInvariant().TrimStart('#').Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries);
        switch (line)
        {
            case "":
                return true;
            case ['#', ..]:
                ReadOptions(_format is null ? words : []);
                return true;
            case ['[', ..]:
                return ReadKeyword(string.Join(' ', words));
            default:
                return ReadNumbers(Array.ConvertAll(words, Numbers.Parse));
        }
    }

    private void ReadOptions(string[] words)
    {
        _format ??= "MA";
        for (int index = 0; index < words.Length; index++)
        {
            switch (words[index])
            {
                case "HZ" or "KHZ" or "MHZ" or "GHZ":
                    _hertzPerUnit = HertzIn(words[index]);
                    break;
                case "DB" or "MA" or "RI":
                    _format = words[index];
                    break;
                case "R":
                    index++;
                    break;
                case not "S":
                    throw new InputException($"'{words[index]}' is no option of a file of S-parameters");
            }
        }
    }

    private bool ReadKeyword(string line)
    {
        if (line is "[MATRIX FORMAT] LOWER" or "[MATRIX FORMAT] UPPER")
        {
            throw new InputException("half a matrix is not read; save the full one");
        }

        _placeOfS21 = line == "[TWO-PORT DATA ORDER] 12_21" ? 5 : _placeOfS21;
        return line is not ("[END]" or "[NOISE DATA]");
    }

    private bool ReadNumbers(double[] numbers)
    {
        if (_format is null)
        {
            throw new InputException("the data begin before a line such as '# MHz S DB R 50' has said what they are");
        }

        bool goesBack = _row.Count == 0 && _points.Count > 0 && numbers[0] * _hertzPerUnit <= _points[^1].Hertz;
        if (goesBack && numbers.Length == NumbersInNoiseRow)
        {
            return false;
        }

        _row.AddRange(numbers);
        if (_row.Count > NumbersInRow)
        {
            throw new InputException($"a frequency of a two-port has {NumbersInRow} numbers, and this one has more or fewer");
        }

        if (_row.Count == NumbersInRow)
        {
            _points.Add(new FrequencyPoint(_row[0] * _hertzPerUnit, LossDb(_row[_placeOfS21], _row[_placeOfS21 + 1])));
            _row.Clear();
        }

        return true;
    }

    private double LossDb(double first, double second)
    {
        double gainDb = _format switch
        {
            "DB" => first,
            "MA" => Decibels.FromAmplitude(first),
            _ => Decibels.FromAmplitude(double.Hypot(first, second)),
        };
        return gainDb is >= 0 and <= MostGainOfNoiseDb ? 0 : -gainDb;
    }
}
