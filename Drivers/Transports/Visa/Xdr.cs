using System.Buffers.Binary;

namespace TestBench.Drivers.Transports.Visa;

/// <summary>One record of ONC RPC on TCP (RFC 5531), read field by field. All fields are big-endian words of 32 bits.</summary>
internal sealed class Xdr(byte[] record)
{
    private const int WordBytes = 4;
    private const int LastFragment = int.MinValue;
    private const int LargestRecordBytes = 16 << 20;

    private int _position;

    public static byte[] Words(params ReadOnlySpan<int> values)
    {
        byte[] bytes = new byte[WordBytes * values.Length];
        for (int i = 0; i < values.Length; i++)
        {
            BinaryPrimitives.WriteInt32BigEndian(bytes.AsSpan(WordBytes * i), values[i]);
        }

        return bytes;
    }

    /// <summary>A length, the bytes, and zeros up to a whole word.</summary>
    public static byte[] Opaque(ReadOnlySpan<byte> data) => [.. Words(data.Length), .. data, .. new byte[Padding(data.Length)]];

    public static void Send(IByteChannel channel, byte[] record) =>
        channel.Write([.. Words(LastFragment | record.Length), .. record]);

    /// <summary>Null if the channel falls silent before the record is whole.</summary>
    public static Xdr? Receive(IByteChannel channel, TimeSpan patience, CancellationToken cancel)
    {
        List<byte> record = [];
        byte[] mark = new byte[WordBytes];
        while (channel.Fill(mark, patience, cancel))
        {
            int word = BinaryPrimitives.ReadInt32BigEndian(mark);
            int length = word & ~LastFragment;
            bool isLast = word < 0;
            if (length > LargestRecordBytes - record.Count || (length == 0 && !isLast))
            {
                throw Malformed();
            }

            byte[] fragment = new byte[length];
            if (!channel.Fill(fragment, patience, cancel))
            {
                break;
            }

            record.AddRange(fragment);
            if (isLast)
            {
                return new Xdr([.. record]);
            }
        }

        return null;
    }

    public static BenchException Malformed() => new("what comes back is not VXI-11; for a raw socket, write host:port");

    public int Word() => BinaryPrimitives.ReadInt32BigEndian(Take(WordBytes));

    public void Skip(int words) => Take(WordBytes * words);

    public byte[] Bytes()
    {
        byte[] data = Take(Word()).ToArray();
        Take(Padding(data.Length));
        return data;
    }

    private static int Padding(int length) => -length & (WordBytes - 1);

    private ReadOnlySpan<byte> Take(int count)
    {
        if (count < 0 || count > record.Length - _position)
        {
            throw Malformed();
        }

        _position += count;
        return record.AsSpan(_position - count, count);
    }
}
