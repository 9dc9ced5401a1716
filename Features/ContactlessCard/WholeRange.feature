@contactless-card @edition-2
Feature: The card over its whole memory, and at the ends of its field and its reservoir

  Unless a scenario says otherwise, the coupling factor is 0.02, the field is continuous and both pins are at 1.
  Source: EP 0 730 251 B1, [0051], [0064], [0065], [0079] and [0080], claims 1 and 3
  Basis: bench convention

  @ICC-07
  Scenario: A write changes its own byte and no other, whichever address lines it uses
    The whole memory is read before and after, the ID with it. The writes reach both ends of every 16 bytes, going down and then up.
    When the reader writes a new random byte to each of the addresses 255, 240, 223, 208, 191, 176, 159, 144, 127, 112, 95, 80, 63, 48, 31, 16, 17, 18, 20, 24, 32, 47, 64, 79, 96, 111, 128, 131, 143, 160, 175, 192, 200, 207, 224 and 239
    Then the card echoes each whole write and ignores each damaged frame, and nothing else in its memory changes
    When the reader reads 16 bytes from address 0
    Then the card replies A5 3C 00 FF 00 00 00 00 00 00 00 00 00 00 00 00

  @ICC-07
  Scenario Outline: No frame with one wrong bit is answered or changes the memory
    The whole memory is read before and after.
    When the reader sends the command <command>, once with each bit of its frame flipped
    Then the card echoes each whole write and ignores each damaged frame, and nothing else in its memory changes

    Examples:
      | command  |
      | 02 30 96 |
      | 01 00 01 |

  @ICC-07
  Scenario: A read goes on from address 255 to address 0
    When the reader writes 81 to address 254
    And the reader writes 7E to address 255
    And the reader reads 4 bytes from address 254
    Then the card replies 81 7E A5 3C

  @ICC-07
  Scenario Outline: Every bit of a byte can be set and cleared, in every mode
    Given the card's pins and the reader are set to PFSEL <PFSEL> and TXSEL <TXSEL>
    And the field is <field>
    When the reader writes FF to address 129
    Then the card replies FF
    When the reader reads 1 byte from address 129
    Then the card replies FF
    When the reader writes 00 to address 129
    Then the card replies 00
    When the reader reads 1 byte from address 129
    Then the card replies 00

    Examples:
      | PFSEL | TXSEL | field      |
      | 1     | 1     | pulsed     |
      | 1     | 0     | continuous |
      | 0     | 1     | pulsed     |
      | 0     | 0     | continuous |

  @ICC-07
  Scenario Outline: An unknown operation gets no reply and stores nothing
    When the reader writes 5A to address 16
    And the reader sends the command <operation> 10 01
    Then the reader gets no reply
    When the reader reads 1 byte from address 16
    Then the card replies 5A

    Examples:
      | operation |
      | 00        |
      | 03        |
      | 06        |
      | 11        |
      | 81        |
      | 82        |

  @ICC-06
  Scenario Outline: The card answers only if its supply has reached 5 V before the command
    At a coupling factor of 0.004 it gets there during the command, and so misses the frame's start.
    Given the field is <field>
    And the coupling factor is 0.005
    When the reader reads 4 bytes from address 0
    Then the card replies A5 3C 00 FF
    Given the coupling factor is 0.004
    When the reader reads 4 bytes from address 0
    Then the reader gets no reply

    Examples:
      | field      |
      | continuous |
      | pulsed     |

  @ICC-06
  Scenario: A near card is clamped at 5 V, and still answers
    Given the coupling factor is 0.05
    When the scope records VDD while the reader reads 4 bytes from address 0
    Then VDD reaches 5 V after 0.3 ms ± 15 %
    And the highest VDD is at most 5.05 V
    When the reader reads 4 bytes from address 0
    Then the card replies A5 3C 00 FF

  @ICC-10
  Scenario Outline: The card runs down to 2.5 V and no further
    With the field off, 2.5 V are reached between the end of a reply of 5 bytes and that of one of 8.
    Given the field is pulsed
    And the card's pins and the reader are set to PFSEL 1 and TXSEL <TXSEL>
    When the reader reads 5 bytes from address 0
    Then the card replies A5 3C 00 FF 00
    When the reader reads 8 bytes from address 0
    Then the reader gets no reply

    Examples:
      | TXSEL |
      | 1     |
      | 0     |

  @ICC-13
  Scenario Outline: An error of C1 turns the phase of the tank as its Q demands
    That is atan(Q·ΔC/C). The field is too weak to open the rectifier, which would lower the Q.
    Given the coupling factor is 0.0001
    When the scope records v while the reader reads 1 byte from address 0
    Given the card's C1 is off by <error> %
    When the scope records v while the reader reads 1 byte from address 0
    Then just before the command, v leads the earlier trace by <lead> ± 3 degrees

    Examples:
      | error | lead  |
      | -0.5  | 11.3  |
      | 0.5   | -11.3 |

  @ICC-13
  Scenario Outline: A detuned card is also read with the field on, and when it changes on every 0 bit
    Given the field is <field>
    And the card's C1 is off by <error> %
    And the card's pins and the reader are set to PFSEL <PFSEL> and TXSEL 0
    When the reader reads 4 bytes from address 0
    Then the card replies A5 3C 00 FF

    Examples:
      | field      | error | PFSEL |
      | continuous | -0.5  | 1     |
      | continuous | 0.5   | 0     |
      | pulsed     | 0.5   | 1     |
      | pulsed     | -0.5  | 0     |

  @ICC-10
  Scenario Outline: The sustained ring ends for good when the reservoir has fallen to 2.5 V
    Given 80 data bits, all <bit>
    When the device runs contactless-card/antenna with pfsel=<PFSEL>, txsel=<TXSEL>
    Then the ring stays above 0.3 V rms for 70 ± 5 bits, and never comes back
    And its steepest step from sample to sample is at most 1.25 times the reference's

    Examples:
      | PFSEL | TXSEL | bit |
      | 1     | 1     | 1   |
      | 1     | 0     | 0   |
      | 0     | 1     | 0   |

  @ICC-06
  Scenario: A card that starts too late for a write stores nothing, and keeps what it held
    When the reader writes 5A to address 16
    Given the coupling factor is 0.004
    When the reader writes C3 to address 16
    Then the reader gets no reply
    Given the coupling factor is 0.02
    When the reader reads 1 byte from address 16
    Then the card replies 5A

  @ICC-05
  Scenario Outline: With the field on, too, a reader in another mode does not take the reply for data
    Given the card's pins and the reader are set to PFSEL <P> and TXSEL <T>
    When only the reader is changed to PFSEL <P> and TXSEL <other T>
    And the reader reads 4 bytes from address 0
    Then the reader gets no reply

    Examples:
      | P | T | other T |
      | 1 | 1 | 0       |
      | 0 | 0 | 1       |
