@digital-loop
Feature: Words and signalling travel as one DPSK burst every 125 µs

  Samples are volts at 4.096 MHz: 16 to a symbol, and 512 to a frame. Unless a scenario says otherwise, the format is 4w:
  two words, two signalling bits and even parity, which with the reference symbol make N = 20 symbols.
  Basis: bench convention

  @DLT-01
  Scenario: A reference symbol leads, and each 1 reverses the phase
    The bits are 10100101 00111100 1 0, and the parity bit 1.
    Source: WO 83/02379, p. 9, Fig. 6
    Given the message [{"w1": 165, "w2": 60, "s1": 1, "s2": 0}]
    When the device modulates them
    Then the burst is sine cycles of 1 V with the signs +--+++--+++-+-+++--+, and then silence, within 0.01 V

  @DLT-01
  Scenario Outline: Every format is modulated
    Source: WO 83/02379, pp. 9, 12 and 16, claims 8 and 10
    Given the settings format=<format>, parity=<parity>
    And 256 random frames
    When the device modulates them
    Then the output matches the reference's within 0.01
    And after the first <N> symbols of each frame, the line stays within 0.01 V of zero

    Examples:
      | format | parity | N  |
      | 4w     | even   | 20 |
      | 4w     | odd    | 20 |
      | 4w     | none   | 19 |
      | 2w     | even   | 12 |
      | 2w     | odd    | 12 |
      | 2w     | none   | 11 |
      | 4w1s   | even   | 19 |
      | 4w1s   | odd    | 19 |
      | 4w1s   | none   | 18 |
      | 1ch    | even   | 11 |
      | 1ch    | odd    | 11 |
      | 1ch    | none   | 10 |

  @DLT-01
  Scenario Outline: Every format is demodulated
    Source: WO 83/02379, pp. 9, 12 and 16, claims 8 and 10
    Given the settings format=<format>, parity=<parity>
    And 256 bursts of random data
    When the device demodulates the line
    Then it returns every frame, and nothing else

    Examples:
      | format | parity |
      | 4w     | even   |
      | 4w     | odd    |
      | 4w     | none   |
      | 2w     | even   |
      | 2w     | odd    |
      | 2w     | none   |
      | 4w1s   | even   |
      | 4w1s   | odd    |
      | 4w1s   | none   |
      | 1ch    | even   |
      | 1ch    | odd    |
      | 1ch    | none   |

  @DLT-02
  Scenario: The bursts pass a transformer, and stay near their carrier
    17 dB down is 2 % of the power.
    Source: WO 83/02379, p. 9
    Given spectra are measured with Hann segments of 4096 samples
    And 256 random frames
    When the device modulates them
    Then the mean of every burst is 0 ± 1 mV
    And the power above 512 kHz is at most -17 dB of the total
    And the power within 0 Hz to 20 kHz is at most -28 dB of the total
    And the report shows the spectrum as "The line signal"

  @DLT-03
  Scenario Outline: Bursts are found whatever their timing, polarity, level and DC offset
    Source: WO 83/02379, pp. 10 and 11
    Given 500 bursts of random data
    And each burst is late by a random 0 to 127 samples
    And the channel scales the signal by <gain>
    And the channel adds a DC offset of <offset>
    When the device demodulates the line
    Then it returns every frame, and nothing else
    And it places each start within 2 samples, and each sync 336 samples after that

    Examples:
      | gain  | offset |
      | 1     | 0      |
      | -1    | 0      |
      | 0.03  | 0      |
      | -0.03 | 0.1    |

  @DLT-03
  Scenario: Bursts of 10 mV are taken for crosstalk
    Source: WO 83/02379, p. 10
    Given 500 bursts of random data
    And each burst is late by a random 0 to 127 samples
    And the channel scales the signal by 0.01
    When the device demodulates the line
    Then it finds exactly 0 bursts

  @DLT-04
  Scenario Outline: A burst must have the proper length
    Source: WO 83/02379, p. 10
    Basis: the document
    Given 200 bursts of <symbols> random symbols
    When the device demodulates the line
    Then it finds exactly <found> bursts

    Examples:
      | symbols | found |
      | 12      | 0     |
      | 18      | 0     |
      | 19      | 0     |
      | 20      | 200   |
      | 21      | 0     |
      | 22      | 0     |

  @DLT-04
  Scenario: A steady carrier gives no sync
    Source: WO 83/02379, p. 10
    Basis: the document
    Given 200 frames of steady carrier
    When the device demodulates the line
    Then it finds exactly 0 bursts

  @DLT-04
  Scenario Outline: Noise hardly ever gives a sync
    Source: WO 83/02379, p. 10
    Given 2000 frames of silence
    And the channel adds noise of <level> rms
    When the device demodulates the line
    Then it finds at most 1 burst

    Examples:
      | level |
      | 0.01  |
      | 0.3   |

  @DLT-05
  Scenario: One wrong bit anywhere is flagged
    Source: WO 83/02379, p. 12
    Basis: theory
    Given 19 bursts of random data
    And in the kth burst, the symbols from k on are inverted
    When the device demodulates the line
    Then in the kth frame bit k is flipped, and the parity is reported as wrong

  @DLT-05
  Scenario: One wrong symbol flips two bits, which parity cannot see
    Source: WO 83/02379, p. 12
    Basis: theory
    Given 18 bursts of random data
    And in the kth burst, symbol k alone is inverted
    When the device demodulates the line
    Then in the kth frame bits k and k + 1 are flipped, and the parity is reported as right

  @DLT-06
  Scenario Outline: In noise, frames are lost sooner than they are wrong
    Source: WO 83/02379, p. 10
    Given 2000 bursts of random data
    And the channel adds noise at <Eb/N0> dB Eb/N0
    When the device demodulates the line
    Then at most <lost> frames are lost or flagged
    And at most <wrong> frames are wrong and not flagged

    Examples:
      | Eb/N0 | lost | wrong |
      | 14    | 20   | 1     |
      | 10    | 400  | 12    |

  @DLT-07
  Scenario Outline: 128 kbit/s and 16 kbit/s of signalling cross the cable
    Source: WO 83/02379, pp. 1 and 16
    Basis: bench convention, after the 2 km of the MC145422 data sheet
    Given 1000 bursts of random data
    And the line is <length> km of 26 AWG cable
    And the channel adds noise of 0.002 rms
    When the device demodulates the line
    Then it returns every frame, and nothing else

    Examples:
      | length |
      | 0      |
      | 0.5    |
      | 1      |
      | 1.5    |
      | 2      |
