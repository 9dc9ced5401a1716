@multilevel-coding
Feature: High bits as two-level symbols, low bits packed into multilevel ones

  All symbols have the same mean power, so the high bits of a word are better protected than the low ones.

  @MLC-01
  Scenario Outline: Worked examples
    Source: EP 0 584 865, [0018] and [0033]
    Basis: the document for the levels; bench convention for their order
    Given the setting scheme=<scheme>
    And the symbols <word>
    When the device encodes them
    Then the output is the real samples <symbols> within 0.001

    Examples:
      | scheme | word | symbols                |
      | M3     | 11   | 1, -1, 1.342           |
      | M6     | 182  | 1, -1, 1, 1, 0, -1.091 |

  @MLC-01
  Scenario Outline: Every word is encoded as the reference does
    Source: EP 0 584 865, claims 1 and 2
    Basis: the document for the levels; bench convention for their order
    Given every word of scheme <scheme>
    When the device encodes them
    Then the output matches the reference's within 0.001

    Examples:
      | scheme |
      | B4     |
      | B8     |
      | M3     |
      | M4     |
      | S4     |
      | U4     |
      | U3     |
      | M6     |
      | U8     |
      | H8     |
      | IQ3    |
      | IQ4    |
      | PSK4   |
      | PSK3   |
      | qam16  |
      | qam14  |
      | psk8   |
      | psk8n  |
      | psk12n |
      | psk12a |
      | psk12b |

  @MLC-01
  Scenario Outline: Every word is decoded
    Source: EP 0 584 865, claim 9
    Basis: theory
    Given every word of scheme <scheme>
    And they are sent as symbols
    When the device decodes them
    Then it returns every word

    Examples:
      | scheme |
      | B4     |
      | B8     |
      | M3     |
      | M4     |
      | S4     |
      | U4     |
      | U3     |
      | M6     |
      | U8     |
      | H8     |
      | IQ3    |
      | IQ4    |
      | PSK4   |
      | PSK3   |
      | qam16  |
      | qam14  |
      | psk8   |
      | psk8n  |
      | psk12n |
      | psk12a |
      | psk12b |

  @MLC-02
  Scenario Outline: The multilevel symbol has the power of the two-level ones
    Source: EP 0 584 865, [0019], claim 3
    Basis: the document; bench convention for the tolerances
    Given every word of scheme <scheme>
    When the device encodes them
    Then symbols 1 to <last> each have a mean power of 1 ± 0.01
    And symbol <last> has the peak of <levels> levels in the golden table "peak-amplitude.csv", within 0.002

    Examples:
      | scheme | last | levels |
      | M3     | 3    | 4      |
      | M4     | 4    | 4      |
      | S4     | 3    | 4      |
      | U4     | 3    | 4      |
      | U3     | 3    | 4      |
      | H8     | 8    | 16     |
      | B4     | 4    | 2      |
      | B8     | 8    | 2      |

  @MLC-02
  Scenario Outline: The two symbols that share a nibble have nearly that power
    They do not use their levels equally often.
    Source: EP 0 584 865, [0019] and [0033], claim 3
    Basis: the document; bench convention for the tolerances
    Given every word of scheme <scheme>
    When the device encodes them
    Then symbols 1 to 4 each have a mean power of 1 ± 0.01
    And symbols 5 to 6 each have a mean power of 1 ± 0.07
    And symbol 5 has the peak of 3 levels in the golden table "peak-amplitude.csv", within 0.002
    And symbol 6 has the peak of 8 levels in the golden table "peak-amplitude.csv", within 0.002

    Examples:
      | scheme |
      | M6     |
      | U8     |
