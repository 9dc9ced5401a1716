namespace TestBench.Runner.Plots;

/// <param name="Kind">Slots of one kind share a colour.</param>
internal sealed record PlannedSlot(string Kind, double CentreKhz, double WidthKhz, double Height);

/// <summary>A channel plan: each channel is a box as wide as its slot.</summary>
internal static class ChannelPlanPlot
{
    public static Plot Of(string title, string heightAxis, IEnumerable<PlannedSlot> slots)
    {
        var series =
            from kind in slots.GroupBy(slot => slot.Kind)
            select new Series(kind.Key, SeriesStyle.Line, [.. kind.SelectMany(CornersKhz)], [.. kind.SelectMany(CornerHeights)]);
        return new Plot(title, "Frequency (kHz)", heightAxis, [.. series]);
    }

    // The NaN lifts the pen between two boxes.
    private static float[] CornersKhz(PlannedSlot slot)
    {
        float left = (float)(slot.CentreKhz - (slot.WidthKhz / 2));
        float right = (float)(slot.CentreKhz + (slot.WidthKhz / 2));
        return [left, left, right, right, float.NaN];
    }

    private static float[] CornerHeights(PlannedSlot slot) => [0, (float)slot.Height, (float)slot.Height, 0, float.NaN];
}
