@disc-recording
Feature: The address code uses only intervals of the data code

  Time is in cells of the common clock, and a 1 is a reversal at mid-cell. Pair A is FM for addresses with the 4-5 code
  (gcr) for data. Pair B is MFM with 3PM, whose cell is half its data bit T.
  Basis: the document

  @DSC-01
  Scenario: Every nibble encodes as the table says
    Source: JP S59-113515 A, Fig. 4
    Given the column "data" of the golden table "four-five.csv" as bits
    When the device encodes them in gcr
    Then the output is the column "cells" of the golden table "four-five.csv"

  @DSC-01
  Scenario: Every word of the table decodes
    Source: JP S59-113515 A, Fig. 4 and 8
    Given the column "cells" of the golden table "four-five.csv" as bits
    When the device decodes them from gcr
    Then the output is the column "data" of the golden table "four-five.csv"
    And it lists no word as illegal

  @DSC-01
  Scenario: The document's example encodes as printed
    Source: JP S59-113515 A, Fig. 4
    Given the data bits 1011 0000 1110
    When the device encodes them in gcr
    Then the output is the bits 01011 11001 01110

  @DSC-01
  Scenario: A word that is not in the table decodes as zeros, and is listed
    Source: JP S59-113515 A, Fig. 8
    Basis: bench convention
    Given the cells 01011 11111 01110 10001
    When the device decodes them from gcr
    Then the output is the bits 1011 0000 1110 0000
    And it lists the words 1 and 3 as illegal

  @DSC-02
  Scenario: FM has a reversal before every bit, and another in the middle of a 1
    Source: JP S59-113515 A, Fig. 3 and 7
    Given the data bits 101100001110
    When the device encodes them in fm
    Then the output is the bits 11 10 11 11 10 10 10 10 11 11 11 10

  @DSC-02
  Scenario Outline: The device's cells decode to the data
    Source: JP S59-113515 A, Fig. 3, 4, 7 and 8, and the second example
    Basis: the document for FM and 4-5; bench convention for the start of MFM and the table of 3PM
    Given 24000 random data bits
    When the device encodes them in <code>
    Then the output equals the reference's
    When its output becomes the stimulus
    And the device decodes them from <code>
    Then it makes no bit error
    And it lists no word as illegal

    Examples:
      | code |
      | fm   |
      | gcr  |
      | mfm  |
      | 3pm  |

  @DSC-03
  Scenario Outline: The intervals of pair A
    Source: JP S59-113515 A, the claim, equations 1 and 2
    Given 24000 random data bits
    When the device encodes them in <code>
    Then the intervals between reversals are <intervals> cells, each of them and no other

    Examples:
      | code | intervals  |
      | fm   | 1 and 2    |
      | gcr  | 1, 2 and 3 |

  @DSC-03
  Scenario: A track of pair A keeps to those intervals
    Source: JP S59-113515 A, the claim
    Basis: the document for the intervals; bench convention for the layout
    Given the setting pair=A
    And a track of 8 written sectors
    When the device writes the track
    Then the address fields use no interval but 1 and 2 cells
    And the data fields use no interval but 1, 2 and 3 cells
    And the output equals the reference's

  @DSC-04
  Scenario Outline: The intervals of pair B
    They are 2T, 3T and 4T for MFM, and 1.5T to 6T for 3PM.
    Source: JP S59-113515 A, second example
    Given 24000 random data bits
    When the device encodes them in <code>
    Then the intervals between reversals are <intervals> cells, each of them and no other

    Examples:
      | code | intervals                          |
      | mfm  | 4, 6 and 8                         |
      | 3pm  | 3, 4, 5, 6, 7, 8, 9, 10, 11 and 12 |

  @DSC-04
  Scenario: A track of pair B keeps to those intervals
    Source: JP S59-113515 A, second example
    Basis: the document for the intervals; bench convention for the layout
    Given the setting pair=B
    And a track of 8 written sectors
    When the device writes the track
    Then the address fields use no interval but 4, 6 and 8 cells
    And the data fields use no interval but 3, 4, 5, 6, 7, 8, 9, 10, 11 and 12 cells
    And the output equals the reference's

  @DSC-05
  Scenario Outline: P5 and the next P1 merge into P6, and come apart again
    Source: JP S59-113515 A, second example
    Basis: bench convention
    Given the data bits <data>
    When the device encodes them in 3pm
    Then the output is the bits <cells>
    Given the cells <cells>
    When the device decodes them from 3pm
    Then the output is the bits <data>

    Examples:
      | data        | cells                |
      | 000 101     | 000001 000000        |
      | 011 110 111 | 010001 000001 000100 |

  @DSC-06
  Scenario Outline: One flipped cell harms one word of the 4-5 code, and two of 3PM
    The spacing has no factor in common with the word, so the flips meet every position.
    Source: JP S59-113515 A, Fig. 8
    Basis: theory
    Given 24000 random data bits
    And the reference runs disc-recording/encode with code=<code>
    And one cell in every 37 is flipped
    When the device decodes them from <code>
    Then the errors that one flipped cell causes span at most <span> data bits

    Examples:
      | code | span |
      | gcr  | 4    |
      | 3pm  | 6    |
