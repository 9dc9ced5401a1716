@multires-qam
Feature: The shift trades the fine streams' margin for that of D1

  The document's C/N is Es/N0. Where a rate has a tolerance, enough is sent that the tolerance is over six standard deviations.

  Background:
    Given errors come in bursts of at most 1
    And an error rate may take up to 2000000 bits to decide

  @MRQ-05
  Scenario Outline: The error rates of 16 points follow the formulas
    With r = √(C/N / (9 + n²)), D1 has ¼·(erfc(n·r) + erfc(3r)) and D2 has ½·erfc((3 − n)·r/2).
    Source: EP 0 562 875 B1, [0170], with its factors corrected
    Basis: theory
    Given 16-QAM with a shift of <n>
    And 100000 symbols of random data, mapped
    And the channel adds noise at <C/N> dB Es/N0
    When the device demaps the signal
    Then the bit error rate of <stream> is <rate> ± 10 %
    And the report plots it against the theory of <stream> of 16 points

    Examples:
      | n   | C/N | stream | rate   |
      | 2   | 20  | D2     | 0.0249 |
      | 1.5 | 16  | D2     | 0.0230 |
      | 1   | 12  | D2     | 0.0375 |
      | 2   | 6   | D1     | 0.0341 |
      | 1.5 | 8   | D1     | 0.0284 |
      | 1   | 12  | D1     | 0.0188 |

  @MRQ-06
  Scenario Outline: 64 points carry three streams of falling robustness
    Source: EP 0 562 875 B1, [0094]
    Basis: theory
    Given 64-QAM with a shift of 2.8
    And D3 moves a point by 0.7
    And <symbols> symbols of random data, mapped
    And the channel adds noise at <C/N> dB Es/N0
    When the device demaps the signal
    Then the bit error rate of <stream> is <rate> ± 20 %
    And the report plots it as "The three streams of 64 points"

    Examples:
      | stream | C/N | rate    | symbols |
      | D3     | 26  | 0.0903  | 20000   |
      | D1     | 10  | 0.0154  | 50000   |
      | D2     | 20  | 1.83e-3 | 250000  |

  @MRQ-07
  Scenario Outline: 32 shifted points gain 5 to 8.3 dB on D1, and lose at most 2.5 dB on D2
    Uniform 32-QAM reaches a symbol error rate of 10^−1.5 at 17.3 dB.
    Source: EP 0 562 875 B1, [0173], [0174]
    Basis: the document at n = 1.5; bench convention above, where the printed gains cannot be reached
    Given 32-QAM with a shift of <n>
    And 20000 symbols of random data, mapped
    And the channel adds noise at <C/N> dB Es/N0
    When the device demaps the signal
    Then the symbol error rate of <stream> is at most 0.0316
    And the report plots it as "Symbol errors of 32 points"

    Examples:
      | n   | stream | C/N  |
      | 1.5 | D2     | 19.8 |
      | 1.5 | D1     | 12.3 |
      | 2   | D1     | 10.3 |
      | 2.5 | D1     | 9    |

  @MRQ-08
  Scenario Outline: A receiver finds the shift and the gain from the signal
    Source: EP 0 562 875 B1, [0082], [0083]
    Basis: bench convention
    Given 16-QAM with a shift of <n>
    And 4000 symbols of random data, mapped
    And the channel scales the signal by 0.37
    And the channel adds noise at 26 dB Es/N0
    When the device demaps the signal without being told the shift
    Then the answer's "n" is <n> ± 0.03
    And the bits of that answer have an error rate of at most 1e-3

    Examples:
      | n   |
      | 1.2 |
      | 1.5 |
      | 2   |

  @MRQ-13
  Scenario Outline: With a shift, D1 survives an analogue carrier in its channel
    Source: EP 0 562 875 B1, [0211]
    Basis: bench convention
    Given 16-QAM with a shift of <n>
    And 30000 symbols of random data, mapped
    And an analogue carrier 7 dB below the signal interferes at 0.1237 cycles per symbol
    And the channel adds noise at 30 dB Es/N0
    When the device demaps the signal
    Then the bit error rate of D1 is <limit>
    And the report shows the constellation of the stimulus as "n = <n> under an analogue carrier"

    Examples:
      | n | limit        |
      | 2 | at most 1e-4 |
      | 1 | at least 0.1 |
