using TestBench.Engine.Dsp;

namespace TestBench.Tests.Engine.Dsp;

// ASP.NET Core has a namespace of this name.
using Windows = TestBench.Engine.Dsp.Windows;

internal sealed class WindowsTests
{
    [Test]
    public void Windows_have_their_textbook_values()
    {
        Assert.That(Windows.Hann(5), Is.EqualTo(new[] { 0, 0.5, 1, 0.5, 0 }).Within(1e-6));
        Assert.That(Windows.PeriodicHann(4), Is.EqualTo(new[] { 0, 0.5, 1, 0.5 }).Within(1e-6));
        Assert.That(Windows.Hamming(5), Is.EqualTo(new[] { 0.08, 0.54, 1, 0.54, 0.08 }).Within(1e-6));
        Assert.That(Windows.Blackman(5), Is.EqualTo(new[] { 0, 0.34, 1, 0.34, 0 }).Within(1e-6));
        Assert.That(Windows.Kaiser(3, 5), Is.EqualTo(new[] { 1 / 27.239872, 1, 1 / 27.239872 }).Within(1e-6)); // I0(5)
    }
}
