@multilevel-coding
Feature: Words on two axes: quadrature symbols, phases and maps of states

  COM is 20·log10(2^bits / rms word error). At a channel S/N of CH dB, each axis has noise of variance 10^(−CH/10).
  Basis: an independent model of the document's schemes; bench convention for the tolerances

  @MLC-11
  Scenario Outline: High and low bits share a quadrature symbol or a phase
    Source: EP 0 584 865, [0025], [0026], [0039] and [0043], claims 8 and 10
    Given <words> random words of scheme <scheme>
    And they are sent as symbols at a channel S/N of <CH> dB
    When the device decodes them
    Then the communicated S/N is <COM> dB

    Examples:
      | scheme | CH | COM         | words  |
      | IQ3    | 7  | 21.65 ± 0.3 | 250000 |
      | IQ4    | 7  | 27.16 ± 0.3 | 300000 |
      | PSK4   | 7  | 22.9 ± 0.3  | 700000 |
      | PSK3   | 7  | 16.5 ± 0.3  | 150000 |

  @MLC-11
  Scenario: Unevenly spaced phases protect the first bit at the cost of the others
    Source: EP 0 584 865, [0043], claim 8
    Given an error rate may take up to 4000000 words to decide
    And errors come in bursts of at most 1
    And 100000 random words of scheme PSK3
    And they are sent as symbols at a channel S/N of 7 dB
    When the device decodes them
    Then the error rate of the first 1 bit of a word is at most 0.04
    And the two low bits are wrong with a probability of at least 0.4
    And the report shows the constellation of the stimulus as "PSK3 at a channel S/N of 7 dB"

  @MLC-11
  Scenario: The phases of the first bit lie three times as far apart
    Source: EP 0 584 865, [0043], claim 8
    Basis: the document; bench convention for the tolerances
    Given every word of scheme PSK3
    When the device encodes them
    Then the least angle between words with a different first bit is 90 ± 0.1 degrees
    And the least angle between words with the same first bit is 30 ± 0.1 degrees

  @MLC-12
  Scenario Outline: The states lie on the printed grid
    Source: EP 0 584 865, [0027] to [0030]
    Basis: the document; bench convention for the scale
    Given every word of scheme <scheme>
    When the device encodes them
    Then each word has the point of its state in the golden table "qam-state-grids.csv", within 0.001

    Examples:
      | scheme |
      | qam16  |
      | qam14  |

  @MLC-12
  Scenario: Fourteen well-placed states have three quarters of the error of sixteen
    Source: EP 0 584 865, [0030]
    Basis: the document; bench convention for the channel and the tolerance
    Given 100000 random words of scheme qam14
    And they are sent as symbols at a channel S/N of 10 dB
    When the device decodes them
    And it also decodes 100000 random words of scheme qam16, sent at 10 dB
    Then the rms word error of the first is 0.75 ± 0.03 times that of the second

  @MLC-12
  Scenario Outline: The two empty points are never decided
    Source: EP 0 584 865, [0030]
    Basis: the document
    Given the setting scheme=qam14
    And <samples>
    When the device decodes them
    Then it returns a word from 0 to 13 for each sample

    Examples:
      | samples                                             |
      | the IQ samples (0.4472, 0.4472), (-0.4472, -0.4472) |
      | 2000 random IQ samples within ±2 on each rail       |

  @MLC-13
  Scenario Outline: The states lie round the circle in the printed order
    Source: EP 0 584 865, [0040] to [0042]
    Basis: the document
    Given every word of scheme <scheme>
    When the device encodes them
    Then each word has the point of its state in the golden table "psk-state-orders.csv", within 0.001

    Examples:
      | scheme |
      | psk8   |
      | psk12n |
      | psk12a |
      | psk12b |

  @MLC-13
  Scenario Outline: A slip of one position changes a word only a little
    psk12n is in counting order, where one slip turns the highest word into the lowest.
    Source: EP 0 584 865, [0040] to [0042]
    Basis: the document
    Given every word of scheme <scheme>
    And they are sent as symbols
    And the channel rotates the carrier by <angle> degrees
    When the device decodes them
    Then the <figure> change of a word is exactly <value>

    Examples:
      | scheme | angle | figure         | value |
      | psk8   | 45    | largest        | 2     |
      | psk8   | -45   | largest        | 2     |
      | psk12n | 30    | summed squared | 132   |
      | psk12a | 30    | summed squared | 48    |
      | psk12b | 30    | summed squared | 42    |

  @MLC-13
  Scenario Outline: The order of the states decides the error in noise
    Source: EP 0 584 865, [0042]
    Given <words> random words of scheme <scheme>
    And they are sent as symbols at a channel S/N of 15 dB
    When the device decodes them
    Then the rms word error is <rms>

    Examples:
      | scheme | rms           | words  |
      | psk12b | 0.711 ± 0.035 | 50000  |
      | psk12a | 0.763 ± 0.038 | 50000  |
      | psk12n | 1.265 ± 0.063 | 400000 |
