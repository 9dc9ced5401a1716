namespace TestBench.Reports.Record;

internal enum SeriesStyle
{
    /// <summary>A measured curve. NaN breaks it, as between the traces of an eye diagram.</summary>
    Line,

    /// <summary>A cloud of small dots, such as received symbols.</summary>
    Dots,

    /// <summary>
    /// A few measured points, with error bars where <see cref="Series.Low"/> and <see cref="Series.High"/> are given.
    /// </summary>
    Markers,

    /// <summary>Theory or the reference, dashed.</summary>
    Theory,

    /// <summary>Ideal points, such as those of a constellation.</summary>
    Targets,

    /// <summary>A mask or limit line.</summary>
    LimitLine,

    /// <summary>Limits that apply at single points.</summary>
    LimitPoints,
}

internal sealed record Series(string Name, SeriesStyle Style, float[] X, float[] Y, float[]? Low = null, float[]? High = null);

/// <summary>
/// A plot as data, so that every output draws it in its own way. Plots of one title in the scenarios of one requirement
/// are drawn as one: each example row of an error-rate outline adds its point to a common curve.
/// </summary>
internal sealed record Plot(string Title, string XLabel, string YLabel, IReadOnlyList<Series> Series)
{
    public bool LogY { get; init; }

    /// <summary>Both axes have one scale, as in a constellation.</summary>
    public bool EqualAxes { get; init; }

    /// <summary>The x axis counts things, such as runs, and is marked at whole numbers only.</summary>
    public bool WholeX { get; init; }
}
