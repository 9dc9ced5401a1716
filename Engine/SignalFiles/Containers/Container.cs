namespace TestBench.Engine.SignalFiles.Containers;

/// <summary>A kind of file with a header of its own.</summary>
/// <param name="Name">As <c>--format</c> gives it.</param>
internal sealed record Container(
    string Name, string[] Extensions, Func<FileSource, bool> Recognises, Func<FileSource, CaptureOptions, CapturedSignal> Open)
{
    private static readonly Container[] All =
    [
        new("wav", [".wav", ".rf64"], WavReader.Recognises, WavReader.Open),
        new("sigmf", [".sigmf", SigMfReader.MetaExtension, SigMfReader.DataExtension], SigMfReader.Recognises, SigMfReader.Open),
        new("iq.tar", [".tar"], IqTarReader.Recognises, IqTarReader.Open),
        new("wv", [".wv"], WvReader.Recognises, WvReader.Open),
        new("mat", [".mat"], MatFile.Recognises, MatReader.Open),
        new("npy", [".npy"], NpyReader.Recognises, NpyReader.Open),
        new("sdriq", [".sdriq"], SdriqReader.Recognises, SdriqReader.Open),
        new("flac", [".flac"], FlacReader.Recognises, FlacReader.Open),
        new("ogg", [".ogg", ".oga"], OggReader.Recognises, OggReader.Open),
    ];

    public static Container? Named(string name) => Array.Find(All, container => container.Name == name);

    public static Container? OfExtension(string extension) => Array.Find(All, each => each.Extensions.Contains(extension));

    public static Container? OfHeader(FileSource source) => Array.Find(All, container => container.Recognises(source));
}
