using System.Runtime.InteropServices;
using TestBench.Drivers;
using TestBench.Engine.Systems.VoiceFaxRelay;

namespace TestBench.StepDefinitions.Suites.VoiceFaxRelay;

/// <summary>The fax modems of libspandsp, as an outside judge. Without the library, the scenario is <c>not-tested</c>.</summary>
internal static class Spandsp
{
    private const int EndOfData = -7;
    private const int Synchronous = 1;
    private const int Block = 160;

    // fsk_spec_t is a pointer and five ints. V.21 channel 2 is the second preset.
    private static readonly int FskSpecBytes = nint.Size == 8 ? 32 : 24;
    private static readonly Lazy<nint> Library = new(
        () => NativeLibrary.TryLoad("libspandsp.so.2", out nint handle) ? handle : 0);

    private delegate int GetBit(nint user);

    private delegate void PutBit(nint user, int bit);

    private delegate nint QamTxInit(nint state, int bitRate, int echoProtection, GetBit source, nint user);

    private delegate nint QamRxInit(nint state, int bitRate, PutBit sink, nint user);

    private delegate nint FskTxInit(nint state, nint spec, GetBit source, nint user);

    private delegate nint FskRxInit(nint state, nint spec, int framing, PutBit sink, nint user);

    private delegate void SetPower(nint state, float dbm0);

    private delegate int Process(nint state, [In, Out] short[] samples, int count);

    private delegate int Free(nint state);

    public static float[] Modulate(FaxRate rate, byte[] bits)
    {
        int next = 0;
        GetBit source = _ => next < bits.Length ? bits[next++] : EndOfData;
        string name = $"{Prefix(rate)}_tx";
        nint modem = rate.IsV21
            ? Function<FskTxInit>("fsk_tx_init")(0, V21(), source, 0)
            : Function<QamTxInit>($"{name}_init")(0, rate.BitRate, 0, source, 0);
        Function<SetPower>($"{name}_power")(modem, (float)Telephony.BurstLevelDbm0);

        var send = Function<Process>(name);
        short[] block = new short[Block];
        List<float> audio = [];
        for (int count = Block; count == Block;)
        {
            count = send(modem, block, Block);
            audio.AddRange(block.Take(count).Select(sample => sample / 32768f));
        }

        Function<Free>($"{name}_free")(modem);
        GC.KeepAlive(source);
        return [.. audio];
    }

    public static byte[] Demodulate(FaxRate rate, float[] audio)
    {
        // Negative values report the modem's state.
        List<byte> bits = [];
        PutBit sink = (_, bit) => bits.AddRange(bit < 0 ? [] : [(byte)bit]);
        string name = $"{Prefix(rate)}_rx";
        nint modem = rate.IsV21
            ? Function<FskRxInit>("fsk_rx_init")(0, V21(), Synchronous, sink, 0)
            : Function<QamRxInit>($"{name}_init")(0, rate.BitRate, sink, 0);
        short[] samples = [.. audio.Select(ImaAdpcm.ToPcm), .. new short[Block]];
        Function<Process>(name)(modem, samples, samples.Length);
        Function<Free>($"{name}_free")(modem);
        GC.KeepAlive(sink);
        return [.. bits];
    }

    private static string Prefix(FaxRate rate) => rate.IsV21 ? "fsk" : rate.IsV29 ? "v29" : "v27ter";

    private static nint V21() => Export("preset_fsk_specs") + FskSpecBytes;

    private static T Function<T>(string name) => Marshal.GetDelegateForFunctionPointer<T>(Export(name));

    private static nint Export(string name) => Library.Value != 0
        ? NativeLibrary.GetExport(Library.Value, name)
        : throw new NotTestedException("this scenario needs libspandsp; on Debian, install the package libspandsp2");
}
