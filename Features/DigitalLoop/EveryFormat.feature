@digital-loop @edition-2
Feature: The modulator and the demodulator keep their rules in every format

  N is the number of symbols in a burst, and a symbol has 16 samples. Bursts are counted from 0.
  Source: WO 83/02379, pp. 9-12 and 16, claims 1, 8 and 10
  Basis: bench convention

  @DLT-01
  Scenario Outline: Constant and alternating words are modulated and demodulated, alike in a second call
    Given the test is run 2 times
    And the settings format=<format>, parity=<parity>
    And a frame for every combination of the words 00, 55, AA and FF and the signalling bits
    When the device modulates them
    Then the output matches the reference's within 0.01
    Given they are sent as bursts
    When the device demodulates the line
    Then it returns every frame, and nothing else

    Examples:
      | format | parity |
      | 4w     | even   |
      | 2w     | odd    |
      | 4w1s   | none   |
      | 1ch    | even   |

  @DLT-01
  Scenario: Half a second of frames passes in one call
    Given 4100 random frames
    When the device modulates them
    Then the output matches the reference's within 0.01
    Given they are sent as bursts
    When the device demodulates the line
    Then it returns every frame, and nothing else
    And it places each start within 2 samples, and each sync 336 samples after that

  @DLT-03
  Scenario Outline: Each burst is found at its own time, level and polarity, on a DC offset
    The latest bursts leave two symbols of silence before the next.
    Given the settings format=<format>, parity=<parity>
    And 100 bursts of random data
    And each burst has its own polarity, and its own peak from 0.023 V to 1 V
    And each burst is late by a random 0 to <latest> samples
    And the channel adds a DC offset of <offset>
    When the device demodulates the line
    Then it returns every frame, and nothing else
    And it places each start within 2 samples, and each sync <sync> samples after that

    Examples:
      | format | parity | latest | offset | sync |
      | 4w     | even   | 160    | 0.5    | 336  |
      | 4w     | odd    | 160    | -0.5   | 336  |
      | 4w     | none   | 176    | 0      | 320  |
      | 2w     | even   | 288    | 0.5    | 208  |
      | 2w     | odd    | 288    | -0.5   | 208  |
      | 2w     | none   | 304    | 0      | 192  |
      | 4w1s   | even   | 176    | 0.5    | 320  |
      | 4w1s   | odd    | 176    | -0.5   | 320  |
      | 4w1s   | none   | 192    | 0      | 304  |
      | 1ch    | even   | 304    | 0.5    | 192  |
      | 1ch    | odd    | 304    | -0.5   | 192  |
      | 1ch    | none   | 320    | 0      | 176  |

  @DLT-03
  Scenario Outline: Bursts from a master whose clock is off are found between the samples
    Given 100 bursts of random data
    And the master's clock is off by <error> ppm
    When the device demodulates the line
    Then it returns every frame, and nothing else
    And it places each start within 3 samples, and each sync 336 samples after that

    Examples:
      | error |
      | 2000  |
      | -2000 |

  @DLT-04
  Scenario Outline: A short, long, broken or faint burst is passed over, and its neighbours are not
    Given the settings format=<format>, parity=<parity>
    And 12 bursts of random data
    And burst 3 is one symbol too short
    And burst 5 is one symbol too long
    And burst 7 has two silent symbols in its middle
    And burst 9 is only crosstalk, at 0.017 times its level
    When the device demodulates the line
    Then it finds exactly 8 bursts
    And it returns every frame, and nothing else

    Examples:
      | format | parity |
      | 4w     | even   |
      | 4w     | none   |
      | 2w     | even   |
      | 2w     | none   |
      | 4w1s   | even   |
      | 4w1s   | none   |
      | 1ch    | even   |
      | 1ch    | none   |

  @DLT-05
  Scenario Outline: One wrong bit anywhere is flagged in every format, with even and with odd parity
    Given the settings format=<format>, parity=<parity>
    And <bits> bursts of random data
    And in the kth burst, the symbols from k on are inverted
    When the device demodulates the line
    Then in the kth frame bit k is flipped, and the parity is reported as wrong

    Examples:
      | format | parity | bits |
      | 4w     | odd    | 19   |
      | 2w     | even   | 11   |
      | 2w     | odd    | 11   |
      | 4w1s   | even   | 18   |
      | 4w1s   | odd    | 18   |
      | 1ch    | even   | 10   |
      | 1ch    | odd    | 10   |

  @DLT-03
  Scenario: A burst that lies across the end of a frame is found
    Given 20 bursts of random data
    And the signal arrives after a delay of 350 samples
    When the device demodulates the line
    Then it returns every frame, and nothing else

  @DLT-06
  Scenario Outline: In noise, the demodulator comes within about 1 dB of the reference at any level
    Given the setting format=<format>
    And 1500 bursts of random data
    And each burst is late by a random 0 to 127 samples
    And the channel adds noise at 12 dB Eb/N0
    And the channel changes the level by <level> dB
    When the device demodulates the line
    Then at most 110 frames are lost or flagged

    Examples:
      | format | level |
      | 4w     | -20   |
      | 2w     | 0     |
      | 1ch    | -10   |
