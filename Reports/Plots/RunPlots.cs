using System.Collections.Concurrent;
using TestBench.Reports.Record;

namespace TestBench.Reports.Plots;

internal sealed record DrawnPlot(string Title, string Svg);

/// <summary>The plots of each requirement as SVG, drawn once for all the outputs that show them.</summary>
internal sealed class RunPlots
{
    private readonly ConcurrentDictionary<(string Suite, string Id), List<DrawnPlot>> _drawn = [];

    public IReadOnlyList<DrawnPlot> Of(RequirementResult requirement) => _drawn.GetOrAdd(
        (requirement.Suite, requirement.Id),
        _ => [.. PlotMerger.Of(requirement).Select(plot => new DrawnPlot(plot.Title, SvgCanvas.Render(plot)))]);
}
