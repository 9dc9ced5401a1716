using TestBench.Drivers;
using TestBench.Drivers.Instruments.SmartCards;
using TestBench.Drivers.Simulators;
using TestBench.Drivers.Transports;
using TestBench.Engine.Cards;

namespace TestBench.Tests.Drivers.Instruments.SmartCards;

/// <summary>Details of the protocols that follow OpenCT, libccid and Infineon's library.</summary>
internal sealed class ContactProtocolTests
{
    // The check value of CRC-16/MCRF4XX in the catalogues.
    [Test]
    public void The_CRC_of_T1_is_not_inverted_and_goes_high_byte_first() =>
        Assert.That(Convert.ToHexString(BlockTerminal.CheckOf([.. "123456789"u8], usesCrc: true)), Is.EqualTo("6F91"));

    [TestCase("00880000011102", "AABB9000", "AABB9000", "008800000111 00C0000002")]
    [TestCase("00880000011102", "6985", "9000", "008800000111 00C0000002")]
    [TestCase("008800000111", "AABB9000", "9000", "008800000111")]
    public void T0_fetches_an_expected_response_behind_9000(string command, string fetched, string response, string transfers)
    {
        List<string> sent = [];
        var card = new T0Commands("T=0", (bytes, _) =>
        {
            sent.Add(Convert.ToHexString(bytes));
            return Convert.FromHexString(sent.Count == 1 ? "9000" : fetched);
        });

        byte[] answer = card.Exchange(Convert.FromHexString(command), CancellationToken.None);

        Assert.That((Convert.ToHexString(answer), string.Join(' ', sent)), Is.EqualTo((response, transfers)));
    }

    [Test]
    public void A_card_is_not_held_to_an_Le_that_T0_did_not_carry() => Assert.That(
        () => new T0Commands("T=0", (_, _) => [1, 2, 3, 0x90, 0]).ExchangeOnce([0, 0xA4, 0, 0, 2, 0x3F, 0, 2], default),
        Throws.TypeOf<NotTestedException>());

    [Test]
    public void An_R_block_whose_answer_is_damaged_is_sent_again_as_it_was()
    {
        var line = new ScriptedBlocks(T1Block.Data(0, [0x11], hasMore: true), null, T1Block.Data(1, [0x90, 0], hasMore: false));

        new T1Protocol("T=1", line, 32, TimeSpan.FromSeconds(10)).Exchange([0, 0x84, 0, 0, 1], CancellationToken.None);

        Assert.That(Convert.ToHexString([.. line.SentPcbs]), Is.EqualTo("009090"));
    }

    [TestCase("03000000", 0)]
    [TestCase("020000", 1)]
    public void The_issuers_number_in_a_CIP_has_a_length_that_is_allowed(string issuer, int problems)
    {
        byte[] bytes = Convert.FromHexString($"01{issuer}010C00192710FF0A00C80040001904012C006400");

        Assert.That(new InterfaceParameters(bytes).Problems, Has.Count.EqualTo(problems));
    }

    // A pty has no parity to break. That the kernel doubles FF shows that it marks errors, also after a change of speed.
    [Test]
    public void Linux_is_told_to_mark_errors_at_any_speed()
    {
        using var pty = new PseudoTerminal();
        var patience = TimeSpan.FromSeconds(10);
        using var channel = new SerialChannel(new SerialLine(pty.Path, 9600), patience);
        channel.Configure("work at the speed of a 3.58 MHz card", port => port.BaudRate = 9622);

        ParityMarks.SwitchOn(pty.Path);
        pty.Write([0xFF, 0x3B]);

        byte[] heard = new byte[3];
        channel.Fill(heard, patience, CancellationToken.None);
        Assert.That(Convert.ToHexString(heard), Is.EqualTo("FFFF3B"));
    }

    /// <param name="answers">Null stands for a damaged block.</param>
    private sealed class ScriptedBlocks(params T1Block?[] answers) : IBlockLine
    {
        public List<byte> SentPcbs { get; } = [];

        public int LargestInformation => 254;

        public void Send(T1Block block, CancellationToken cancel) => SentPcbs.Add(block.Pcb);

        public T1Block? Receive(int waitingTimes, out BlockFault fault, CancellationToken cancel)
        {
            var answer = answers[SentPcbs.Count - 1];
            fault = answer is null ? BlockFault.Damaged : BlockFault.None;
            return answer;
        }

        public Exception Silence(CancellationToken cancel) => new TimeoutException();
    }
}
