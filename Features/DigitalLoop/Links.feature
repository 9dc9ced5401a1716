@digital-loop
Feature: A master on the line card and a slave in the telephone make a link

  Down is towards the telephone. A lag is the index of an output less that of its input, in frames. In a link, the
  reference plays the end that is not under test.
  Basis: the document for the order of events; bench convention for the timing of a burst

  @DLT-08
  Scenario: The master reads two slots of the bus and drives two others
    Down, bus words leave in the next frame's burst with that frame's signalling. Up, a burst appears in the next frame.
    Source: WO 83/02379, pp. 12-14, claims 3 and 6
    Given the setting slots=[3,17,9,30]
    And 64 bursts of random data
    When the device is the master, hears them, and has random words in all 32 slots
    Then the words go down unchanged, with a lag of exactly 1 frame
    And the signalling bits go down unchanged, with a lag of exactly 0 frames
    And each of its bursts starts 0 ± 2 samples after the start of the one it heard
    And the words go up unchanged, with a lag of exactly 1 frame
    And the signalling bits go up unchanged, with a lag of exactly 1 frame
    And it drives no slot but te1 and te2

  @DLT-09
  Scenario Outline: The slave follows the master's clock
    Source: WO 83/02379, pp. 14 and 15, claim 5
    Given 249 bursts of random data
    And the master's clock is off by <error> ppm
    When the device is the slave, hears them, and has random words to send
    Then the words go down unchanged, with a lag of exactly 0 frames
    And the signalling bits go down unchanged, with a lag of exactly 0 frames
    And each of its bursts starts 336 ± 3 samples after the start of the one it heard
    And the words go up unchanged, with a lag of exactly 1 frame
    And the signalling bits go up unchanged, with a lag of exactly 0 frames

    Examples:
      | error |
      | 2000  |
      | -2000 |

  @DLT-09
  Scenario: No sync, no burst
    Source: WO 83/02379, p. 14
    Given 20 bursts of random data
    And the bursts 5, 6 and 12 are removed
    When the device is the slave, hears them, and has random words to send
    Then it sends exactly 17 bursts
    And each of its bursts starts 336 ± 3 samples after the start of the one it heard

  @DLT-10
  Scenario Outline: Four wires carry both channels both ways
    Source: WO 83/02379, claims 1 and 2
    When the device is the <end> of a link that runs for 200 frames over <length> km of cable
    Then the words go down unchanged, with a lag of exactly 1 frame
    And the signalling bits go down unchanged, with a lag of exactly 0 frames
    And the words go up unchanged, with a lag of exactly 3 frames
    And the signalling bits go up unchanged, with a lag of exactly 2 frames

    Examples:
      | end    | length |
      | master | 0      |
      | master | 1      |
      | master | 2      |
      | slave  | 0      |
      | slave  | 1      |
      | slave  | 2      |

  @DLT-11
  Scenario Outline: Two wires carry 80 kbit/s each way, although each end hears itself
    The reply's sync falls in the same frame while 416 + 2d < 512, for a delay of d samples. 2 km is at that edge.
    Source: WO 83/02379, p. 16, claim 10
    Given the setting format=2w
    When the device is the <end> of a link that runs for 200 frames over <line>
    Then the words go down unchanged, with a lag of exactly 1 frame
    And the signalling bits go down unchanged, with a lag of exactly 0 frames
    And the words go up unchanged, with a lag of <words> frames
    And the signalling bits go up unchanged, with a lag of <signalling> frames

    Examples:
      | end    | line                     | words           | signalling      |
      | master | 0 km of cable            | exactly 2       | exactly 1       |
      | master | 1.5 km of cable          | exactly 2       | exactly 1       |
      | master | 2 km of cable            | between 2 and 3 | between 1 and 2 |
      | master | 44 samples of pure delay | exactly 2       | exactly 1       |
      | slave  | 0 km of cable            | exactly 2       | exactly 1       |
      | slave  | 1.5 km of cable          | exactly 2       | exactly 1       |
      | slave  | 2 km of cable            | between 2 and 3 | between 1 and 2 |
      | slave  | 44 samples of pure delay | exactly 2       | exactly 1       |

  @DLT-12
  Scenario: The master repeats the last good burst
    Source: WO 83/02379, p. 11
    Basis: bench convention
    Given 16 bursts of random data
    And burst 10 has its parity bit inverted
    And the bursts 5, 6 and 7 are removed
    When the device is the master, hears them, and has random words in all 32 slots
    Then in these frames its outputs hold these bursts:
      | frame | burst |
      | 5     | 4     |
      | 6     | 4     |
      | 7     | 4     |
      | 8     | 4     |
      | 9     | 8     |
      | 10    | 9     |
      | 11    | 9     |
      | 12    | 11    |

  @DLT-13
  Scenario Outline: Both channels pass from telephone to telephone
    Source: WO 83/02379, pp. 5 and 6, claims 4 and 7
    When the device is the <end> of two links of 1 km, whose words the PABX switches to each other a frame later, for 64 frames
    Then the words go from each telephone to the other unchanged, with a lag of exactly 5 frames

    Examples:
      | end    |
      | master |
      | slave  |
