@multires-qam
Feature: ASK, VSB and FSK are shifted in the same way

  The labels count up from the lowest level or tone, and D1 is their first bit. The document's C/N is Es/N0.

  Background:
    Given errors come in bursts of at most 1
    And an error rate may take up to 2000000 bits to decide

  @MRQ-14
  Scenario: The labels of four levels are not mirrored
    Source: EP 0 562 875 B1, [0222]
    Basis: the document
    Given 4-ASK with a shift of 2
    And the labels of the golden table "ask-labels.csv"
    When the device maps the data
    Then each lies in the level of the golden table "ask-labels.csv"

  @MRQ-14
  Scenario Outline: The levels of shifted ASK
    Source: EP 0 562 875 B1, [0222] to [0226], [0238]
    Basis: the document for four levels; bench convention for eight
    Given <m>-ASK with a shift of <n>
    And the points are not scaled
    And each label once
    When the device maps the data
    Then the output is the IQ samples <levels> within 0.005

    Examples:
      | m | n   | levels                                                                         |
      | 4 | 2   | (-3, 0), (-2, 0), (2, 0), (3, 0)                                               |
      | 8 | 2.8 | (-7, 0), (-5.6, 0), (-4.2, 0), (-2.8, 0), (2.8, 0), (4.2, 0), (5.6, 0), (7, 0) |

  @MRQ-14
  Scenario Outline: The error rates of shifted ASK
    Source: EP 0 562 875 B1, [0222] to [0226], [0238]
    Basis: theory
    Given <m>-ASK with a shift of <n>
    And <symbols> symbols of random data, mapped
    And the channel adds noise at <C/N> dB Es/N0
    When the device demaps the signal
    Then the bit error rate of <stream> is <limit>

    Examples:
      | m | n   | C/N | stream | limit         | symbols |
      | 8 | 2.8 | 20  | D3     | 0.0407 ± 10 % | 100000  |
      | 8 | 2.8 | 20  | D2     | 0.0136 ± 10 % | 280000  |
      | 8 | 2.8 | 20  | D1     | at most 1e-4  | 50000   |
      | 4 | 2   | 4   | D1     | 0.0218 ± 10 % | 180000  |
      | 4 | 2   | 17  | D2     | 0.0248 ± 10 % | 160000  |

  @MRQ-15
  Scenario: VSB takes little more than half the symbol rate
    Source: EP 0 562 875 B1, [0227] to [0229]
    Basis: bench convention
    Given 4-VSB with a shift of 2
    And 10000 symbols of random data
    When the device maps the data
    Then the share of the power within ±0.28 of the symbol rate is at least 99.9 %
    And the output matches the reference's within 0.002

  @MRQ-15
  Scenario: A clean VSB signal is read without error
    Source: EP 0 562 875 B1, [0227] to [0229]
    Basis: theory
    Given 4-VSB with a shift of 2
    And 10000 symbols of random data, mapped
    When the device demaps the signal
    Then it makes no bit error

  @MRQ-15
  Scenario Outline: VSB has the error rates of ASK
    Source: EP 0 562 875 B1, [0227] to [0229]
    Basis: theory
    Given 4-VSB with a shift of 2
    And 250000 symbols of random data, mapped
    And the channel adds noise at <C/N> dB Es/N0
    When the device demaps the signal
    Then the bit error rate of <stream> is <rate> ± 10 %

    Examples:
      | C/N | stream | rate   |
      | 4   | D1     | 0.0218 |
      | 17  | D2     | 0.0248 |

  @MRQ-16
  Scenario: The four tones of shifted FSK
    Source: EP 0 562 875 B1, [0263], [0264]
    Basis: the document for the labels; bench convention for the tones
    Given 4-FSK with a shift of 2
    And the data bits 00 01 10 11 01 00 11 10
    When the device maps the data
    Then the points are those of the golden table "fsk.csv" within 0.002

  @MRQ-16
  Scenario Outline: The pair of tones is safer than the tone within it
    The range is that of a non-coherent detector. A coherent one does better.
    Source: EP 0 562 875 B1, [0263], [0264]
    Basis: bench convention
    Given 4-FSK with a shift of 2
    And 40000 symbols of random data, mapped
    And the channel adds noise at <C/N> dB Es/N0
    When the device demaps the signal
    Then the bit error rate of D1 is <D1>
    And the bit error rate of D2 is, at worst, <D2>

    Examples:
      | C/N | D1           | D2                      |
      | 11  | at most 3e-3 | between 0.015 and 0.026 |
      | 18  | at most 1e-4 | at most 1e-4            |
