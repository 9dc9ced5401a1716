namespace TestBench.Drivers.Transports.Visa;

/// <summary>A raw socket or a serial port, where only the line feed ends a message.</summary>
internal sealed class StreamLine(IByteChannel channel, TimeSpan timeout) : IMessageLine
{
    public bool HasHungUp => channel.HasHungUp;

    public void Send(byte[] message, CancellationToken cancel) => Messages.Write(channel, message, cancel);

    public byte[] Receive(TimeSpan patience, CancellationToken cancel) => Messages.Read(channel, new Deadline(patience), cancel);

    public void DropInput(TimeSpan quiet, CancellationToken cancel) => channel.Drain(quiet, timeout, cancel);

    public void Dispose() => channel.Dispose();
}
