@digital-loop @edition-2
Feature: The master and the slave each keep every rule of the receiver and the transmitter

  Both start with words of FF and signalling bits of 0. Bursts are counted from 0. On two wires the master is deaf while it
  sends, so the bursts reach it 208 samples into the frame, as the earliest reply would.
  Source: WO 83/02379, pp. 10-16, claims 2, 3, 5, 6 and 8-12
  Basis: the document for the order of events; bench convention for the levels, the timing and the start state

  @DLT-08
  Scenario Outline: The master serves any four slots in every format, and starts each call afresh
    Given the test is run 2 times
    And the settings format=<format>, parity=<parity>, slots=<slots>
    And a frame for every combination of the words 00, 55, AA and FF and the signalling bits
    And they are sent as bursts
    And the signal arrives after a delay of <delay> samples
    When the device is the master, hears them, and has the same frames to send in reverse order
    Then it delivers the same words and signalling bits as the reference, from the first frame on
    And it sends the reference's bursts and nothing else, within 2 samples and 0.01 V
    And it drives no slot but te1 and te2

    Examples:
      | format | parity | slots       | delay |
      | 4w     | even   | [0,1,0,1]   | 0     |
      | 4w     | odd    | [31,0,0,31] | 0     |
      | 4w     | none   | [0,31,31,0] | 0     |
      | 2w     | even   | [7,7,16,15] | 208   |
      | 2w     | odd    | [16,8,4,2]  | 208   |
      | 2w     | none   | [1,2,30,29] | 208   |
      | 4w1s   | even   | [7,7,16,15] | 0     |
      | 4w1s   | odd    | [16,8,4,2]  | 0     |
      | 4w1s   | none   | [1,2,30,29] | 0     |
      | 1ch    | even   | [0,1,0,1]   | 0     |
      | 1ch    | odd    | [31,0,0,31] | 0     |
      | 1ch    | none   | [0,31,31,0] | 0     |

  @DLT-09
  Scenario Outline: The slave answers in every format, and starts each call afresh
    Given the test is run 2 times
    And the settings format=<format>, parity=<parity>
    And a frame for every combination of the words 00, 55, AA and FF and the signalling bits
    And they are sent as bursts
    And each burst is late by a random 0 to 80 samples
    When the device is the slave, hears them, and has the same frames to send in reverse order
    Then it delivers the same words and signalling bits as the reference, from the first frame on
    And it sends the reference's bursts and nothing else, within 3 samples and 0.01 V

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

  @DLT-08
  Scenario Outline: A burst reaches the bus in the frame after that of its sync
    The sync falls 336 samples after the start, so a delay of 176 samples moves it into the next frame. Where burst 4 is late
    enough for that, two syncs fall into one frame, and the later burst counts.
    Given 20 bursts of random data
    And burst 4 is late by <late> samples
    And the signal arrives after a delay of <delay> samples
    When the device is the master, hears them, and has random words in all 32 slots
    Then it delivers the same words and signalling bits as the reference, from the first frame on

    Examples:
      | delay | late |
      | 172   | 0    |
      | 180   | 0    |
      | 400   | 0    |
      | 160   | 40   |

  @DLT-08
  Scenario Outline: The master hears every level and polarity on a DC offset, frame after frame
    Given 300 bursts of random data
    And each burst has its own polarity, and its own peak from 0.023 V to 1 V
    And each burst is late by a random 0 to 127 samples
    And the channel adds a DC offset of <offset>
    When the device is the master, hears them, and has random words in all 32 slots
    Then it delivers the same words and signalling bits as the reference, from the first frame on
    And it sends the reference's bursts and nothing else, within 2 samples and 0.01 V

    Examples:
      | offset |
      | 0.5    |
      | -0.5   |

  @DLT-09
  Scenario Outline: The slave hears every level and polarity on a DC offset, frame after frame
    Given 300 bursts of random data
    And each burst has its own polarity, and its own peak from 0.023 V to 1 V
    And each burst is late by a random 0 to 127 samples
    And the channel adds a DC offset of <offset>
    When the device is the slave, hears them, and has random words to send
    Then it delivers the same words and signalling bits as the reference, from the first frame on
    And it sends the reference's bursts and nothing else, within 3 samples and 0.01 V

    Examples:
      | offset |
      | 0.5    |
      | -0.5   |

  @DLT-12
  Scenario Outline: The master holds its outputs over every kind of bad burst, and through a long silence
    Given the settings format=<format>, parity=<parity>
    And 40 bursts of random data
    And burst 0 has its parity bit inverted
    And burst 3 is one symbol too short
    And burst 5 is one symbol too long
    And burst 7 has two silent symbols in its middle
    And burst 9 is only crosstalk, at 0.017 times its level
    And burst 11 has its parity bit inverted
    And burst 13 has its parity bit inverted
    And burst 14 has its parity bit inverted
    And the bursts 17, 18, 19, 20, 21, 22, 23, 24, 25, 26, 27, 28, 29, 30, 31, 32, 33, 34 and 35 are removed
    And the signal arrives after a delay of <delay> samples
    When the device is the master, hears them, and has random words in all 32 slots
    Then it delivers the same words and signalling bits as the reference, from the first frame on
    And it sends the reference's bursts and nothing else, within 2 samples and 0.01 V

    Examples:
      | format | parity | delay |
      | 4w     | even   | 0     |
      | 4w     | odd    | 0     |
      | 2w     | even   | 208   |
      | 2w     | odd    | 208   |
      | 4w1s   | even   | 0     |
      | 4w1s   | odd    | 0     |
      | 1ch    | even   | 0     |
      | 1ch    | odd    | 0     |

  @DLT-09
  Scenario Outline: The slave answers bad parity but holds its outputs, and answers no other bad burst
    Given the settings format=<format>, parity=<parity>
    And 40 bursts of random data
    And burst 0 has its parity bit inverted
    And burst 3 is one symbol too short
    And burst 5 is one symbol too long
    And burst 7 has two silent symbols in its middle
    And burst 9 is only crosstalk, at 0.017 times its level
    And burst 11 has its parity bit inverted
    And burst 13 has its parity bit inverted
    And burst 14 has its parity bit inverted
    And the bursts 17, 18, 19, 20, 21, 22, 23, 24, 25, 26, 27, 28, 29, 30, 31, 32, 33, 34 and 35 are removed
    When the device is the slave, hears them, and has random words to send
    Then it delivers the same words and signalling bits as the reference, from the first frame on
    And it sends the reference's bursts and nothing else, within 3 samples and 0.01 V

    Examples:
      | format | parity |
      | 4w     | even   |
      | 4w     | odd    |
      | 2w     | even   |
      | 2w     | odd    |
      | 4w1s   | even   |
      | 4w1s   | odd    |
      | 1ch    | even   |
      | 1ch    | odd    |

  @DLT-11
  Scenario Outline: On two wires neither end takes its own echo for a burst, with any parity
    Given the settings format=2w, parity=<parity>
    When the device is the <end> of a link that runs for 40 frames over 1 km of cable
    Then the words go down unchanged, with a lag of exactly 1 frame
    And the words go up unchanged, with a lag of exactly 2 frames
    And the signalling bits go up unchanged, with a lag of exactly 1 frame

    Examples:
      | end    | parity |
      | master | odd    |
      | master | none   |
      | slave  | odd    |
      | slave  | none   |

  @DLT-11
  Scenario: On two wires the master takes nothing that arrives while it sends, even if no reply follows
    Given the setting format=2w
    And 20 bursts of random data
    When the device is the master, hears them, and has random words in all 32 slots
    Then it delivers the same words and signalling bits as the reference, from the first frame on

  @DLT-09
  Scenario: A slave that has nothing new to send repeats its last frame
    Given 12 bursts of random data
    When the device is the slave, hears them, and has only 5 random frames to send
    Then it delivers the same words and signalling bits as the reference, from the first frame on
    And it sends the reference's bursts and nothing else, within 3 samples and 0.01 V

  @DLT-07 @DLT-10
  Scenario Outline: Each end hears through 2 km of cable and its noise, in the short formats too
    Given the setting format=<format>
    And 100 bursts of random data
    And the line is 2 km of 26 AWG cable
    And the channel adds noise of 0.002 rms
    When the device is the <end>
    Then it delivers the same words and signalling bits as the reference, from the first frame on

    Examples:
      | format | end                                                      |
      | 1ch    | master, hears them, and has random words in all 32 slots |
      | 4w1s   | slave, hears them, and has random words to send          |

  @DLT-12
  Scenario Outline: The master holds its outputs through hundreds of frames without a good burst, and then hears the next
    Given the setting format=<format>
    And <count> bursts of random data
    And bursts 3 to <last> <fate>
    And the signal arrives after a delay of <delay> samples
    When the device is the master, hears them, and has random words in all 32 slots
    Then it delivers the same words and signalling bits as the reference, from the first frame on
    And it sends the reference's bursts and nothing else, within 2 samples and 0.01 V

    Examples:
      | format | count | last | fate                     | delay |
      | 4w     | 1040  | 1035 | are silent               | 0     |
      | 2w     | 270   | 265  | have bad parity          | 208   |
      | 1ch    | 270   | 265  | are one symbol too short | 0     |

  @DLT-09 @DLT-12
  Scenario Outline: The slave holds its outputs through hundreds of frames without a good burst, and then hears the next
    The burst after them has bad parity, so that its sync shows what the outputs hold.
    Given the setting format=<format>
    And <count> bursts of random data
    And bursts 3 to <last> <fate>
    And burst <next> has its parity bit inverted
    When the device is the slave, hears them, and has only 5 random frames to send
    Then it delivers the same words and signalling bits as the reference, from the first frame on
    And it sends the reference's bursts and nothing else, within 3 samples and 0.01 V

    Examples:
      | format | count | last | next | fate                     |
      | 2w     | 530   | 525  | 526  | are silent               |
      | 4w     | 270   | 265  | 266  | have bad parity          |
      | 4w1s   | 270   | 265  | 266  | are one symbol too short |

  @DLT-04
  Scenario Outline: Neither end takes the noise of an idle line for a burst
    Given 40 bursts of random data
    And bursts 0 to 37 are silent
    And the channel adds noise of 0.01 rms
    When the device is the <end>
    Then it delivers the same words and signalling bits as the reference, from the first frame on

    Examples:
      | end                                                      |
      | master, hears them, and has random words in all 32 slots |
      | slave, hears them, and has random words to send          |
