namespace TestBench.Runner.Limits;

/// <summary>A unit as it stands in a step. One that is not known here is a mere label, and equals only itself.</summary>
/// <param name="Dimension">What it measures. Only units of one dimension can be converted.</param>
/// <param name="Scale">One of this unit, or for a level its 0 dB, in the base unit of the dimension.</param>
/// <param name="DbPerDecade">10 or 20 for a level such as dBm; 0 for a linear unit.</param>
internal sealed record Unit(string Symbol, string Dimension, double Scale = 1, int DbPerDecade = 0)
{
    private const string Ratio = "a plain ratio";
    private const string Power = "a power";
    private const string Voltage = "a voltage";
    private const string RatioInDecibels = "a ratio in dB";

    private static readonly Unit[] Known =
    [
        .. Prefixed("Hz", "a frequency", "kMG"), .. Prefixed("s", "a time", "pnµm"), .. Prefixed("V", Voltage, "nµmk"),
        .. Prefixed("A", "a current", "pnµm"), .. Prefixed("W", Power, "pnµmk"), .. Prefixed("Ω", "a resistance", "mkM"),
        .. Prefixed("Bd", "a symbol rate", "kM"), .. Prefixed("bit/s", "a bit rate", "kMG"), .. Prefixed("m", "a length", "µmk"),
        new("min", "a time", 60),
        new("dBm", Power, 1e-3, 10), new("dBW", Power, 1, 10), new("dBV", Voltage, 1, 20), new("dBµV", Voltage, 1e-6, 20),
        new("dB", RatioInDecibels), new("dBc", RatioInDecibels),
        new("dBm0", "a level in dBm0"), new("dBFS", "a level in dBFS"),
        new("%", Ratio, 1e-2), new("ppm", Ratio, 1e-6), new("ppb", Ratio, 1e-9),
        new("°", "an angle"), new("degrees", "an angle"), new("deg", "an angle"), new("rad", "an angle", 180 / Math.PI),
    ];

    /// <summary>That of a bare number.</summary>
    public static Unit None { get; } = new("", Ratio);

    public bool IsDecibels => Symbol.StartsWith("dB", StringComparison.Ordinal);

    public bool IsRatioInDecibels => Dimension == RatioInDecibels;

    /// <summary>How many dB a tenfold value is; null where the dimension does not say.</summary>
    public int? DbPerDecadeOfValue => Dimension switch { Power => 10, Voltage => 20, _ => null };

    public static bool IsKnown(string symbol) => Array.Exists(Known, unit => unit.Symbol == symbol);

    /// <summary>True for mV or kHz; false for V, dBm, % and any label.</summary>
    public static bool HasPrefix(string symbol) =>
        symbol is ['p' or 'n' or 'u' or 'µ' or 'μ' or 'm' or 'k' or 'M', ..] && IsKnown(symbol[1..]);

    /// <summary>Forgives the letter case, except where it tells milli from mega.</summary>
    public static Unit Parse(string symbol)
    {
        if (symbol.Length == 0)
        {
            return None;
        }

        string spelt = symbol.Replace('μ', 'µ').Replace('u', 'µ').Replace('\u2126', 'Ω');
        var unit = Array.Find(Known, known => known.Symbol == spelt)
            ?? Array.Find(Known, known => known.Symbol.Equals(spelt, StringComparison.OrdinalIgnoreCase));
        if (unit is null)
        {
            return new Unit(symbol, $"'{symbol}'");
        }

        if ((unit.Symbol[0] is 'm' or 'M') && unit.Symbol[0] != spelt[0])
        {
            throw new InputException($"'{symbol}' can be read in two ways, since m is milli and M is mega; write {unit.Symbol}");
        }

        return unit;
    }

    /// <summary>A value of this unit in another.</summary>
    public double Convert(double value, Unit target)
    {
        if (target.Symbol == Symbol)
        {
            return value;
        }

        if (target.Dimension != Dimension)
        {
            throw new InputException($"{this} cannot be converted to {target}: it is {Dimension}, and not {target.Dimension}");
        }

        double inBaseUnit = Scale * (DbPerDecade == 0 ? value : Math.Pow(10, value / DbPerDecade));
        double ratio = inBaseUnit / target.Scale;
        double converted = target.DbPerDecade == 0 ? ratio : target.DbPerDecade * Math.Log10(ratio);
        if (!double.IsFinite(converted))
        {
            throw new InputException($"{value} {this} has no value in {target}");
        }

        return WithoutRoundingNoise(converted);
    }

    /// <summary>So that 1100 mV is 1.1 V exactly, and a value at the very limit conforms.</summary>
    public static double WithoutRoundingNoise(double value) =>
        double.Parse(value.ToString("E13", provider: null), provider: null);

    public override string ToString() => Symbol.Length == 0 ? "a bare number" : Symbol;

    private static IEnumerable<Unit> Prefixed(string symbol, string dimension, string prefixes) =>
        prefixes.Select(prefix => new Unit($"{prefix}{symbol}", dimension, ScaleOf(prefix))).Append(new Unit(symbol, dimension));

    private static double ScaleOf(char prefix) => prefix switch
    {
        'p' => 1e-12,
        'n' => 1e-9,
        'µ' => 1e-6,
        'm' => 1e-3,
        'k' => 1e3,
        'M' => 1e6,
        _ => 1e9,
    };
}
