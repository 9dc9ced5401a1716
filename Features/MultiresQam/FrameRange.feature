@multires-qam @edition-2
Feature: Frames of every mode and layout, on every medium

  Stream D1 picks a symbol's quadrant, and D2 its point there. A layer is the packets of a frame that share a stream and a
  code. A packet is delivered if it is correct and flagged good. The document's C/N is Es/N0.
  Basis: bench convention

  @MRQ-11
  Scenario Outline: Several frames in a call are sent and received in each mode, at the ends of the ranges of level and delay
    The layers of the streams take turns, and with 4 points those of D2 are not sent. An uncoded packet is never flagged good.
    Source: EP 0 562 875 B1, claim 1, [0126] to [0137], [0268] to [0271]
    Given frames on <medium>
    And <m>-QAM with a shift of <shift>
    And a sync slot in every <interval> payload symbols
    And each frame holds these layers:
      | stream | code                     | packets |
      | D2     | Reed-Solomon and trellis | 2       |
      | D1     | none                     | 1       |
      | D2     | none                     | 1       |
      | D1     | Reed-Solomon and trellis | 1       |
      | D2     | Reed-Solomon             | 2       |
      | D1     | Reed-Solomon             | 1       |
    And random packets for 2 frames
    When the device transmits them
    Then the output matches the reference's within 0.002
    Given 2 frames of random packets in one transmission
    And the signal arrives after a delay of <delay> samples
    And the channel changes the level by <level> dB
    When the device receives the signal
    Then the output matches the reference's within 0.004
    And layer D1-2 delivers at least 100 % of its packets

    Examples:
      | medium      | m  | shift | interval | delay | level |
      | one carrier | 4  | 2     | 7        | 0     | -20   |
      | one carrier | 16 | 0.25  | 2        | 5000  | 20    |
      | one carrier | 32 | 3.3   | 255      | 1     | -20   |
      | one carrier | 64 | 6.5   | 3        | 64    | 20    |
      | tape        | 4  | 1     | 0        | 0     | 20    |
      | tape        | 16 | 1.3   | 16       | 5000  | -20   |
      | tape        | 32 | 2     | 0        | 3     | 20    |
      | tape        | 64 | 1.75  | 100      | 21    | -20   |
      | OFDM        | 4  | 1     | 0        | 5000  | 20    |
      | OFDM        | 16 | 2.5   | 0        | 0     | -20   |
      | OFDM        | 32 | 1.3   | 0        | 1     | -20   |
      | OFDM        | 64 | 4.2   | 0        | 577   | 20    |

  @MRQ-09
  Scenario Outline: A frame with a single layer fills its other stream with the PN sequence, up to the greatest length
    The unique word is the start of that sequence, so it stands in the payload of a frame that has no D1 layer. 87 uncoded
    packets take 65424 symbols, and 24 fill 47 OFDM symbols to the last cell.
    Source: EP 0 562 875 B1, [0099] to [0108], [0325] to [0329]
    Given the test is run <calls> times
    And frames on <medium>
    And <m>-QAM with a shift of 2
    And a sync slot in every <interval> payload symbols
    And each frame holds these layers:
      | stream   | code | packets   |
      | <stream> | none | <packets> |
    And random packets for <frames> frames
    When the device transmits them
    Then the output matches the reference's within 0.002
    Given <frames> frames of random packets in one transmission
    When the device receives the signal
    Then the output matches the reference's within 0.004

    Examples:
      | medium      | m  | interval | stream | packets | frames | calls |
      | one carrier | 16 | 0        | D1     | 87      | 1      | 1     |
      | one carrier | 16 | 1        | D1     | 1       | 1      | 2     |
      | one carrier | 16 | 0        | D2     | 3       | 2      | 2     |
      | one carrier | 64 | 0        | D2     | 120     | 3      | 1     |
      | tape        | 16 | 0        | D2     | 1       | 1      | 2     |
      | OFDM        | 16 | 0        | D1     | 24      | 1      | 1     |
      | OFDM        | 32 | 0        | D2     | 1       | 3      | 2     |
      | one carrier | 64 | 0        | D2     | 1       | 260    | 1     |
      | tape        | 64 | 0        | D2     | 1       | 23     | 1     |

  @MRQ-11
  Scenario: Packets of all zeros and all ones are sent and received like any others
    Source: EP 0 562 875 B1, [0126] to [0137]
    Given frames on one carrier
    And 16-QAM with a shift of 2
    And the layout FOUR
    And 11280 random data bytes with runs of 2800 all zeros and all ones
    When the device transmits them
    Then the output matches the reference's within 0.002
    Given the reference runs multires-qam/tx
    When the device receives the signal
    Then the output matches the reference's within 0.004

  @MRQ-11
  Scenario Outline: In each layer, Reed-Solomon corrects 8 wrong bytes and flags 9
    Source: EP 0 562 875 B1, [0126] to [0137]
    Basis: theory
    Given frames on one carrier
    And 16-QAM with a shift of 1.5
    And each frame holds these layers:
      | stream | code                     | packets |
      | D1     | Reed-Solomon and trellis | 2       |
      | D1     | Reed-Solomon             | 2       |
      | D2     | Reed-Solomon and trellis | 2       |
      | D2     | Reed-Solomon             | 2       |
    And a frame of random packets
    And <bytes> bytes of each Reed-Solomon word are wrong, the first and the last among them
    When the device receives the signal
    Then exactly the first <layers> layers deliver at least 100 % of their packets
    And no wrong packet is flagged good

    Examples:
      | bytes | layers |
      | 8     | 4      |
      | 9     | 0      |

  @MRQ-24
  Scenario: On one carrier too, the receiver follows the points, the shift and the sync slots of each frame
    m is the number of points, n the shift, and IT the interval of the sync slots.
    Source: EP 0 562 875 B1, claim 1, [0099] to [0108]
    Given frames on one carrier
    And each frame holds these layers:
      | stream | code                     | packets |
      | D1     | Reed-Solomon             | 1       |
      | D2     | Reed-Solomon and trellis | 1       |
    And frames of random packets, back to back, in these modes:
      | m  | n   | IT  |
      | 64 | 2.8 | 16  |
      | 4  | 1   | 0   |
      | 32 | 2   | 0   |
      | 16 | 2.5 | 200 |
      | 16 | 1   | 3   |
    And the channel rotates the carrier by -100 degrees
    When the device receives the signal
    Then it reports the m of each frame, and its n within 1/256
    And exactly the first 2 layers deliver at least 100 % of their packets
    And layer D2-1 is "absent" from exactly the frames with m = 4

  @MRQ-24
  Scenario Outline: Neither noise nor a frame that is cut off is reported as a frame
    Source: EP 0 562 875 B1, claim 1
    Given frames on <medium>
    And the layout THREE
    And a frame of random packets
    And the signal is cut off after <samples> samples
    And the signal arrives after a delay of 3000 samples
    And the channel adds noise at 20 dB Es/N0
    When the device receives the signal
    Then the answer's "frames" is []

    Examples:
      | medium      | samples |
      | one carrier | 5000    |
      | tape        | 20000   |
      | OFDM        | 5000    |

  @MRQ-09
  Scenario Outline: Each means of carrier recovery follows an offset of either sign from any phase, within 1 dB of the reference
    Below 21 dB, the reference's 16th power begins to slip.
    Source: EP 0 562 875 B1, [0099] to [0108], [0112] to [0115]
    Given an error rate may take up to 2000000 bits to decide
    And errors come in bursts of at most 8
    And frames on one carrier
    And <m>-QAM with a shift of <shift>
    And a sync slot in every <interval> payload symbols
    And each frame holds these layers:
      | stream | code         | packets |
      | D1     | Reed-Solomon | 8       |
      | D2     | none         | 8       |
    And a frame of random packets
    And the channel rotates the carrier by <phase> degrees
    And the carrier is off by <offset> cycles per symbol
    And the channel adds noise at <C/N> dB Es/N0
    When the device receives the signal, taking the carrier from the <source>
    Then layer D1-1 delivers at least 100 % of its packets
    And the bit error rate of layer D2-1 is at most <limit>

    Examples:
      | source      | m  | shift     | interval | phase | offset | C/N | limit  |
      | sync slots  | 16 | 1.5       | 16       | -160  | -2e-4  | 19  | 6e-3   |
      | sync slots  | 32 | 2         | 8        | -70   | 2e-4   | 23  | 3e-3   |
      | sync slots  | 64 | 1.75      | 4        | 20    | -2e-4  | 25  | 2e-3   |
      | 16th power  | 16 | 1.2426407 | 0        | -55   | -1e-4  | 22  | 1e-3   |
      | 16th power  | 16 | 1.2426407 | 0        | 200   | 1e-4   | 22  | 1e-3   |
      | unique word | 16 | 1.5       | 0        | 135   | 0      | 19  | 5.5e-3 |

  @MRQ-23
  Scenario Outline: Under a ghost and far off frequency, OFDM is within 1 dB of the reference
    Source: EP 0 562 875 B1, [0331] to [0335]
    Given an error rate may take up to 2000000 bits to decide
    And frames on OFDM
    And <m>-QAM with a shift of 1.5
    And each frame holds these layers:
      | stream | code                     | packets |
      | D1     | Reed-Solomon and trellis | 4       |
      | D2     | none                     | 16      |
    And a frame of random packets
    And the signal begins after a random pause of up to 2000 samples
    And a ghost of -8 dB arrives <delay> µs late, at <phase> rad
    And the sender's carrier is off by <offset> Hz
    And the channel adds noise at <C/N> dB Es/N0
    When the device receives the signal
    Then layer D1-1 delivers at least 100 % of its packets
    And the bit error rate of layer D2-1 is at most <limit>

    Examples:
      | m  | delay | phase | offset | C/N | limit  |
      | 16 | 7.5   | -2    | 6000   | 20  | 1.7e-2 |
      | 64 | 0.5   | 3     | -6000  | 26  | 7e-3   |

  @MRQ-18
  Scenario Outline: From a tape at any phase of its carrier, playback is within 1 dB of the reference
    Half the pilot's phase leaves the sign open, and the rows differ in that sign.
    Source: EP 0 562 875 B1, [0270], [0271], [0277] to [0280]
    Given an error rate may take up to 2000000 bits to decide
    And errors come in bursts of at most 8
    And frames on tape
    And 16-QAM with a shift of 1.5
    And each frame holds these layers:
      | stream | code         | packets |
      | D1     | Reed-Solomon | 4       |
      | D2     | none         | 4       |
    And a frame of random packets on a tape whose carrier is off by <phase> rad and wanders by -60 degrees with a period of 2000 symbols
    And the signal arrives after a delay of <delay> samples
    And the channel adds noise at 18 dB Es/N0
    When the device receives the signal
    Then layer D1-1 delivers at least 100 % of its packets
    And the bit error rate of layer D2-1 is at most 1.1e-2

    Examples:
      | phase | delay |
      | -0.6  | 32.5  |
      | 2.54  | 32.5  |

  @MRQ-23
  Scenario Outline: The trellis decoder weighs each carrier, so that both streams bear a strong ghost
    Each row lies 1 dB above the C/N at which the reference delivers 90 % of the packets.
    Source: EP 0 562 875 B1, [0331] to [0335]
    Given frames on OFDM
    And <m>-QAM with a shift of <shift>
    And each frame holds these layers:
      | stream   | code                     | packets |
      | <stream> | Reed-Solomon and trellis | 20      |
    And a frame of random packets
    And a ghost of -4 dB arrives 2 µs late, at 1 rad
    And the channel adds noise at <C/N> dB Es/N0
    When the device receives the signal
    Then layer <stream>-1 delivers at least 85 % of its packets
    And no wrong packet is flagged good

    Examples:
      | m  | shift | stream | C/N  |
      | 4  | 1     | D1     | 6    |
      | 16 | 1.5   | D2     | 15.8 |

  @MRQ-24
  Scenario Outline: The unique word and a valid header within a payload start no frame
    Source: EP 0 562 875 B1, claim 1
    Given frames on <medium>
    And <m>-QAM with a shift of 2.5
    And each frame holds these layers:
      | stream | code         | packets |
      | D1     | none         | 1       |
      | D1     | Reed-Solomon | 1       |
    And a frame whose first packet holds the unique word and eight copies of a valid header
    When the device receives the signal
    Then the answer's "frames" holds exactly 1 entry
    And layer D1-2 delivers at least 100 % of its packets

    Examples:
      | medium      | m  |
      | one carrier | 4  |
      | one carrier | 16 |
      | tape        | 4  |

  @MRQ-24
  Scenario Outline: Frames whose header names no mode are passed over, and the good one behind them is delivered
    Source: EP 0 562 875 B1, claim 1
    Given frames on <medium>
    And 16-QAM with a shift of 2
    And each frame holds these layers:
      | stream | code         | packets |
      | D1     | Reed-Solomon | 1       |
      | D2     | Reed-Solomon | 1       |
    And a frame of random packets
    And it follows <count> frames whose header states <flaw>
    When the device receives the signal
    Then it reports the m of each frame, and its n within 1/256
    And the first 2 layers deliver at least 100 % of their packets

    Examples:
      | medium      | count | flaw                       |
      | one carrier | 300   | 8 points                   |
      | one carrier | 1     | a shift of 0               |
      | one carrier | 1     | a shift of 3 for 16 points |
      | one carrier | 1     | no payload                 |
      | OFDM        | 2     | 8 points                   |
      | OFDM        | 1     | a shift of 0               |

  @MRQ-24
  Scenario Outline: Silence is reported as no frame
    Source: EP 0 562 875 B1, claim 1
    Given frames on <medium>
    And each frame holds these layers:
      | stream | code         | packets |
      | D1     | Reed-Solomon | 1       |
    And a frame of random packets
    And the signal is lost, so that only silence arrives
    When the device receives the signal
    Then the answer's "frames" is []

    Examples:
      | medium      |
      | one carrier |
      | tape        |
      | OFDM        |
