@vsb-qam
Feature: QAM with a vestigial sideband

  Removing most of one sideband adds interference to each rail, which is half of the other rail's neighbours:
  I(k) = i(k) + q(k−1)/2 − q(k+1)/2 (equation 9), and Q(k) = q(k) − i(k−1)/2 + i(k+1)/2 (equation 10).
  Basis: the document for the levels; bench convention for the tolerances

  @VSB-01
  Scenario Outline: The symbol instants have the printed levels
    Source: US 4,730,345, FIG. 3, 4 and 9
    Given a <M>-QAM payload that holds each row of the golden table "<table>" on both rails
    When the device modulates the payload at <sps> samples a symbol, with 0 training symbols
    Then I and Q have each row's level within 0.01

    Examples:
      | M  | table      | sps |
      | 16 | fig3-4.csv | 1   |
      | 16 | fig3-4.csv | 4   |
      | 4  | fig9.csv   | 1   |
      | 4  | fig9.csv   | 4   |

  @VSB-01
  Scenario Outline: The whole burst meets equations 9 and 10
    Source: US 4,730,345, equations 9 and 10
    Given a payload of 20000 random <M>-QAM symbols
    When the device modulates the payload at <sps> samples a symbol, with <train> training symbols
    Then at every symbol instant, each rail holds its value and the other rail's interference within 0.01

    Examples:
      | M  | sps | train |
      | 16 | 1   | 0     |
      | 16 | 4   | 0     |
      | 16 | 4   | 256   |
      | 4  | 1   | 0     |
      | 4  | 4   | 256   |

  @VSB-02
  Scenario: Sixteen points arrive as 169
    A corner point comes once in 4096 symbols, so it takes this many to be sure of all four.
    Source: US 4,730,345, FIG. 2
    Given a payload of 100000 random 16-QAM symbols
    When the device modulates the payload
    And its signal is sampled at the payload's symbol instants
    Then the points take exactly 13 levels on each rail
    And the output holds exactly 169 distinct points
    And the energy of the points averages 15 ± 0.4
    And the report shows each of these points once

  @VSB-03
  Scenario: The signal takes a third less bandwidth
    With both sidebands, 99 % of the power would take 1.114 times the symbol rate.
    Source: US 4,730,345, filter 103
    Basis: theory, a spectrum of (1 − sin 2πf)²; bench convention for the filter shapes and tolerances
    Given spectra are measured with Hann segments of 1024 samples
    And a payload of 40000 random 16-QAM symbols
    When the device modulates the payload
    And its signal is taken at a symbol rate of 1 kHz
    Then the bandwidth that holds 99 % of the power is 0.68 ± 0.02 kHz
    And the power is centred on -0.25 ± 0.01 kHz
    And the power outside -0.75 kHz to 0.25 kHz is at most -45 dB of the total
    And the report shows the spectrum as "Spectrum at 1000 symbols a second"

  @VSB-09
  Scenario Outline: A payload that turns by 90 degrees a symbol cancels itself
    Source: US 4,730,345, equations 9 and 10
    Given a payload in which each <M>-QAM point starts a run of 200 symbols that turns by 90 degrees a symbol
    When the device modulates the payload
    Then I and Q are zero inside each run within 0.01

    Examples:
      | M  |
      | 16 |
      | 4  |
