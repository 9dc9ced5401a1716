@multires-qam
Feature: Frames on one carrier degrade in stages

  Stream D1 picks a symbol's quadrant, and D2 its point there. A layer is the packets of a frame that share a stream and a
  code: D1-2 is the second layer of D1. The code "sub" is Reed-Solomon, and "main" adds a trellis code. The layout FOUR has
  10 main and 20 sub packets on each stream. THREE has 5 main and 10 sub packets on D1, and 10 main ones on D2.
  The receiver is told the layout, but not the points, the shift or the sync slots, nor where a frame starts. A packet is
  delivered if it is correct and flagged good. The document's C/N is Es/N0.

  Basis: bench convention

  @MRQ-09
  Scenario: A short frame with sync slots
    Source: EP 0 562 875 B1, [0099] to [0108]
    Given frames on one carrier
    And 16-QAM with a shift of 1.5
    And a sync slot in every 16 payload symbols
    And each frame holds these layers:
      | stream | code | packets |
      | D1     | none | 1       |
      | D2     | none | 1       |
    And the golden vector "two-packets.bin" as input
    When the device transmits them
    Then the output matches the golden vector "frame-sc.cf32" within 1e-3

  @MRQ-09
  Scenario Outline: Sync slots carry D1 on an outermost diagonal point, and no D2
    The reference's frame has a slot at payload symbols 0, 16, 32 and so on, and D2 waits while one is sent.
    Source: EP 0 562 875 B1, [0099] to [0108]
    Given frames on one carrier
    And <m>-QAM with a shift of 1.5
    And a sync slot in every 16 payload symbols
    And each frame holds these layers:
      | stream | code | packets |
      | D1     | none | 20      |
      | D2     | none | 18      |
    And random packets for one frame
    When the device transmits them
    Then the output matches the reference's within 1e-3

    Examples:
      | m  |
      | 16 |
      | 32 |
      | 64 |

  @MRQ-09
  Scenario: The 4th power of the sync slots follows a wandering carrier
    An ideal receiver has 7.8e-4 on D2.
    Source: EP 0 562 875 B1, [0099] to [0108]
    Given frames on one carrier
    And 16-QAM with a shift of 1.5
    And a sync slot in every 16 payload symbols
    And each frame holds these layers:
      | stream | code | packets |
      | D1     | none | 20      |
      | D2     | none | 18      |
    And errors come in bursts of at most 4
    And an error rate may take up to 1000000 bits to decide
    And a frame of random packets
    And the signal begins after a random pause of up to 500 samples
    And the channel scales the signal by 0.5
    And the channel rotates the carrier by 114.6 degrees
    And the carrier is off by 2e-4 cycles per symbol
    And the carrier wanders by 20 degrees with a period of 4000 symbols
    And the channel adds noise at 20 dB Es/N0
    When the device receives the signal, taking the carrier from the sync slots
    Then the bit error rate of layer D1-1 is at most 1e-4
    And the bit error rate of layer D2-1 is at most 2.5e-3

  @MRQ-10
  Scenario: The 16th power recovers the carrier with no sync slots
    Source: EP 0 562 875 B1, [0054], [0112] to [0115]
    Given frames on one carrier
    And 16-QAM with a shift of 1.2426407
    And no sync slots
    And each frame holds these layers:
      | stream | code | packets |
      | D1     | none | 20      |
      | D2     | none | 18      |
    And errors come in bursts of at most 4
    And an error rate may take up to 1000000 bits to decide
    And a frame of random packets
    And the signal begins after a random pause of up to 500 samples
    And the channel scales the signal by 0.5
    And the channel rotates the carrier by 114.6 degrees
    And the carrier is off by 1e-4 cycles per symbol
    And the channel adds noise at 25 dB Es/N0
    When the device receives the signal, taking the carrier from the 16th power
    Then the bit error rate of layer D1-1 is at most 1e-3
    And the bit error rate of layer D2-1 is at most 1e-3

  @MRQ-11
  Scenario: A frame of four layers
    Source: EP 0 562 875 B1, [0126] to [0137]
    Given frames on one carrier
    And 16-QAM with a shift of 2
    And the layout FOUR
    And random packets for one frame
    When the device transmits them
    Then the output matches the reference's within 1e-3

  @MRQ-11
  Scenario Outline: Two streams and two codes make four steps
    The second layer is not due before 11 dB, which makes the step between the codes more than the printed 5 dB. A device
    may deliver a layer sooner.
    Source: EP 0 562 875 B1, [0126] to [0137], [0191], [0304]
    Basis: the document for the order and the 5 dB; bench convention for the levels
    Given frames on one carrier
    And 16-QAM with a shift of 2
    And the layout FOUR
    And the test is run <frames> times
    And a frame of random packets
    And the signal begins after a random pause of up to 500 samples
    And the channel adds noise at <C/N> dB Es/N0
    When the device receives the signal
    Then the first <layers> layers deliver at least 90 % of their packets
    And no wrong packet is flagged good

    Examples:
      | C/N | layers | frames |
      | 4   | 1      | 1      |
      | 9   | 1      | 1      |
      | 11  | 2      | 1      |
      | 17  | 3      | 4      |
      | 25  | 4      | 1      |

  @MRQ-12
  Scenario Outline: At the same power, the shift buys D1-2 at the price of D2-1
    Source: EP 0 562 875 B1, [0203], [0210]
    Given frames on one carrier
    And 16-QAM with a shift of <n>
    And the layout FOUR
    And a frame of random packets
    And the signal begins after a random pause of up to 500 samples
    And the channel adds noise at 12 dB Es/N0
    When the device receives the signal
    Then layer <gained> delivers at least 90 % of its packets
    And for comparison, the report shows the packets that layer <lost> delivers
    And no wrong packet is flagged good

    Examples:
      | n | gained | lost |
      | 2 | D1-2   | D2-1 |
      | 1 | D2-1   | D1-2 |

  @MRQ-17
  Scenario Outline: The trellis code on D2 has rate 1/2, 2/3 or 3/4
    Source: EP 0 562 875 B1, [0268], [0269]
    Basis: the document for the rates; bench convention for the code
    Given frames on one carrier
    And <m>-QAM with a shift of <n>
    And each frame holds these layers:
      | stream | code                     | packets |
      | D1     | Reed-Solomon             | 1       |
      | D2     | Reed-Solomon and trellis | 1       |
    And the golden vector "two-packets.bin" as input
    When the device transmits them
    Then the output matches the golden vector "frame-trellis<m>.cf32" within 1e-3

    Examples:
      | m  | n   |
      | 16 | 1.5 |
      | 32 | 2   |
      | 64 | 2.8 |

  @MRQ-17
  Scenario Outline: It delivers D2 where Reed-Solomon alone does not
    Source: EP 0 562 875 B1, [0268], [0269]
    Given frames on one carrier
    And <m>-QAM with a shift of <n>
    And each frame holds these layers:
      | stream | code         | packets |
      | D1     | Reed-Solomon | 2       |
      | D2     | <code>       | 10      |
    And the test is run <frames> times
    And a frame of random packets
    And the signal begins after a random pause of up to 500 samples
    And the channel adds noise at <C/N> dB Es/N0
    When the device receives the signal
    Then layer D2-1 is required to deliver <share> 90 % of its packets, and may do better
    And no wrong packet is flagged good

    Examples:
      | m  | n   | C/N | code | share     | frames |
      | 16 | 1.5 | 14  | main | at least  | 2      |
      | 32 | 2   | 19  | main | at least  | 2      |
      | 64 | 2.8 | 24  | main | at least  | 2      |
      | 16 | 1.5 | 14  | sub  | less than | 1      |
      | 32 | 2   | 19  | sub  | less than | 1      |
      | 64 | 2.8 | 24  | sub  | less than | 1      |

  @MRQ-18
  Scenario: The tape signal has a pilot at twice its carrier, and AC bias
    Source: EP 0 562 875 B1, [0270], [0271], [0277] to [0280]
    Given frames on tape
    And 16-QAM with a shift of 2
    And the layout THREE
    And random packets for one frame
    When the device transmits them
    Then the output matches the reference's within 0.002

  @MRQ-18
  Scenario Outline: A better tape plays more layers
    Source: EP 0 562 875 B1, [0270], [0271], [0277] to [0280]
    Given frames on tape
    And 16-QAM with a shift of 2
    And the layout THREE
    And a frame of random packets on a tape whose carrier is off by 2.5 rad and wanders by 60 degrees with a period of 2000 symbols
    And the signal begins after a random pause of up to 500 samples
    And the channel adds noise at <C/N> dB Es/N0
    When the device receives the signal
    Then the first <layers> layers deliver at least 90 % of their packets
    And no wrong packet is flagged good

    Examples:
      | C/N | layers |
      | 6   | 1      |
      | 13  | 2      |
      | 18  | 3      |
