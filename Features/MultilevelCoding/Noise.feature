@multilevel-coding
Feature: The error in the value of a word, in white noise

  The measure is the communicated S/N, COM = 20·log10(2^bits / rms word error): an error of one LSB is 24 dB for four
  bits and 48 dB for eight. At a channel S/N of CH dB, a symbol of one clock interval has noise of variance 10^(−CH/10) on
  each axis. B4 and B8 are the prior art, one two-level symbol a bit. Rarer errors take more words to measure.
  Basis: theory, which reproduces the document's figures; bench convention for the tolerances

  @MLC-04
  Scenario Outline: Packing makes small errors common and large ones rare
    Source: EP 0 584 865, Fig. 4
    Given 400000 random words of scheme <scheme>
    And they are sent as symbols at a channel S/N of 7 dB
    When the device decodes them
    Then the two low bits are wrong by 1 with a probability of <by 1>
    And the two low bits are wrong by 2 with a probability of <by 2>

    Examples:
      | scheme | by 1             | by 2             |
      | M3     | 0.236 ± 0.005    | 1.3e-3 ± 4e-4    |
      | B4     | 1.25e-2 ± 1.5e-3 | 1.25e-2 ± 1.5e-3 |

  @MLC-05
  Scenario Outline: Three symbols carry four bits almost as well as four
    Source: EP 0 584 865, Fig. 5
    Given <words> random words of scheme <scheme>
    And they are sent as symbols at a channel S/N of <CH> dB
    When the device decodes them
    Then the communicated S/N is <COM> dB
    And the report plots it against the curves of its scheme and of B4 in the golden table "com-exact.csv"

    Examples:
      | scheme | CH | COM         | words  |
      | M3     | 4  | 17.15 ± 0.3 | 200000 |
      | M3     | 7  | 23.12 ± 0.3 | 400000 |
      | B4     | 4  | 17.27 ± 0.3 | 200000 |
      | B4     | 7  | 23.79 ± 0.3 | 500000 |

  @MLC-05
  Scenario Outline: The quarter of the time saved costs under 1 dB, except on a good channel
    Source: EP 0 584 865, Fig. 5
    Basis: the document
    Given <words> random words of scheme <first>
    And they are sent as symbols at a channel S/N of <CH 1> dB
    When the device decodes them
    And it also decodes <words> random words of scheme <second>, sent at <CH 2> dB
    Then the communicated S/N of the first exceeds that of the second by <lead> dB

    Examples:
      | first | CH 1 | second | CH 2 | lead       | words  |
      | B4    | 7    | M3     | 7    | at most 1  | 800000 |
      | B4    | 11   | M3     | 11   | at least 5 | 400000 |

  @MLC-06
  Scenario Outline: Sending the first bit twice gains on a poor channel
    Source: EP 0 584 865, [0024], claim 5
    Given <words> random words of scheme <scheme>
    And they are sent as symbols at a channel S/N of <CH> dB
    When the device decodes them
    Then the communicated S/N is <COM> dB
    And the report plots it against the curves of its scheme and of B4 in the golden table "com-exact.csv"

    Examples:
      | scheme | CH | COM         | words  |
      | M4     | 4  | 20.83 ± 0.3 | 250000 |
      | M4     | 7  | 27.16 ± 0.3 | 300000 |
      | M4     | 11 | 34.66 ± 0.3 | 250000 |

  @MLC-06
  Scenario Outline: Its curve crosses that of the prior art near 9 dB
    Source: EP 0 584 865, [0024]
    Basis: the document
    Given <words> random words of scheme <first>
    And they are sent as symbols at a channel S/N of <CH 1> dB
    When the device decodes them
    And it also decodes <words> random words of scheme <second>, sent at <CH 2> dB
    Then the communicated S/N of the first exceeds that of the second by <lead> dB

    Examples:
      | first | CH 1 | second | CH 2 | lead       | words  |
      | M4    | 7    | B4     | 7    | at least 0 | 50000  |
      | B4    | 11   | M4     | 11   | at least 0 | 200000 |

  @MLC-07
  Scenario Outline: Stretching three symbols to the time of four gains 1.25 dB
    M3 has this COM at a channel S/N of 7 dB.
    Source: EP 0 584 865, [0045]
    Given <words> random words of scheme <scheme>
    And they are sent as symbols at a channel S/N of <CH> dB
    When the device decodes them
    Then the communicated S/N is <COM> dB
    And the report plots it against the curves of its scheme and of M3 in the golden table "com-exact.csv"

    Examples:
      | scheme | CH   | COM         | words  |
      | S4     | 5.75 | 23.12 ± 0.3 | 400000 |

  @MLC-08
  Scenario Outline: Giving the time to the high bits gains 1.7 dB
    U4 reaches a COM of 24 dB at a channel S/N of 5.5 dB, where the prior art needs 7.07 dB.
    Source: EP 0 584 865, Fig. 10, claim 6
    Given <words> random words of scheme <scheme>
    And they are sent as symbols at a channel S/N of <CH> dB
    When the device decodes them
    Then the communicated S/N is <COM> dB
    And the report plots it against the curves of its scheme and of B4 in the golden table "com-exact.csv"

    Examples:
      | scheme | CH   | COM         | words  |
      | U4     | 4    | 21.42 ± 0.3 | 200000 |
      | U3     | 4    | 19.06 ± 0.3 | 200000 |
      | U4     | 5.5  | at least 24 | 300000 |
      | B4     | 7.07 | 24 ± 0.3    | 500000 |

  @MLC-08
  Scenario Outline: Both unequal schemes beat the prior art on a poor channel
    Source: EP 0 584 865, Fig. 10
    Basis: the document
    Given <words> random words of scheme <first>
    And they are sent as symbols at a channel S/N of <CH 1> dB
    When the device decodes them
    And it also decodes <words> random words of scheme <second>, sent at <CH 2> dB
    Then the communicated S/N of the first exceeds that of the second by <lead> dB

    Examples:
      | first | CH 1 | second | CH 2 | lead       | words |
      | U4    | 4    | B4     | 4    | at least 0 | 50000 |
      | U3    | 4    | B4     | 4    | at least 0 | 50000 |

  @MLC-09
  Scenario Outline: Six symbols carry eight bits almost as well as eight
    In theory, B8 has 17.25, 23.77 and 30.95 dB on these three channels.
    Source: EP 0 584 865, Fig. 9
    Given <words> random words of scheme <scheme>
    And they are sent as symbols at a channel S/N of <CH> dB
    When the device decodes them
    Then the communicated S/N is <COM> dB
    And the report plots it against the curves of its scheme and of B8 in the golden table "com-exact.csv"

    Examples:
      | scheme | CH | COM         | words  |
      | M6     | 4  | 17.24 ± 0.3 | 200000 |
      | M6     | 7  | 23.72 ± 0.3 | 500000 |
      | M6     | 9  | 30.77 ± 0.5 | 900000 |
      | B8     | 4  | 17.25 ± 0.3 | 200000 |

  @MLC-09
  Scenario: An eight-bit word takes six symbols
    Source: EP 0 584 865, [0033]
    Basis: the document
    Given every word of scheme M6
    When the device encodes them
    Then a word takes exactly 6 symbols

  @MLC-10
  Scenario Outline: Unequal durations for eight bits
    Source: EP 0 584 865, Fig. 11
    Given <words> random words of scheme <scheme>
    And they are sent as symbols at a channel S/N of <CH> dB
    When the device decodes them
    Then the communicated S/N is <COM> dB
    And the report plots it against the curves of its scheme and of B8 in the golden table "com-exact.csv"

    Examples:
      | scheme | CH | COM         | words  |
      | U8     | 7  | 31.19 ± 0.6 | 450000 |

  @MLC-10
  Scenario Outline: They gain 2 dB over the prior art
    Source: EP 0 584 865, Fig. 11
    Basis: the document
    Given <words> random words of scheme <first>
    And they are sent as symbols at a channel S/N of <CH 1> dB
    When the device decodes them
    And it also decodes <words> random words of scheme <second>, sent at <CH 2> dB
    Then the communicated S/N of the first exceeds that of the second by <lead> dB

    Examples:
      | first | CH 1 | second | CH 2 | lead       | words  |
      | U8    | 2    | B8     | 4    | at least 0 | 250000 |

  @MLC-14
  Scenario: The time saved pays for a Hamming code on the high nibble
    The prior art, B8, gets that nibble wrong in 4.9 % of words, and has a COM of 23.8 dB.
    Source: EP 0 584 865, [0051]
    Basis: bench convention
    Given an error rate may take up to 4000000 words to decide
    And errors come in bursts of at most 1
    And 600000 random words of scheme H8
    And they are sent as symbols at a channel S/N of 7 dB
    When the device decodes them
    Then the error rate of the first 4 bits of a word is at most 7e-4
    And the communicated S/N is at least 38 dB
