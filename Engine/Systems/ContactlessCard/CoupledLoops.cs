using MathNet.Numerics.LinearAlgebra;

namespace TestBench.Engine.Systems.ContactlessCard;

/// <summary>
/// The reader's series loop and the card's tank, coupled by kL. Between two switchings the circuit is linear, so each
/// step applies the exact transition matrix, and the step size costs no accuracy in frequency or Q.
/// </summary>
internal sealed class CoupledLoops
{
    public const double Henries = 350e-6, NominalC1Farads = 452.3e-12, NominalC2Farads = 1358e-12; // [0031]
    public const double CardQ = 40, ReaderQ = 10;

    private const double Omega = Math.Tau * CardFormat.CarrierHz;
    private const double ReactanceOhms = Omega * Henries;

    private readonly double _c2Farads;
    private readonly double[] _open, _closed;
    private readonly (double Sin, double Cos)[] _carrier;
    private int _phase;

    // Currents are held as the voltage that they drop across the reactance X, which keeps the matrix well scaled.
    private double _readerCurrent, _readerVolts, _cardCurrent, _c2Volts;

    public CoupledLoops(double coupling, double c1Farads, double c2Farads, int stepsPerCycle)
    {
        Coupling = coupling;
        C1Farads = c1Farads;
        StepsPerCycle = stepsPerCycle;
        _c2Farads = c2Farads;
        _open = Transition(c1Farads);
        _closed = Transition(c1Farads + c2Farads);
        _carrier = [.. Enumerable.Range(0, stepsPerCycle).Select(n => Math.SinCos(Math.Tau * n / stepsPerCycle))];
    }

    public double Coupling { get; }

    public double C1Farads { get; }

    public int StepsPerCycle { get; }

    public bool Tr1Closed { get; private set; }

    /// <summary>v, the voltage on C1.</summary>
    public double Volts { get; set; }

    public double Amperes => _cardCurrent / ReactanceOhms;

    public double Farads => Tr1Closed ? C1Farads + _c2Farads : C1Farads;

    public double Joules => ((Henries * Amperes * Amperes) + (Farads * Volts * Volts)) / 2;

    /// <summary>Rr·ir, the voltage across the reader's series resistance.</summary>
    public double ReaderSenseVolts => _readerCurrent / ReaderQ;

    /// <summary>Raises the coil's current, in the direction that it has.</summary>
    public void AddEnergy(double joules) =>
        _cardCurrent = Math.CopySign(ReactanceOhms * Math.Sqrt((Amperes * Amperes) + (2 * joules / Henries)), _cardCurrent);

    /// <summary>
    /// Closing shares charge between C1 and C2, which loses energy unless both are empty. Open, C2 keeps its own.
    /// </summary>
    public void SetTr1(bool closed)
    {
        if (closed && !Tr1Closed)
        {
            Volts = ((C1Farads * Volts) + (_c2Farads * _c2Volts)) / (C1Farads + _c2Farads);
        }
        else if (Tr1Closed)
        {
            _c2Volts = Volts;
        }

        Tr1Closed = closed;
    }

    /// <param name="driveVolts">The peak of the reader's sine; negative inverts it.</param>
    public void Step(double driveVolts)
    {
        double[] m = Tr1Closed ? _closed : _open;
        double a = _readerCurrent;
        double vr = _readerVolts;
        double b = _cardCurrent;
        double v = Volts;
        double sin = driveVolts * _carrier[_phase].Sin;
        double cos = driveVolts * _carrier[_phase].Cos;
        _readerCurrent = (m[0] * a) + (m[1] * vr) + (m[2] * b) + (m[3] * v) + (m[4] * sin) + (m[5] * cos);
        _readerVolts = (m[6] * a) + (m[7] * vr) + (m[8] * b) + (m[9] * v) + (m[10] * sin) + (m[11] * cos);
        _cardCurrent = (m[12] * a) + (m[13] * vr) + (m[14] * b) + (m[15] * v) + (m[16] * sin) + (m[17] * cos);
        Volts = (m[18] * a) + (m[19] * vr) + (m[20] * b) + (m[21] * v) + (m[22] * sin) + (m[23] * cos);
        _phase = _phase + 1 == _carrier.Length ? 0 : _phase + 1;
    }

    // The state is X·ir, vr, X·i, v and the drive's sine and cosine. Time runs in radians of the carrier.
    private double[] Transition(double cardFarads)
    {
        double k = Coupling, g = 1 / (1 - (k * k));
        var slope = Matrix<double>.Build.DenseOfArray(new[,]
        {
            { -g / ReaderQ, -g, g * k / CardQ, g * k, g, 0 },
            { 1 / (Omega * ReactanceOhms * NominalC1Farads), 0, 0, 0, 0, 0 },
            { g * k / ReaderQ, g * k, -g / CardQ, -g, -g * k, 0 },
            { 0, 0, 1 / (Omega * ReactanceOhms * cardFarads), 0, 0, 0 },
            { 0, 0, 0, 0, 0, 1 },
            { 0, 0, 0, 0, -1, 0 },
        }) * (Math.Tau / StepsPerCycle);

        // The matrix exponential. A step is at most 0.2 rad, so 14 terms of its series reach double precision.
        Matrix<double> term = Matrix<double>.Build.DenseIdentity(6), sum = term;
        for (int n = 1; n < 14; n++)
        {
            term = term * slope / n;
            sum += term;
        }

        return sum.ToRowMajorArray();
    }
}
