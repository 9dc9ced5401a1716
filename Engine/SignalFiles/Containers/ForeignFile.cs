using System.Text;

namespace TestBench.Engine.SignalFiles.Containers;

/// <summary>A kind of file that labs have and we do not read. It is named, so that nobody takes it for bare samples.</summary>
/// <param name="Marks">Any of these stands at <paramref name="Offset"/>, one letter a byte.</param>
internal sealed record ForeignFile(string Kind, string Advice, int Offset, params string[] Marks)
{
    private const string Unpack = "unpack it first";
    private const string Convert = "convert it to WAV or FLAC";
    private const string Export = "export it as CSV";

    private static readonly string[] NativeEndings = [".wfm", ".wfm.bin", ".trc", ".isf"];

    private static readonly ForeignFile[] All =
    [
        new("compressed", Unpack, 0, "\u001F\u008B\u0008", "\u00FD7zXZ", "BZh91AY", "(\u00B5/\u00FD", "7z\u00BC\u00AF"),
        new("a zip archive (as .npz and .xlsx are)", "unpack it, or export it as CSV", 0, "PK\u0003\u0004"),
        new("a MATLAB 7.3 file", "save it with -v7", 0, "MATLAB 7.3"),
        new("an HDF5 file", "export it as CSV, .npy or MATLAB 5", 0, "\u0089HDF"),
        new("an MP3 file, or has an ID3 tag in front", Convert, 0, "ID3\u0002", "ID3\u0003", "ID3\u0004"),
        new("an MP4 file", Convert, 4, "ftyp"),
        new("an AIFF, AU, CAF, RIFX, Wave64 or WavPack file", Convert, 0, "FORM", ".snd", "caff", "RIFX", "riff", "wvpk"),
        new("a Tektronix .wfm file", Export, 2, ":WFM#"),
        new("a Tektronix .isf file", Export, 0, ":WFMP", ":WFMO"),
        new("a Keysight oscilloscope's .bin file", Export, 0, "AG01", "AG03", "AG10"),
        new("a Rigol oscilloscope's binary file", Export, 0, "RG01", "RG03", "\u00A5\u00A5\0\0", "\u00A5\u00A58\0"),
        new("a LeCroy .trc file", Export, 11, "WAVEDESC"),
        new("a LabVIEW TDMS file", Export, 0, "TDSm"),
        new("a MIDAS BLUE file", "convert it to SigMF", 0, "BLUE"),
        new("a compressed SatDump file", "convert it to cs16 or cf32", 0, "ZIQ_"),
        new("an XML file", "give the file that holds the samples", 0, "<?xml"),
        new("a picture or a document", "save the samples instead", 0, "\u0089PNG", "%PDF-", "\u00FF\u00D8\u00FF\u00E0"),
    ];

    public static ForeignFile? Recognise(FileSource source)
    {
        string start = Encoding.Latin1.GetString(source.Read(0, 32)).PadRight(32);
        var marked = Array.Find(All, file => file.Marks.Any(mark => start.AsSpan(file.Offset).StartsWith(mark)));

        // Each family of oscilloscopes has a form of its own, and some have no mark.
        bool isNative = NativeEndings.Any(ending => source.Name.EndsWith(ending, StringComparison.OrdinalIgnoreCase));
        return marked ?? (isNative ? new ForeignFile("an oscilloscope's own file", Export, 0) : null);
    }
}
