@multiline-modulator
Feature: One datapath and one kind of filter serve every line

  Basis: bench convention

  @MLM-13
  Scenario: Sixteen lines in all thirteen modes do not disturb each other
    Source: CA 1081848, Figs. 8-10, claims 1-4
    Given lines with the control words bell103o, bell103a, v21l, v21h, v23back, v23_600, v23, bell202
    And lines with the control words bell202_1800, dpsk4, dpsk8, dtmf, mf2, bell202, dpsk4, dtmf
    When the device serves them all for 3600 samples of random data
    Then the output matches the reference's within 0.008
    And each line equals, sample for sample, what the device sends for its control words on a line alone

  @MLM-13
  Scenario: A new control word takes effect at once, and on its own line only
    Source: CA 1081848, Figs. 8-10, claims 1-4
    Given lines with the control words bell103o, bell103a, v21l, v21h, v23back, v23_600, v23, bell202
    And lines with the control words bell202_1800, dpsk4, dpsk8, dtmf, mf2, bell202, dpsk4, dtmf
    And line 8 is rewritten to dpsk4 at sample 1237
    And line 10 is rewritten to dtmf at sample 1237
    And line 12 is rewritten to v23 at sample 1237
    When the device serves them all for 3600 samples of random data
    Then the output matches the reference's within 0.008
    And each line equals, sample for sample, what the device sends for its control words on a line alone

  @MLM-14
  Scenario Outline: After the line filter, little is left of the images of FSK and DPSK
    Source: CA 1081848, pp. 13 and 28
    Given spectra are measured with Hann segments of 2048 samples
    And <bits> bits of the PN15 sequence
    And the reference sends it as <lcw>
    When the device runs multiline-modulator/line-filter
    Then the output holds exactly <samples> samples
    And the power above 9 kHz is at most -25 dB of the total
    And the power within 300 Hz to 3400 Hz is at least -0.1 dB of the total
    And the report shows the spectrum as "<lcw> after the line filter"

    Examples:
      | lcw      | bits | samples |
      | bell202  | 3000 | 360000  |
      | bell103a | 3000 | 1440000 |
      | dpsk4    | 3000 | 180000  |

  @MLM-14
  Scenario: After the same filter, little is left of the images of DTMF
    Source: CA 1081848, pp. 13 and 28
    Given spectra are measured with Hann segments of 2048 samples
    And the symbols 0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15
    And the reference sends it as dtmf
    When the device runs multiline-modulator/line-filter
    Then the output holds exactly 115200 samples
    And the power above 9 kHz is at most -25 dB of the total
    And the power within 300 Hz to 3400 Hz is at least -0.1 dB of the total
    And the report shows the spectrum as "dtmf after the line filter"
