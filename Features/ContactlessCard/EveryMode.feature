@contactless-card @edition-2
Feature: Gate, antenna, reader and exchange each keep the format in every mode

  A card and a reader that share a mistake still understand each other, so here each meets the bench alone.
  v is the voltage on the card's tank, and y the input of the reader's receiver.
  Source: EP 0 730 251 B1, [0035] to [0060], claims 1-8
  Basis: bench convention

  @ICC-03
  Scenario Outline: The gate keeps its state through long and constant data, at any number of ticks a bit
    Given the test is run <calls> times
    And <bits> random data bits with runs of 48 all zeros and all ones
    When the device runs contactless-card/gate with pfsel=<PFSEL>, txsel=<TXSEL>, ticksPerBit=<ticks>
    Then the output equals the reference's

    Examples:
      | PFSEL | TXSEL | ticks | bits  | calls |
      | 1     | 1     | 1     | 66000 | 1     |
      | 1     | 0     | 1     | 66000 | 1     |
      | 0     | 1     | 1     | 66000 | 1     |
      | 0     | 0     | 1     | 66000 | 1     |
      | 1     | 1     | 32    | 200   | 4     |
      | 1     | 0     | 32    | 200   | 4     |
      | 0     | 1     | 32    | 200   | 4     |
      | 0     | 0     | 32    | 200   | 4     |
      | 1     | 0     | 1024  | 200   | 1     |
      | 0     | 1     | 1024  | 200   | 1     |
      | 1     | 1     | 3     | 200   | 1     |

  @ICC-03
  Scenario Outline: A frame that opens with a 0 drives Tr1 in its first tick
    Given the data bits 0010
    When the device runs contactless-card/gate with pfsel=<PFSEL>, txsel=<TXSEL>, ticksPerBit=2
    Then the output is the bits <drive>

    Examples:
      | PFSEL | TXSEL | drive       |
      | 1     | 1     | 10 00 10 10 |
      | 1     | 0     | 10 10 00 10 |
      | 0     | 1     | 11 11 00 11 |
      | 0     | 0     | 11 00 00 11 |

  @ICC-01 @ICC-02
  Scenario Outline: The sustained ring carries a whole frame, and falls with the supply
    Given the test is run 2 times
    And the data bits 110 <data>
    When the device runs contactless-card/antenna with pfsel=<PFSEL>, txsel=<TXSEL>
    Then an ideal reader finds those bits in the ring
    And the peak magnitude of the output is 4 ± 0.2
    And the rms level in each bit is within 6 % of the reference's
    And its steepest step from sample to sample is at most 1.25 times the reference's

    Examples:
      | PFSEL | TXSEL | data                                             |
      | 1     | 1     | 101001010011110000000000111111110100011011001110 |
      | 1     | 0     | 101001010011110000000000111111110100011011001110 |
      | 0     | 1     | 101001010011110000000000111111110100011011001110 |
      | 0     | 0     | 101001010011110000000000111111110100011011001110 |
      | 1     | 0     | 000000000000000000000000000000000000000000000000 |
      | 0     | 1     | 000000000000000000000000000000000000000000000000 |
      | 1     | 1     | 111111111111111111111111111111111111111111111111 |

  @ICC-04
  Scenario Outline: Without sustain the ring dies away in every mode
    Given the data bits 01
    When the device runs contactless-card/antenna with pfsel=<PFSEL>, txsel=<TXSEL>, sustain=false
    Then the rms level in each bit is within 15 % of the reference's

    Examples:
      | PFSEL | TXSEL |
      | 1     | 1     |
      | 1     | 0     |
      | 0     | 1     |
      | 0     | 0     |

  @ICC-05
  Scenario Outline: The reader takes any reply, from a near, distant or detuned card
    Given the card's pins and the reader are set to PFSEL <PFSEL> and TXSEL <TXSEL>
    And the field is <field>
    And the reader's antennas are <antennas>
    And the coupling factor is <k>
    And the card's C1 is off by <error> %
    And the reference's card replies with <bytes> <data> bytes
    And the channel adds a DC offset of <offset>
    When the device's reader receives that reply
    Then it returns exactly the bits of that frame

    Examples:
      | PFSEL | TXSEL | field      | antennas | k     | error | bytes | data     | offset |
      | 1     | 1     | continuous | shared   | 0.02  | 0     | 40    | random   | 0      |
      | 1     | 0     | continuous | split    | 0.05  | 0     | 8     | random   | 0.1    |
      | 0     | 1     | continuous | split    | 0.005 | 0     | 4     | random   | -0.1   |
      | 0     | 0     | continuous | shared   | 0.05  | 0     | 40    | random   | 0      |
      | 1     | 0     | continuous | shared   | 0.02  | 0.5   | 8     | all-zero | 0      |
      | 1     | 1     | continuous | split    | 0.02  | -0.5  | 8     | all-one  | 0      |
      | 0     | 1     | continuous | shared   | 0.02  | -0.5  | 8     | all-zero | 0      |
      | 0     | 0     | continuous | split    | 0.02  | 0.5   | 8     | all-one  | 0      |
      | 1     | 1     | pulsed     | shared   | 0.005 | 0     | 5     | random   | 0.1    |
      | 1     | 0     | pulsed     | split    | 0.05  | 0     | 4     | random   | 0      |
      | 0     | 1     | pulsed     | shared   | 0.05  | 0     | 4     | random   | 0      |
      | 1     | 0     | pulsed     | split    | 0.02  | -0.5  | 4     | random   | 0      |
      | 0     | 1     | pulsed     | shared   | 0.02  | 0.5   | 4     | random   | 0      |
      | 0     | 0     | pulsed     | split    | 0.005 | 0     | 5     | random   | -0.1   |
      | 1     | 0     | pulsed     | shared   | 0.02  | 0.5   | 5     | all-zero | 0      |
      | 1     | 1     | pulsed     | split    | 0.02  | 0.5   | 5     | all-one  | 0      |
      | 0     | 1     | pulsed     | split    | 0.02  | -0.5  | 5     | all-zero | 0      |
      | 0     | 0     | pulsed     | shared   | 0.02  | -0.5  | 5     | all-one  | 0      |

  @ICC-11 @ICC-12
  Scenario Outline: Each detector of the reader comes within about 1 dB of the reference in noise
    Given the card's pins and the reader are set to PFSEL <PFSEL> and TXSEL 1
    And the field is <field>
    And the reader's antennas are split
    And the coupling factor is 0.005
    And the reference's card replies with 4 all-zero bytes
    And the channel adds noise of <noise> rms
    And an error rate may take up to 4000 frames to decide
    And errors come in bursts of at most 1
    When the device's reader receives that reply
    Then the share of frames with a wrong bit is at most <limit>

    Examples:
      | PFSEL | field      | noise | limit |
      | 1     | continuous | 0.056 | 0.35  |
      | 0     | continuous | 0.07  | 0.35  |
      | 1     | pulsed     | 0.09  | 0.28  |
      | 0     | pulsed     | 0.04  | 0.38  |

  @ICC-05
  Scenario Outline: Command and reply cross the air in the stated frames, at the stated levels
    Given the card's pins and the reader are set to PFSEL <PFSEL> and TXSEL <TXSEL>
    And the field is <field>
    And the reader's antennas are <antennas>
    When the scope records v while the reader reads 3 bytes from address 1
    Then an ideal card finds the frame of that command in v
    And the peak magnitude of the output is 5.6 ± 0.2
    And from the command on, the rms level in each bit is within 6 % of the reference's
    And its steepest step from sample to sample is at most 1.25 times the reference's
    When the scope records y while the reader reads 3 bytes from address 1
    Then an ideal reader finds the frame of 3C 00 FF in y
    And from the command on, the rms level in each bit is within 6 % of the reference's
    When the scope records VDD while the reader reads 3 bytes from address 1
    Then from the command on, the rms level in each bit is within 6 % of the reference's

    Examples:
      | PFSEL | TXSEL | field      | antennas |
      | 1     | 1     | continuous | split    |
      | 1     | 0     | continuous | shared   |
      | 0     | 1     | continuous | shared   |
      | 0     | 0     | continuous | split    |
      | 1     | 1     | pulsed     | shared   |
      | 1     | 0     | pulsed     | split    |
      | 0     | 1     | pulsed     | split    |
      | 0     | 0     | pulsed     | shared   |

  @ICC-03
  Scenario Outline: The gate keeps its state through hundreds of equal bits, at an odd number of ticks a bit
    Given 1300 random data bits with runs of 300 all zeros and all ones
    When the device runs contactless-card/gate with pfsel=<PFSEL>, txsel=<TXSEL>, ticksPerBit=<ticks>
    Then the output equals the reference's

    Examples:
      | PFSEL | TXSEL | ticks |
      | 1     | 1     | 257   |
      | 0     | 0     | 7     |

  @ICC-05
  Scenario Outline: The reader gives a bit for each bit time when no card replies
    Given the field is <field>
    And the reference's card replies with 1 all-zero bytes
    And the signal is lost, so that only silence arrives
    When the device's reader receives that reply
    Then the output holds exactly 19 bits

    Examples:
      | field      |
      | continuous |
      | pulsed     |
