@contactless-card
Feature: A reader powers the card, commands it and hears its reply

  Unless a scenario says otherwise, the coupling factor is 0.02, the field is continuous, the antennas are shared, and
  both pins are at 1. The card's ID, A5 3C 00 FF, stands at address 0.
  Basis: bench convention

  @ICC-05
  Scenario: One card gives its ID in every mode, with only pins and reader settings changed
    Source: EP 0 730 251 B1, [0038], [0048] and [0050], claims 1-4
    Basis: the document
    When the field is continuous
    Then in each pin setting of "pins.csv", a reader set for that row's modulation reads the ID A5 3C 00 FF
    When the field is pulsed
    Then in each pin setting of "pins.csv", a reader set for that row's modulation reads the ID A5 3C 00 FF

  @ICC-05
  Scenario Outline: A reader in another mode does not take the reply for data
    Source: EP 0 730 251 B1, [0038], [0048] and [0050], claims 1-4
    Given the field is pulsed
    And the card's pins and the reader are set to PFSEL <P> and TXSEL <T>
    When the reader reads 4 bytes from address 0
    Then the card replies A5 3C 00 FF
    When only the reader is changed to PFSEL <other P> and TXSEL <other T>
    And the reader reads 4 bytes from address 0
    Then the reader gets no reply

    Examples:
      | P | T | other P | other T |
      | 1 | 1 | 1       | 0       |
      | 1 | 1 | 0       | 1       |
      | 1 | 1 | 0       | 0       |
      | 1 | 0 | 1       | 1       |
      | 1 | 0 | 0       | 1       |
      | 1 | 0 | 0       | 0       |
      | 0 | 1 | 1       | 1       |
      | 0 | 1 | 1       | 0       |
      | 0 | 1 | 0       | 0       |
      | 0 | 0 | 1       | 1       |
      | 0 | 0 | 1       | 0       |
      | 0 | 0 | 0       | 1       |

  @ICC-07
  Scenario: A written byte reads back in the next exchange
    Two values are written, because a real card may hold either from an earlier run.
    Source: EP 0 730 251 B1, [0008], [0051] and [0080], claims 1 and 3
    Given the field is pulsed
    And the reader's antennas are split
    And the card's pins and the reader are set to PFSEL 0 and TXSEL 0
    When the reader writes 5A to address 16
    Then the card replies 5A
    When the reader reads 1 byte from address 16
    Then the card replies 5A
    When the reader writes C3 to address 16
    And the reader reads 1 byte from address 16
    Then the card replies C3

  @ICC-07
  Scenario Outline: A write with one wrong bit gets no reply and stores nothing
    Bits 19 to 26 of the frame are the data, and bits 27 to 34 the CRC.
    Source: EP 0 730 251 B1, [0008], [0051] and [0080], claims 1 and 3
    Given the field is pulsed
    And the reader's antennas are split
    And the card's pins and the reader are set to PFSEL 0 and TXSEL 0
    When the reader writes 5A to address 16
    And the reader writes C3 to address 16, with bit <bit> of the frame flipped
    Then the reader gets no reply
    When the reader reads 1 byte from address 16
    Then the card replies 5A

    Examples:
      | bit |
      | 19  |
      | 34  |

  @ICC-08
  Scenario Outline: A PSK command gets an FSK reply, in noise
    Source: EP 0 730 251 B1, [0058] to [0060], claims 6-8
    Given the field is pulsed
    And the reader's antennas are <antennas>
    And the reader's input is noisy
    And the card's pins and the reader are set to PFSEL 0 and TXSEL <TXSEL>
    When the reader reads 4 bytes from address 0
    Then the card replies A5 3C 00 FF

    Examples:
      | antennas | TXSEL |
      | shared   | 1     |
      | shared   | 0     |
      | split    | 1     |
      | split    | 0     |

  @ICC-11
  Scenario: Split antennas keep the carrier's noise from a distant card's reply
    The noise is 10 mV rms a sample, and 1 % of the carrier that reaches the receiver.
    Source: EP 0 730 251 B1, [0057], claim 5
    Given the coupling factor is 0.005
    And the reader's antennas are split
    When the scope records y while the reader reads 4 bytes from address 0
    Then of 100 receptions of that reply, each in fresh noise, at least 95 give A5 3C 00 FF
    And for comparison, the report shows how many of 100 the reference gets with a shared antenna and the field on

  @ICC-12
  Scenario: A pulsed field does the same with a shared antenna
    Source: EP 0 730 251 B1, [0073] and [0082]
    Given the coupling factor is 0.005
    And the field is pulsed
    When the scope records y while the reader reads 4 bytes from address 0
    Then of 100 receptions of that reply, each in fresh noise, at least 95 give A5 3C 00 FF

  @ICC-13
  Scenario Outline: A card that rings slightly off the carrier is still read
    Source: EP 0 730 251 B1, [0033]
    Given the field is pulsed
    And the card's C1 is off by <error> %
    And the card's pins and the reader are set to PFSEL <PFSEL> and TXSEL 1
    When the reader reads 4 bytes from address 0
    Then the card replies A5 3C 00 FF

    Examples:
      | error | PFSEL |
      | -0.5  | 1     |
      | -0.5  | 0     |
      | +0.5  | 1     |
      | +0.5  | 0     |
