using static TestBench.Engine.Systems.DabMultires.ModeOne;

namespace TestBench.StepDefinitions.Suites.DabMultires;

/// <summary>The order of the modulator's bits: for each frame, those of stream 1 and then those of stream 2.</summary>
internal static class TwoStreams
{
    /// <summary>As many whole frames as the streams fill.</summary>
    public static byte[] Join(byte[] first, byte[] second)
    {
        int frames = first.Length / StreamBits;
        byte[] both = new byte[frames * FrameBits];
        for (int frame = 0; frame < frames; frame++)
        {
            Array.Copy(first, frame * StreamBits, both, StartOf(stream: 1, frame), StreamBits);
            Array.Copy(second, frame * StreamBits, both, StartOf(stream: 2, frame), StreamBits);
        }

        return both;
    }

    /// <summary>One stream's part of whole frames that hold both.</summary>
    public static float[] Take(float[] both, int stream)
    {
        int frames = both.Length / FrameBits;
        float[] one = new float[frames * StreamBits];
        for (int frame = 0; frame < frames; frame++)
        {
            Array.Copy(both, StartOf(stream, frame), one, frame * StreamBits, StreamBits);
        }

        return one;
    }

    public static int StartOf(int stream, int frame) => (frame * FrameBits) + ((stream - 1) * StreamBits);
}
