@multiline-modulator
Feature: Pairs of tones

  Source: CA 1081848, Figs. 6 and 7
  Basis: bench convention

  @MLM-01
  Scenario Outline: 0.2 s of tones, with a pause, match the reference
    Given the symbols 6, -1, 9, 15
    When the device sends it as <lcw>
    Then the output matches the reference's within 0.008

    Examples:
      | lcw  |
      | dtmf |
      | mf2  |

  @MLM-12
  Scenario Outline: Held for 1 s, every pair is accurate, level and pure
    Given the symbols 0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15
    When the device sends it as <lcw> with samplesPerSymbol=18000
    Then both tones of each symbol are within 0.5 Hz of the golden table "tone-pairs.csv"
    And their levels differ by at most 0.1 dB
    And the power more than 20 Hz from both is at most -50 dB of the total

    Examples:
      | lcw  |
      | dtmf |
      | mf2  |

  @MLM-12 @peer
  Scenario Outline: multimon-ng reads all sixteen DTMF digits
    Given the symbols 0, -1, 1, -1, 2, -1, 3, -1, 4, -1, 5, -1, 6, -1, 7, -1, 8, -1, 9, -1, 10, -1, 11, -1, 12, -1, 13, -1, 14, -1, 15, -1
    When the device sends it as dtmf
    And the line adds noise of <noise> rms
    Then multimon-ng reads the digits "123A456B789C*0#D"

    Examples:
      | noise |
      | 0     |
      | 0.05  |
