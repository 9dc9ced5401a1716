namespace TestBench.Engine.SignalFiles;

/// <summary>Writes a <c>.bits</c> file of any length, a line for each burst. With no bits, the file is left untouched.</summary>
internal sealed class BitLines(string path) : IDisposable
{
    private Stream? _file;

    public void Write(byte[] bits, bool continues)
    {
        if (_file is not null && !continues)
        {
            _file.WriteByte((byte)'\n');
        }

        _file ??= OutputFile.Create(path);
        _file.Write(Array.ConvertAll(bits, bit => (byte)('0' + bit)));
    }

    public void Dispose()
    {
        _file?.WriteByte((byte)'\n');
        _file?.Dispose();
    }
}
