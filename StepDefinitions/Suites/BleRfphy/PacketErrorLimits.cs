namespace TestBench.StepDefinitions.Suites.BleRfphy;

/// <summary>The bit error rate that is allowed up to some length of payload.</summary>
internal sealed record BitErrorAllowance(double MostOctets, double Percent);

/// <summary>The packet error rate that a receiver may have, which depends on its longest payload.</summary>
internal sealed record PacketErrorLimits(BitErrorAllowance[] Allowances) : IFact
{
    // The access address, the header and the CRC. An error in the preamble need not cost the packet.
    private const int OverheadBits = 72;

    public static string WhenMissing => "no Given step has said which bit error rates the packet error limit stands for";

    public double PercentFor(int octets)
    {
        var allowance = Allowances.Where(each => each.MostOctets >= octets).MinBy(each => each.MostOctets)
            ?? throw new InputException($"the table of bit error rates has no row for {octets} octets");
        return 100 * (1 - Math.Pow(1 - (allowance.Percent / 100), (8 * octets) + OverheadBits));
    }
}
