@multilevel-coding
Feature: The time that packing saves shortens the word or lengthens its high bits

  A clock interval is 300 samples, and the prior art takes one for each bit. No word may take longer than that.
  Source: EP 0 584 865, claims 1 and 4-7
  Basis: the document for the durations; bench convention for the pulses and the tolerances

  @MLC-03
  Scenario Outline: Unequal symbols have their printed durations
    Given every word of scheme <scheme>
    When the device modulates them
    Then a word takes at most <samples> samples
    And it holds each symbol for 300 samples times its duration in the golden table "durations.csv", within 0.001

    Examples:
      | scheme | samples |
      | U4     | 1200    |
      | U3     | 1200    |
      | U8     | 2400    |

  @MLC-03
  Scenario Outline: Equal symbols have their stated durations
    Given every word of scheme <scheme>
    When the device modulates them
    Then a word takes at most <samples> samples
    And it holds the symbols of each word for <lengths> samples, within 0.001

    Examples:
      | scheme | samples | lengths                                |
      | M3     | 1200    | 300, 300, 300                          |
      | M4     | 1200    | 300, 300, 300, 300                     |
      | S4     | 1200    | 400, 400, 400                          |
      | B4     | 1200    | 300, 300, 300, 300                     |
      | M6     | 2400    | 300, 300, 300, 300, 300, 300           |
      | H8     | 2400    | 300, 300, 300, 300, 300, 300, 300, 300 |
      | B8     | 2400    | 300, 300, 300, 300, 300, 300, 300, 300 |

  @MLC-03
  Scenario Outline: Every word is demodulated
    Given every word of scheme <scheme>
    And they are sent as a waveform
    When the device demodulates them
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

  @MLC-03
  Scenario: The demodulator collects the whole energy of each symbol
    Basis: theory; bench convention for the tolerance
    Given the test is run 20 times
    And 1000 random words of scheme U4
    And they are sent as a waveform at a channel S/N of 4 dB
    When the device demodulates them
    Then the communicated S/N is 21.4 ± 0.8 dB
