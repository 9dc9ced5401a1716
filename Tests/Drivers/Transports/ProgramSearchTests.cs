using TestBench.Drivers;
using TestBench.Drivers.Transports;
using TestBench.Tests.Support;

namespace TestBench.Tests.Drivers.Transports;

/// <summary>The rules of Windows, on any system.</summary>
internal sealed class ProgramSearchTests
{
    [TestCase("model", "model.cmd", "model")]
    [TestCase("model", "model.exe", "model.bat")]
    [TestCase("./model", "model.bat", "model.cmd")]
    [TestCase("model.cmd", "model.cmd", "model.exe")]
    public void A_program_is_found_without_its_extension(string program, string found, string rival)
    {
        using var scratch = new ScratchFolder();
        scratch.Write(rival, "");
        string file = scratch.Write(found, "");

        var search = new ProgramSearch([scratch.Root], ProgramSearch.WindowsExtensions);

        Assert.That(search.Find(program, scratch.Root), Is.EqualTo(file));
    }

    [Test]
    public void A_batch_file_gets_no_argument_that_cmd_would_change([Values("{\"M\":8}", "a&b", "%PATH%")] string argument)
    {
        var windows = new ProgramSearch([], ProgramSearch.WindowsExtensions);

        Assert.That(() => windows.CheckArguments("model.BAT", [argument]), Throws.TypeOf<BenchException>());
        Assert.That(() => windows.CheckArguments("model.bat", [@"C:\My files\in.bits", "+M=8"]), Throws.Nothing);
        Assert.That(() => windows.CheckArguments("model.exe", [argument]), Throws.Nothing);
        Assert.That(() => new ProgramSearch([], []).CheckArguments("model.cmd", [argument]), Throws.Nothing);
    }
}
