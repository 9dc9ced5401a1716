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
        RequireSquare(picture, size);
        float[][] bands = [.. Analyse(picture, size).Chunk(picture.Length / 4)];
        if (layers == 3)
        {
            return [.. bands[0], .. bands[1], .. bands[2], .. Analyse(bands[3], size / 2)];
        }

        float[][] fine = [.. bands.SelectMany(band => Analyse(band, size / 2).Chunk(picture.Length / 16))];
        return [.. FourLayerOrder.SelectMany(band => fine[band])];
    }

    /// <summary>The picture from its first <paramref name="kept"/> layers; the others count as zero.</summary>
    public float[] Merge(float[] split, int size, int layers, int kept)
    {
        RequireSquare(split, size);
        float[] known = [.. split];
        int sixteenth = split.Length / 16;
        known.AsSpan(sixteenth * EndsInSixteenths(layers)[Math.Min(kept, layers) - 1]).Clear();
        if (layers == 3)
        {
            int lastBand = 3 * (split.Length / 4);
            return Synthesise([.. known[..lastBand], .. Synthesise(known[lastBand..], size / 2)], size);
        }

        float[][] fine = [.. known.Chunk(sixteenth)];
        Array.Sort([.. FourLayerOrder], fine);
        var bands = fine.Chunk(4).SelectMany(four => Synthesise([.. four.SelectMany(band => band)], size / 2));
        return Synthesise([.. bands], size);
    }

    /// <summary>
    /// Decimation turns a high band's spectrum over. This turns it back, so that a second split sorts it rightly.
    /// </summary>
    protected virtual int HighBandSign(int index) => index % 2 == 0 ? 1 : -1;

    private static void RequireSquare(float[] values, int size)
    {
        if (size % 4 != 0)
        {
            throw new InputException($"two splits need a size that is a multiple of 4, not {size}");
        }

        if (values.Length != size * size)
        {
            throw new InputException($"size {size} takes {size * size} samples, not {values.Length}");
        }
    }

    // Between a block of 2 × 2 pixels and one value of each band. It is its own inverse.
    private static float[] Butterfly(float a, float b, float c, float d) =>
        [(a + b + c + d) / 2, (a - b + c - d) / 2, (a + b - c - d) / 2, (a - b - c + d) / 2];

    // The block of a band's cell, column by column.
    private static int[] PixelsOf(int cell, int size)
    {
        var (row, column) = Math.DivRem(cell, size / 2);
        int corner = 2 * ((row * size) + column);
        return [corner, corner + size, corner + 1, corner + size + 1];
    }

    private int[] SignsOf(int cell, int size)
    {
        var (row, column) = Math.DivRem(cell, size / 2);
        return [1, HighBandSign(row), HighBandSign(column), HighBandSign(row) * HighBandSign(column)];
    }

    // A picture to its bands HLVL, HLVH, HHVL and HHVH.
    private float[] Analyse(float[] picture, int size)
    {
        float[] bands = new float[picture.Length];
        int cells = picture.Length / 4;
        for (int cell = 0; cell < cells; cell++)
        {
            int[] pixels = PixelsOf(cell, size);
            int[] signs = SignsOf(cell, size);
            float[] values = Butterfly(picture[pixels[0]], picture[pixels[1]], picture[pixels[2]], picture[pixels[3]]);
            for (int band = 0; band < values.Length; band++)
            {
                bands[(band * cells) + cell] = signs[band] * values[band];
            }
        }

        return bands;
    }

    private float[] Synthesise(float[] bands, int size)
    {
        float[] picture = new float[bands.Length];
        int cells = bands.Length / 4;
        for (int cell = 0; cell < cells; cell++)
        {
            int[] pixels = PixelsOf(cell, size);
            int[] signs = SignsOf(cell, size);
            float ValueOf(int band) => signs[band] * bands[(band * cells) + cell];
            float[] block = Butterfly(ValueOf(0), ValueOf(1), ValueOf(2), ValueOf(3));
            for (int place = 0; place < block.Length; place++)
            {
                picture[pixels[place]] = block[place];
            }
        }

        return picture;
    }
}
