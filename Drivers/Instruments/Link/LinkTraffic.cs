namespace TestBench.Drivers.Instruments.Link;

/// <summary>What one call puts on the line, for a device that takes all its input before it answers.</summary>
/// <param name="Bytes">In both directions.</param>
/// <param name="AwaitedBytes">Those that do not cross while others go the other way.</param>
/// <param name="Turns">How often the host waits for the line to turn round.</param>
internal sealed record LinkTraffic(long Bytes, long AwaitedBytes, double Turns)
{
    // Type, sequence number and CRC, two zeros and the first code of COBS.
    private const int FrameBytes = LinkFrame.OverheadBytes + 3;
    private const int DataFrameBytes = FrameBytes + LinkFrame.DataHeaderBytes;

    public static LinkTraffic Of(LinkProfile device, LinkRequest request, int outputBytes)
    {
        long Frames(int bytes, int bytesEach) => Math.Max(1, (bytes + (long)bytesEach - 1) / bytesEach);

        // The reply to the last input holds the first output. The rest of a window is on its way when the call ends.
        long inputFrames = Frames(request.Input.Length, LinkTransfer.FullChunkBytes(device.MaxPayloadBytes));
        long outputFrames = Frames(outputBytes, device.MaxPayloadBytes - LinkFrame.DataHeaderBytes);
        long exchanges = inputFrames + outputFrames - 1 + device.Window - 1;

        long contentBytes = request.Begin.Length + (2L * FrameBytes) + request.Input.Length + outputBytes;
        long bytes = contentBytes + (2 * exchanges * DataFrameBytes);
        return device.Window == 1
            ? new LinkTraffic(bytes, bytes, Turns: 1 + exchanges)
            : new LinkTraffic(bytes, contentBytes + ((exchanges + 1) * DataFrameBytes), 1 + ((double)exchanges / device.Window));
    }

    public double SecondsAt(LineSpeed line) => (AwaitedBytes / line.BytesPerSecond) + (Turns * line.TurnSeconds);
}
