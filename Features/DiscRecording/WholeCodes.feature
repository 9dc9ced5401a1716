@disc-recording @edition-2
Feature: The line codes and the track's layout hold for any data

  Source: JP S59-113515 A, Fig. 3, 4, 7 and 8, and the second example
  Basis: the document for FM and 4-5; bench convention for all else

  @DSC-02
  Scenario Outline: Long and constant data are encoded and decoded, and each call starts afresh
    Given the test is run <calls> times
    And <bits> random data bits with runs of 60 all zeros and all ones
    When the device encodes them in <code>
    Then the output equals the reference's
    When its output becomes the stimulus
    And the device decodes them from <code>
    Then it makes no bit error
    And it lists no word as illegal

    Examples:
      | code | bits  | calls |
      | fm   | 66000 | 1     |
      | gcr  | 66000 | 1     |
      | mfm  | 66000 | 1     |
      | 3pm  | 66000 | 1     |
      | mfm  | 240   | 12    |
      | 3pm  | 240   | 40    |

  @DSC-02
  Scenario Outline: MFM takes the bit before the first for a 0, in every call
    Given the test is run 2 times
    And the data bits <data>
    When the device encodes them in mfm
    Then the output is the bits <cells>

    Examples:
      | data | cells          |
      | 001  | 1000 1000 0010 |
      | 100  | 0010 0000 1000 |

  @DSC-05
  Scenario: A last word of 3PM keeps its P5, and nothing merges across calls
    Given the test is run 2 times
    And the data bits 101 000
    When the device encodes them in 3pm
    Then the output is the bits 100000 000010

  @DSC-01 @DSC-05
  Scenario Outline: Every pattern that is no word decodes as zeros, and is listed under its own number
    Given <words> <patterns>
    When the device decodes them from <code>
    Then its bits and the words that it lists as illegal are the reference's

    Examples:
      | code | words | patterns                                                |
      | gcr  | 66000 | random patterns of five cells                           |
      | 3pm  | 5000  | random patterns of five cells, each with an empty sixth |

  @DSC-01 @DSC-05
  Scenario Outline: A stretch with no reversal, or with one in every cell, is illegal from its first word to its last
    Given 60 data bits, all <cell>
    When the device decodes them from <code>
    Then its bits and the words that it lists as illegal are the reference's

    Examples:
      | code | cell |
      | gcr  | 0    |
      | gcr  | 1    |
      | 3pm  | 0    |

  @DSC-02
  Scenario Outline: Only the data position of FM and MFM counts, and cells after the last whole word are dropped
    Given the cells <cells>
    When the device decodes them from <code>
    Then the output is the bits <data>

    Examples:
      | code | cells                  | data      |
      | fm   | 01 00 11 10 1          | 1010      |
      | mfm  | 1010 0000 0010 1000 10 | 1010      |
      | gcr  | 01011 01110 110        | 1011 1110 |
      | 3pm  | 010010 001000 100      | 011 100   |

  @DSC-03 @DSC-04
  Scenario Outline: Any address is written in the order given, with a blank, constant or random payload
    Given the test is run 2 times
    And the settings pair=<pair>, P=<P>
    And a track of these sectors:
      | address | payload |
      | 65535   | FF      |
      | 0       | 00      |
      | 258     | blank   |
      | 514     | random  |
      | 32768   | 7DF7DF  |
      | 65291   | FFFF0B  |
      | 255     | blank   |
      | 256     | blank   |
      | 21930   | random  |
      | 514     | random  |
    When the device writes the track
    Then the output equals the reference's

    Examples:
      | pair | P   |
      | A    | 8   |
      | A    | 300 |
      | A    | 0   |
      | B    | 9   |
      | B    | 300 |

  @DSC-03 @DSC-04
  Scenario Outline: A track of more than 256 sectors is written in one call
    Given the setting pair=<pair>
    And a track of 260 written sectors
    When the device writes the track
    Then the output equals the reference's

    Examples:
      | pair |
      | A    |
      | B    |

  @DSC-05
  Scenario: A reversal at P6 of the last word has no word to merge with, and is illegal
    Given the cells 010000 000001
    When the device decodes them from 3pm
    Then the output is the bits 010 000
    And it lists the words 1 as illegal

  @DSC-02
  Scenario Outline: The encoder remembers the word before at every place of a long call
    In these patterns, an encoder that forgot it at the end of a buffer would send a wrong cell.
    Given the data bits <pattern>, repeated 33000 times
    When the device runs disc-recording/encode with code=<code>
    Then the output equals the reference's

    Examples:
      | code | pattern |
      | mfm  | 01      |
      | mfm  | 10      |
      | 3pm  | 110     |
