namespace TestBench.Engine.Systems.MultiresQam;

/// <summary>The sub-band tree of the third and seventh embodiments, by orthonormal Haar splits of a square picture.</summary>
internal class PictureLayers
{
    // Of the 16 bands of two splits, in the order they are sent: HLVL's four, the HLVL of each other band, the rest.
    private static readonly int[] FourLayerOrder = [0, 1, 2, 3, 4, 8, 12, 5, 6, 7, 9, 10, 11, 13, 14, 15];

    /// <summary>Where each layer ends in the split picture, in sixteenths.</summary>
    public static int[] EndsInSixteenths(int layers) => layers == 3 ? [4, 13, 16] : [1, 4, 7, 16];

    /// <summary>The layers one after another, each band in raster order.</summary>
    public float[] Split(float[] picture, int size, int layers)
    {
        float[][] bands = [.. Quarter(Checked(picture, size), size, forward: true).Chunk(picture.Length / 4)];
        if (layers == 3)
        {
            return [.. bands[0], .. bands[1], .. bands[2], .. Quarter(bands[3], size / 2, forward: true)];
        }

        float[][] fine = [.. bands.SelectMany(band => Quarter(band, size / 2, forward: true).Chunk(picture.Length / 16))];
        return [.. FourLayerOrder.SelectMany(band => fine[band])];
    }

    /// <summary>The picture from its first <paramref name="kept"/> layers; the others count as zero.</summary>
    public float[] Merge(float[] split, int size, int layers, int kept)
    {
        float[] known = [.. Checked(split, size)];
        int sixteenth = split.Length / 16;
        known.AsSpan(sixteenth * EndsInSixteenths(layers)[Math.Min(kept, layers) - 1]).Clear();
        if (layers == 3)
        {
            return Quarter([.. known[..(12 * sixteenth)], .. Quarter(known[(12 * sixteenth)..], size / 2, false)], size, false);
        }

        float[][] fine = [.. known.Chunk(sixteenth)];
        Array.Sort([.. FourLayerOrder], fine);
        var bands = fine.Chunk(4).SelectMany(four => Quarter([.. four.SelectMany(band => band)], size / 2, forward: false));
        return Quarter([.. bands], size, forward: false);
    }

    /// <summary>
    /// Decimation turns a high band's spectrum over. This turns it back, so that a second split sorts it rightly.
    /// </summary>
    protected virtual int HighBandSign(int index) => index % 2 == 0 ? 1 : -1;

    private static float[] Checked(float[] values, int size) =>
        size % 4 != 0 ? throw new InputException($"two splits need a size that is a multiple of 4, not {size}")
        : values.Length != size * size ? throw new InputException($"size {size} takes {size * size} samples, not {values.Length}")
        : values;

    // Between a picture and its bands HLVL, HLVH, HHVL, HHVH. On a block of 2 × 2 the butterfly is its own inverse.
    private float[] Quarter(float[] input, int size, bool forward)
    {
        float[] output = new float[input.Length];
        int half = size / 2, band = half * half;
        for (int cell = 0; cell < band; cell++)
        {
            var (row, column) = Math.DivRem(cell, half);
            int corner = 2 * ((row * size) + column), vertical = HighBandSign(row), horizontal = HighBandSign(column);
            if (forward)
            {
                var (ll, lh, hl, hh) =
                    Butterfly(input[corner], input[corner + size], input[corner + 1], input[corner + size + 1]);
                (output[cell], output[band + cell]) = (ll, vertical * lh);
                (output[(2 * band) + cell], output[(3 * band) + cell]) = (horizontal * hl, horizontal * vertical * hh);
            }
            else
            {
                (output[corner], output[corner + size], output[corner + 1], output[corner + size + 1]) = Butterfly(
                    input[cell], vertical * input[band + cell],
                    horizontal * input[(2 * band) + cell], horizontal * vertical * input[(3 * band) + cell]);
            }
        }

        return output;
    }

    private static (float, float, float, float) Butterfly(float a, float b, float c, float d) =>
        ((a + b + c + d) / 2, (a - b + c - d) / 2, (a + b - c - d) / 2, (a - b - c + d) / 2);
}
