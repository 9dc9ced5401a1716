@multiline-modulator
Feature: Frequency-shift keying with stored transitions

  Basis: bench convention

  Background:
    Given spectra are measured with Hann segments of 2048 samples

  @MLM-01
  Scenario Outline: 0.2 s of FSK match the reference
    Source: CA 1081848, Figs. 2 and 3
    Given <bits> bits of the PN15 sequence
    When the device sends it as <lcw> with shaped=<shaped>
    Then the output matches the reference's within 0.008

    Examples:
      | lcw          | bits | shaped |
      | bell103o     | 60   | true   |
      | bell103a     | 60   | true   |
      | v21l         | 60   | true   |
      | v21h         | 60   | true   |
      | v23back      | 15   | true   |
      | v23_600      | 120  | true   |
      | v23          | 240  | true   |
      | bell202      | 240  | true   |
      | bell202_1800 | 360  | true   |
      | bell103o     | 60   | false  |
      | bell103a     | 60   | false  |
      | v21l         | 60   | false  |
      | v21h         | 60   | false  |
      | v23back      | 15   | false  |
      | v23_600      | 120  | false  |
      | v23          | 240  | false  |
      | bell202      | 240  | false  |
      | bell202_1800 | 360  | false  |

  @MLM-01
  Scenario Outline: A steady bit gives its tone
    Source: CA 1081848, Fig. 3
    Basis: Bell 103 and 202, V.21 and V.23 for the tones; bench convention for the tolerance
    Given <bits> data bits, all <bit>
    When the device sends it as <lcw>
    Then after the first bit its tone is <tone> ± 0.5 Hz

    Examples:
      | lcw          | bits | bit | tone |
      | bell103o     | 60   | 0   | 1070 |
      | bell103o     | 60   | 1   | 1270 |
      | bell103a     | 60   | 0   | 2025 |
      | bell103a     | 60   | 1   | 2225 |
      | v21l         | 60   | 0   | 1180 |
      | v21l         | 60   | 1   | 980  |
      | v21h         | 60   | 0   | 1850 |
      | v21h         | 60   | 1   | 1650 |
      | v23back      | 15   | 0   | 450  |
      | v23back      | 15   | 1   | 390  |
      | v23_600      | 120  | 0   | 1700 |
      | v23_600      | 120  | 1   | 1300 |
      | v23          | 240  | 0   | 2100 |
      | v23          | 240  | 1   | 1300 |
      | bell202      | 240  | 0   | 2200 |
      | bell202      | 240  | 1   | 1200 |
      | bell202_1800 | 360  | 0   | 2200 |
      | bell202_1800 | 360  | 1   | 1200 |

  @MLM-02
  Scenario: The frequency walks through its eight steps as the worked example says
    At 600 Bd a bit lasts 30 samples, and τ gains or loses 120 in each.
    Source: CA 1081848, pp. 9-14
    Basis: the document
    Given the data bits 110011
    When the device sends it as v23_600
    Then every sample advances the phase by one of the eight stored steps, to within 0.002 rms
    And step 7 is first reached on sample 30
    And each later edge is monotonic, holds each middle step for between 4 and 5 samples and ends on its sample 26

  @MLM-03
  Scenario Outline: Little power lies above the voice band
    Source: CA 1081848, pp. 6-8, claim 5
    Given 12000 bits of the PN15 sequence
    When the device sends it as <lcw>
    Then the power above 3400 Hz is at most <limit> dB of the total
    And the report shows the spectrum as "<lcw>", beside the reference's with shaped=false

    Examples:
      | lcw          | limit |
      | bell202      | -41   |
      | v23          | -44   |
      | bell202_1800 | -34   |

  @MLM-04
  Scenario Outline: Little power falls within 200 Hz of the opposite channel's centre
    Source: CA 1081848, p. 6
    Given 3000 bits of the PN15 sequence
    When the device sends it as <lcw>
    Then the power within <from> Hz to <to> Hz is at most <limit> dB of the total
    And the report shows the spectrum as "<lcw>", beside the reference's with shaped=false

    Examples:
      | lcw      | from | to   | limit |
      | v21l     | 1550 | 1950 | -52   |
      | v21h     | 880  | 1280 | -52   |
      | bell103o | 1925 | 2325 | -61   |
      | bell103a | 970  | 1370 | -61   |

  @MLM-04
  Scenario: The far end is heard beside the device's own, far stronger signal
    The filter rings for three bits where the strong signal starts and stops.
    Source: CA 1081848, p. 6
    Given 2010 bits of the PN15 sequence
    And the answer may start at any time, and the first 5 and last 5 bits sent are not judged
    When the device sends it as v21l
    And the line also carries 2010 other bits that the reference sends as v21h, 35 dB weaker
    And a Blackman filter of 361 taps passes 1500 to 2000 Hz
    And the bench detects v21h with two tone correlators
    Then it makes no bit error
    And for comparison, the report shows the error rate if the reference sent unshaped FSK in the device's place

  @MLM-05
  Scenario: Shaping costs little in noise
    Source: CA 1081848, pp. 7-8
    Given an error rate may take up to 6000000 bits to decide
    And errors come in bursts of at most 16
    And 30000 bits of the PN15 sequence
    When the device sends it as bell202
    And the line adds noise at 13 dB Eb/N0
    And the bench detects bell202 with two tone correlators
    Then the bit error rate is at most 1e-3
    And for comparison, the report shows the error rate if the reference sent unshaped FSK in the device's place

  @MLM-06 @peer
  Scenario Outline: minimodem reads every control word up to 1200 Bd
    Source: CA 1081848, Fig. 2
    Given 64 random printable characters in 8N1 after a lead-in of 2 bytes F0, between 30 mark bits
    When the device sends it as <lcw>
    And the line adds noise of <noise> rms
    Then minimodem reads exactly those characters

    Examples:
      | lcw      | noise |
      | bell103o | 0     |
      | bell103a | 0     |
      | v21l     | 0     |
      | v21h     | 0     |
      | v23back  | 0     |
      | v23_600  | 0     |
      | v23      | 0     |
      | bell202  | 0     |
      | bell103o | 0.035 |
      | bell103a | 0.035 |
      | v21l     | 0.035 |
      | v21h     | 0.035 |
      | v23back  | 0.035 |
      | v23_600  | 0.035 |
      | v23      | 0.035 |
      | bell202  | 0.035 |

  @MLM-06 @peer
  Scenario: multimon-ng reads a packet sent as Bell 202
    Source: CA 1081848, Fig. 2
    Given an AX.25 frame from N0CALL to TEST with the text "Bell 202 carries packet radio ~~~???", in NRZI between 32 flags
    When the device sends it as bell202
    Then multimon-ng reads that frame's text
