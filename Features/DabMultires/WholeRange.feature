@dab-multires @edition-2
Feature: Both streams over the whole range of the coder and the modem

  Several frames in a call, repeated calls, constant data, and the ends of the ranges of spread, level, timing and carrier.
  The overlay's type is four amplitudes (am), four phases (psk) or four points (qam), and d is its spread.
  Basis: bench convention

  @DAB-01
  Scenario Outline: The encoder starts each call afresh, and is exact on constant data and on data that looks like sync bytes
    Source: EP 0 869 649 B1, claims 1 and 6
    Given the test is run 2 times
    And the setting profile=<profile>
    And <packets> transport packets that are random, or hold only the byte 00, FF, 47 or B8, in turn
    When the device encodes them
    Then the output equals the reference's

    Examples:
      | profile | packets |
      | 3A      | 3       |
      | 3A      | 101     |
      | 4B      | 539     |

  @DAB-02
  Scenario Outline: Every frame of a call is right, at the ends of the spread, on constant data and with the caller's FIC
    A frame takes 442368 bits.
    Source: EP 0 869 649 B1, claims 1, 3 and 6, Fig. 3
    Given the test is run <calls> times
    And the settings type=<type>, d=<d>
    And <bits> random data bits with runs of 3000 all zeros and all ones
    When the device modulates them with a FIC of random bits
    Then the output matches the reference's within 0.002

    Examples:
      | type | d    | bits    | calls |
      | am   | 0.33 | 1327104 | 1     |
      | psk  | 0.33 | 884736  | 1     |
      | qam  | 0.33 | 884736  | 1     |
      | psk  | 0    | 442368  | 2     |
      | qam  | 0    | 442368  | 1     |

  @DAB-03
  Scenario: Each frame starts from the phase reference, and has the default FIC without an overlay
    Source: EP 0 869 649 B1, claim 2, Fig. 3a
    Given the settings type=am, d=0.2
    And 2 frames of random bits in both streams
    When the device modulates them
    Then the reference symbol has the phases of the golden table "phase-reference.csv" within 0.005
    And the reference symbol and the FIC are those of plain DAB within 0.005

  @DAB-04
  Scenario Outline: A signal whose timing and carrier are known is read at any level and phase, frame by frame
    The level steps at the start of the second frame, which has its own reference symbol.
    Source: EP 0 869 649 B1, claims 7 and 9, [0014]
    Given the settings type=<type>, d=<d>
    And 2 frames of random bits in both streams, modulated
    And the channel rotates the carrier by <phase> degrees
    And the channel changes the level by <level> dB
    And the level steps by -6 dB at sample 196608
    When the device demodulates the signal with sync=false
    Then stream 1 has no bit error
    And stream 2 has no bit error

    Examples:
      | type | d    | level | phase |
      | am   | 0.05 | 20    | 170   |
      | psk  | 0.05 | -20   | -100  |
      | qam  | 0.05 | 20    | 33    |

  @DAB-08
  Scenario Outline: Each whole frame of a capture is found, at the ends of the ranges of timing, carrier and clock
    The carriers are 1 kHz apart. Stream 2 has no phase reference but the frame's first symbol, so only "am" bears a clock error.
    Source: EP 0 869 649 B1, claim 8
    Given the settings type=<type>, d=<d>
    And <frames> frames of random bits in both streams, modulated
    And the capture ends <rest> samples into another frame
    And the capture begins <lead> samples before the first frame
    And the sender's clock is off by <clock> ppm
    And the sender's carrier is off by <offset> Hz
    And the channel changes the level by <level> dB
    When the device demodulates the signal
    Then stream 1 has no bit error
    And stream 2 has no bit error

    Examples:
      | type | d   | frames | lead   | rest   | offset | clock | level |
      | am   | 0.2 | 3      | 1      | 3000   | 31500  | 20    | -20   |
      | am   | 0.2 | 2      | 190000 | 3000   | -500   | -20   | 0     |
      | psk  | 0.1 | 2      | 77777  | 0      | -31500 | 0     | 20    |
      | qam  | 0.2 | 1      | 0      | 150000 | 7250   | 0     | -20   |

  @DAB-07
  Scenario Outline: An echo does no harm near the end of the guard, nor where it is the stronger path
    The guard is 504 samples long.
    Source: EP 0 869 649 B1, [0014]
    Given the settings type=<type>, d=<d>
    And 1 frame of random bits in both streams, modulated
    And the capture ends 3000 samples into another frame
    And the channel has these paths:
      | delay (samples) | gain     | phase (rad) |
      | 0               | <first>  | 1           |
      | <delay>         | <second> | -2          |
    When the device demodulates the signal
    Then stream 1 has no bit error
    And stream 2 has no bit error

    Examples:
      | type | d    | first | second | delay |
      | am   | 0.15 | 1     | 0.5    | 450   |
      | psk  | 0.1  | 1     | 0.5    | 450   |
      | qam  | 0.2  | 0.5   | 1      | 200   |

  @DAB-06
  Scenario Outline: A wide spread, or a carrier offset, leaves stream 2 within 1 dB of the reference
    Source: EP 0 869 649 B1, claim 9, Fig. 3
    Given an error rate may take up to 10000000 bits to decide
    And the settings type=<type>, d=<d>
    And 1 frame of random bits in both streams, modulated
    And the sender's carrier is off by <offset> Hz
    And the channel adds noise at <SNR> dB SNR per carrier
    When the device demodulates the signal
    Then the bit error rate of stream 2 is at most <limit>

    Examples:
      | type | d     | offset | SNR | limit  |
      | am   | 0.3   | 0      | 20  | 1.1e-2 |
      | qam  | 0.28  | -1400  | 20  | 8.5e-3 |
      | psk  | 0.125 | 1400   | 24  | 2.7e-2 |

  @DAB-12
  Scenario Outline: The decoder gives every packet that has left the interleavers, at any scale and in each call
    Source: EP 0 869 649 B1, claim 8
    Given the test is run <calls> times
    And the setting profile=<profile>
    And <packets> transport packets that are random, or hold only the byte 00, FF, 47 or B8, in turn
    And they are encoded as soft bits of ±1
    And the channel changes the level by <level> dB
    When the device decodes the soft bits
    Then the output equals the reference's

    Examples:
      | profile | packets | level | calls |
      | 3A      | 65      | -20   | 2     |
      | 3A      | 101     | 20    | 1     |
      | 4B      | 457     | 20    | 2     |
      | 4B      | 725     | -20   | 1     |

  @DAB-12
  Scenario: A ninth wrong byte in a packet is flagged
    The burst is dealt out to 12 packets, and only one of them gets nine bytes.
    Source: EP 0 869 649 B1, claim 8
    Basis: theory
    Given 91 random transport packets
    And they are encoded, but 97 bytes in a row from byte 4080 are inverted between the outer and the inner code
    When the device decodes the soft bits
    Then stream 1 gives exactly 36 good packets
    And stream 1 gives exactly 1 packet flagged bad
    And no wrong packet is flagged good

  @DAB-12
  Scenario: A dead channel gives no good packet
    Source: EP 0 869 649 B1, claim 8
    Given 68 random transport packets
    And they are encoded, and CIFs 0 to 23 are erased
    When the device decodes the soft bits
    Then stream 1 gives exactly 14 packets flagged bad
    And no wrong packet is flagged good

  @DAB-09
  Scenario Outline: In noise, the decoder of each profile is within 1 dB of the reference
    Source: EP 0 869 649 B1, claim 8
    Given the setting profile=<profile>
    And <packets> random transport packets
    And they are encoded as soft bits of ±1
    And the channel adds noise of <σ> rms
    When the device decodes the soft bits
    Then stream 1 gives at least <good> good packets
    And no wrong packet is flagged good

    Examples:
      | profile | packets | σ    | good |
      | 3A      | 91      | 0.76 | 35   |
      | 4B      | 484     | 0.5  | 67   |

  @DAB-09
  Scenario Outline: The soft bits weigh each carrier, so that both streams survive a deep echo
    68 packets fill 6 frames, and 14 of them come out.
    Source: EP 0 869 649 B1, claims 4 and 8, [0014]
    Given the settings type=<type>, d=<d>
    And 68 random transport packets in each stream, encoded and modulated
    And the channel has these paths:
      | delay (samples) | gain | phase (rad) |
      | 0               | 0.78 | 0           |
      | 37              | 0.62 | 1           |
    And the channel adds noise at <SNR> dB SNR per carrier
    When the device demodulates the signal and decodes both streams
    Then stream 1 gives at least 13 good packets
    And stream 2 gives at least 13 good packets
    And no wrong packet is flagged good

    Examples:
      | type | d    | SNR  |
      | am   | 0.15 | 21.5 |
      | qam  | 0.15 | 21.5 |

  @DAB-12
  Scenario: Zeros are a codeword, but without the sync byte they are no packet
    Source: EP 0 869 649 B1, claim 8
    Given 68 random transport packets
    And they are encoded, but every byte between the outer and the inner code is zero
    When the device decodes the soft bits
    Then stream 1 gives exactly 14 packets flagged bad
    And no wrong packet is flagged good

  @DAB-12
  Scenario: Good packets come again after hundreds of bad ones
    Of the 364 packets that come out, the last 42 lie wholly behind the gap.
    Source: EP 0 869 649 B1, claim 8
    Given the setting profile=4B
    And 778 random transport packets
    And they are encoded, and CIFs 0 to 11 are erased
    When the device decodes the soft bits
    Then stream 1 gives at least 42 good packets
    And no wrong packet is flagged good

  @DAB-12
  Scenario: Noise alone gives no good packet
    Source: EP 0 869 649 B1, claim 8
    Given 68 random transport packets
    And they are encoded, and CIFs 0 to 23 are erased
    And the channel adds noise of 1 rms
    When the device decodes the soft bits
    Then stream 1 gives exactly 14 packets flagged bad

  @DAB-08
  Scenario: A silent frame whose place is known still gives its soft bits
    Source: EP 0 869 649 B1, claim 8
    Given 196608 random IQ samples within ±1 on each rail
    And the signal is lost, so that only silence arrives
    When the device runs dab-multires/demodulate with sync=false
    Then the output holds exactly 442368 samples

  @DAB-08
  Scenario Outline: Noise that is shorter than a frame gives no soft bits
    Source: EP 0 869 649 B1, claim 8
    Given <count> random IQ samples within ±1 on each rail
    When the device runs dab-multires/demodulate
    Then the output holds exactly 0 samples

    Examples:
      | count  |
      | 1000   |
      | 100000 |
