using TestBench.Reports;
using TestBench.Reports.Folder;

namespace TestBench.Tests.Reports.Folder;

internal sealed class JournalTests
{
    [Test]
    public void A_line_that_does_not_fit_leaves_the_journal_as_it_was()
    {
        using var disk = new SmallDisk();
        using var journal = new Journal(disk);
        journal.Append(new JournalLine { Format = 1 });
        Assert.Throws<IOException>(() => journal.Append(new JournalLine { Header = SampleRun.Header(1) }));
        Assert.That(disk.ToArray(), Is.EqualTo("{\"format\":1}\n"u8.ToArray()));
    }

    [Test]
    [Platform("Linux")]
    public void A_full_disk_is_called_one() => Assert.That(
        () => ReportException.Guard("cannot write", () => File.WriteAllText("/dev/full", "x")),
        Throws.TypeOf<ReportException>().With.Message.EqualTo("cannot write: the disk is full"));

    private sealed class SmallDisk : MemoryStream
    {
        public override void Write(byte[] buffer, int offset, int count)
        {
            int room = 40 - (int)Position;
            base.Write(buffer, offset, Math.Min(count, room));
            if (count > room)
            {
                throw new IOException("No space left on device");
            }
        }
    }
}
