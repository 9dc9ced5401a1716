using TestBench.Reports.Plots;

namespace TestBench.Station;

/// <summary>The few results of a run that fit a screen: the first problems, the latest measurements, and some plots.</summary>
internal sealed class LiveResults
{
    private const int MostProblems = 6, MostLatest = 12, MostPlots = 2;

    private readonly string _name = Guid.NewGuid().ToString("N");
    private readonly List<ResultLine> _problems = [];
    private readonly List<ResultLine> _latest = [];
    private readonly List<ScenarioRecord> _plotted = [];
    private int _problemCount;
    private int _plotChanges;

    public bool Simulated { get; private set; }

    public void Add(ScenarioRecord scenario)
    {
        Simulated |= scenario.Routes.Any(route => route.Simulated);
        foreach (var line in ResultLine.Of(scenario))
        {
            _latest.Insert(0, line);
            if (line.Verdict is not (Verdict.Pass or Verdict.NotTested))
            {
                _problems.Insert(_problems.Count(earlier => earlier.Verdict <= line.Verdict), line);
                _problemCount++;
            }
        }

        Trim(_latest, MostLatest);
        Trim(_problems, MostProblems);
        AddPlots(scenario);
    }

    public UnitView AddTo(UnitView view) => view with
    {
        Problems = [.. _problems],
        MoreProblems = _problemCount - _problems.Count,
        Latest = [.. _latest],
        Plots = [.. Plots().Select((_, index) => $"api/plot/{KeyOf(index)}")],
    };

    public Plot? Plot(string key) => Plots().Where((_, index) => KeyOf(index) == key).FirstOrDefault();

    private static void Trim(List<ResultLine> lines, int most) =>
        lines.RemoveRange(Math.Min(most, lines.Count), Math.Max(0, lines.Count - most));

    // The rows of an outline add to one curve. The plots of the first failure stay.
    private void AddPlots(ScenarioRecord scenario)
    {
        bool isSameOutline = _plotted.Count > 0 && _plotted[0].Name == scenario.Name;
        if (scenario.Plots.Count == 0 || (!isSameOutline && _plotted.Exists(shown => shown.Verdict == Verdict.Fail)))
        {
            return;
        }

        if (!isSameOutline)
        {
            _plotted.Clear();
        }

        _plotted.Add(scenario);
        _plotChanges++;
    }

    private IEnumerable<Plot> Plots() =>
        PlotMerger.Merge(_plotted.OrderBy(shown => shown.Verdict).SelectMany(shown => shown.Plots)).Take(MostPlots);

    private string KeyOf(int index) => $"{_name}-{_plotChanges}-{index}";
}
