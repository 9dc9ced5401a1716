using System.Buffers.Binary;

namespace TestBench.Drivers.Transports.Visa;

internal enum HiSlipType : byte
{
    Initialize = 0,
    InitializeResponse = 1,
    FatalError = 2,
    Error = 3,
    Data = 6,
    DataEnd = 7,
    Interrupted = 13,
    AsyncMaximumMessageSize = 15,
    AsyncMaximumMessageSizeResponse = 16,
    AsyncInitialize = 17,
    AsyncInitializeResponse = 18,
}

/// <summary>A message of IVI-6.1: "HS", type, control code, a parameter of 32 bits, a length of 64, and the payload.</summary>
internal sealed record HiSlipMessage(HiSlipType Type, byte Control, uint Parameter, byte[] Payload)
{
    public const int HeaderBytes = 16;

    public static byte[] Size(ulong bytes)
    {
        byte[] payload = new byte[sizeof(ulong)];
        BinaryPrimitives.WriteUInt64BigEndian(payload, bytes);
        return payload;
    }

    /// <summary>Null if the channel falls silent before the message is whole.</summary>
    public static HiSlipMessage? Receive(IByteChannel channel, TimeSpan patience, CancellationToken cancel)
    {
        byte[] header = new byte[HeaderBytes];
        if (!channel.Fill(header, patience, cancel))
        {
            return null;
        }

        ulong length = BinaryPrimitives.ReadUInt64BigEndian(header.AsSpan(8));
        if (!header.AsSpan().StartsWith("HS"u8) || length > Messages.LargestBytes)
        {
            throw new BenchException("what comes back is not HiSLIP; check the port");
        }

        byte[] payload = new byte[length];
        uint parameter = BinaryPrimitives.ReadUInt32BigEndian(header.AsSpan(4));
        return channel.Fill(payload, patience, cancel) ? new((HiSlipType)header[2], header[3], parameter, payload) : null;
    }

    public void Send(IByteChannel channel) => channel.Write(
        [.. "HS"u8, (byte)Type, Control, .. Xdr.Words((int)Parameter), .. Size((ulong)Payload.Length), .. Payload]);
}
