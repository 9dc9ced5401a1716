namespace TestBench.Drivers.Transports;

/// <summary>Opens one serial port, again and again. A USB port goes away while its device resets, and is waited for.</summary>
internal sealed class SerialOpener(SerialLine line, TimeSpan timeout)
{
    private static readonly TimeSpan LongestAbsence = TimeSpan.FromSeconds(5);

    private bool _hasBeenOpen;

    public IByteChannel Open(CancellationToken cancel)
    {
        var absence = new Deadline(timeout < LongestAbsence ? timeout : LongestAbsence);
        while (true)
        {
            try
            {
                var channel = new SerialChannel(line with { Port = Locate() }, timeout);
                _hasBeenOpen = true;
                return channel;
            }
            catch (BenchException e) when (_hasBeenOpen)
            {
                // Any failure may pass: a port that has just come back is not ours to use until udev has seen to it.
                if (absence.Passed)
                {
                    throw new BenchException(e.Message, e) { TimedOut = true };
                }

                Deadline.Sleep(absence.NextWait, cancel);
            }
        }
    }

    private string Locate()
    {
        if (!UsbIdentity.IsMeant(line.Port))
        {
            return line.Port;
        }

        var identity = UsbIdentity.Parse(line.Port);
        return identity.Find(UsbIdentity.SerialPorts) ?? throw identity.Missing(UsbIdentity.SerialPorts);
    }
}
