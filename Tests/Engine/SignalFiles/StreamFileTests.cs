using System.Text;
using System.Text.Json.Nodes;
using TestBench.Engine;
using TestBench.Engine.Functions;
using TestBench.Engine.SignalFiles;
using TestBench.Tests.Support;

namespace TestBench.Tests.Engine.SignalFiles;

internal sealed class StreamFileTests
{
    private static readonly (DataStream Stream, byte[] Content)[] FirstForms =
    [
        (new BitStream([1, 0, 1]), "101\n"u8.ToArray()),
        (new SymbolStream([7, -3]), "7\n-3\n"u8.ToArray()),
        (new ByteStream([0, 255]), [0, 255]),
        (new RealStream([1]), [0, 0, 0x80, 0x3F]),
        (new IqStream([new(1, -2)]), [0, 0, 0x80, 0x3F, 0, 0, 0, 0xC0]),
        (new MessageStream(JsonNode.Parse("{\"a\":1}")), "{\"a\":1}\n"u8.ToArray()),
    ];

    [Test]
    public void Each_kind_is_written_in_its_first_form_and_read_back([Range(0, 5)] int form)
    {
        using var folder = new ScratchFolder();
        var (stream, content) = FirstForms[form];
        string path = folder.PathOf("x" + StreamFile.Extension(stream.Kind));
        StreamFile.Write(path, stream);
        Assert.That(File.ReadAllBytes(path), Is.EqualTo(content));
        Assert.That(StreamFile.KindOf(path), Is.EqualTo(stream.Kind));
        Assert.That(StreamFile.Encode(StreamFile.Read(path, stream.Kind)), Is.EqualTo(content));
    }

    [Test]
    public void Bits_may_be_grouped_commented_and_saved_as_utf16()
    {
        byte[] content = [0xFF, 0xFE, .. Encoding.Unicode.GetBytes("# sync 1\r\n10 01,\r\n1")];
        Assert.That(((BitStream)StreamFile.Decode(content, StreamKind.Bits, "x")).Bits, Is.EqualTo(new[] { 1, 0, 0, 1, 1 }));
    }

    [TestCase("01\n02", StreamKind.Bits, "x", "x:2: '2' is not a bit")]
    [TestCase("1\n2.5", StreamKind.Symbols, "x", "x:2: '2.5' is not a whole number")]
    [TestCase("3,0", StreamKind.Symbols, "x", "one integer a line")]
    [TestCase("12345", StreamKind.Iq, "x", "5 bytes")]
    [TestCase("{\n\"a\":}", StreamKind.Message, "x", "x:2: not valid JSON")]
    [TestCase("0101", StreamKind.Real, "x.bits", "holds bits")]
    public void Bad_content_is_refused_with_its_place(string text, StreamKind kind, string name, string message) =>
        Assert.That(
            () => StreamFile.Decode(Encoding.UTF8.GetBytes(text), kind, name),
            Throws.TypeOf<InputException>().With.Message.Contains(message));
}
