namespace TestBench.Drivers.Instruments.Pins;

/// <summary>An open GPIO controller. Disposing of it releases its lines. A refusal is an <see cref="IOException"/>.</summary>
internal interface IGpioController : IDisposable
{
    /// <summary>The controller, for the record.</summary>
    string Identity { get; }

    /// <summary>Makes a line an output and gives it its level in one step, so that it never shows the other level.</summary>
    void Claim(int offset, bool level);

    void Write(int offset, bool level);

    void ClaimInput(int offset);

    bool Read(int offset);
}
