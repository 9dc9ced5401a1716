@stepped-qam
Feature: The stepped-square constellation

  Six points of each corner of 256-QAM move to the sides, which lowers the peak power. Levels are odd integers.
  Source: AU 600217, background

  @SSQ-01
  Scenario: The mapper gives the stepped square
    Source: AU 600217, background, Fig. 4
    Basis: the document for the counts; the geometry is reconstructed from them, and the labels are a bench convention
    Given each byte once
    When the device maps the bytes
    Then the points are those of the golden table "stepped-square.csv" within 0.0001
    And the output holds exactly 256 distinct points
    And the points take exactly 18 levels on each rail
    And on each rail, exactly 12 points have a magnitude from 16 to 18
    And on each rail, exactly 32 points have a magnitude from 14 to 18
    And on each rail, exactly 36 points have a magnitude from 0 to 2

  @SSQ-02
  Scenario Outline: Moving the corners saves 1.56 dB of peak energy and 0.19 dB of mean energy
    Basis: theory; bench convention for the tolerance of 0.1 %
    Given each byte once
    When the device maps the bytes with mode=<mode>
    Then the output holds exactly 256 distinct points
    And the points have a mean energy of <mean>
    And the points have a peak energy of <peak>

    Examples:
      | mode   | mean          | peak       |
      | ss     | 162.75 ± 0.16 | 314 ± 0.31 |
      | square | 170 ± 0.17    | 450 ± 0.45 |

  @SSQ-04
  Scenario: The demapper returns every byte
    Source: AU 600217, claim 1
    Basis: bench convention
    Given the 256 points, once each
    When the device demaps the signal
    Then it makes no bit error

  @SSQ-04
  Scenario: The demapper picks the nearest point, in the empty corners too
    Source: AU 600217, claim 1
    Basis: bench convention
    Given the middle of each of the converters' 36 × 36 cells
    When the device demaps the signal
    Then each byte is that of the nearest point of the golden table "stepped-square.csv", the lowest of several

  @SSQ-12
  Scenario Outline: At equal peak power, the stepped square makes a fifth of the errors
    The noise is in the same ratio to the peak in both rows. Theory gives K·Q(1/σ), with K = 3.719 and 3.75.
    Basis: theory (3.3e-3 and 1.7e-2), with 15 % more by bench convention
    Given an error rate may take up to 8000000 symbols to decide
    And errors come in bursts of at most 4
    And the setting mode=<mode>
    And 16384 random points
    And the channel adds noise of <σ> rms per rail
    When the device demaps the signal
    Then the symbol error rate is at most <limit>

    Examples:
      | mode   | σ     | limit    |
      | ss     | 0.32  | 3.795e-3 |
      | square | 0.383 | 1.955e-2 |

  @SSQ-13
  Scenario: The stepped square passes an amplifier near saturation
    Basis: bench convention
    Given an error rate may take up to 8000000 symbols to decide
    And errors come in bursts of at most 4
    And 65536 random bytes
    When the device maps the bytes
    And the signal passes a Rapp amplifier of smoothness 2 that saturates at 2 times its rms level
    And the channel adds noise of 0.2 rms per rail
    And the device demaps the signal
    Then the symbol error rate is at most 3e-4
    And the report shows the constellation of the stimulus as "The stepped square after the amplifier"

  @SSQ-13
  Scenario: The same amplifier costs square QAM far more errors
    The noise is in the same ratio to the mean power in both modes.
    Basis: bench convention
    Given 262144 random bytes
    When the device maps the bytes with mode=square
    And the signal passes a Rapp amplifier of smoothness 2 that saturates at 2 times its rms level
    And the channel adds noise of 0.204 rms per rail
    And the device demaps the signal with mode=square
    And the device maps the bytes with mode=ss
    And the signal passes a Rapp amplifier of smoothness 2 that saturates at 2 times its rms level
    And the channel adds noise of 0.2 rms per rail
    And the device demaps the signal with mode=ss
    Then mode square makes at least 20 times as many symbol errors as mode ss
