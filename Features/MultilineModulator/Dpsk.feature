@multiline-modulator
Feature: Differential phase-shift keying with stored transitions

  The carrier is 1800 Hz and a baud lasts 15 samples. The phase and the envelope each follow eight stored steps.

  Basis: bench convention

  Background:
    Given spectra are measured with Hann segments of 2048 samples

  @MLM-01
  Scenario Outline: 0.2 s of DPSK match the reference
    Source: CA 1081848, Figs. 4 and 5
    Given <bits> bits of the PN15 sequence
    When the device sends it as <lcw> with shape=<shape>
    Then the output matches the reference's within 0.008

    Examples:
      | lcw   | bits | shape  |
      | dpsk4 | 480  | full   |
      | dpsk4 | 480  | phase  |
      | dpsk4 | 480  | am     |
      | dpsk4 | 480  | abrupt |
      | dpsk8 | 720  | full   |
      | dpsk8 | 720  | phase  |
      | dpsk8 | 720  | am     |
      | dpsk8 | 720  | abrupt |

  @MLM-07
  Scenario Outline: Each phase step is that of the table
    Inverting the bits turns the document's table into alternative B of V.26.
    Source: CA 1081848, the table on p. 18, and p. 23
    Basis: the document for dpsk4 and V.26 for its inverse; bench convention for dpsk8 and the tolerance
    Given 3000 bits of the PN15 sequence
    When the device sends it as <lcw> with shape=<shape>, invert=<invert>
    Then averaged over 5 samples, each phase step is within 8 degrees of the golden table "<table>"

    Examples:
      | lcw   | shape | invert | table           |
      | dpsk4 | full  | false  | dpsk4-steps.csv |
      | dpsk4 | phase | false  | dpsk4-steps.csv |
      | dpsk8 | full  | false  | dpsk8-steps.csv |
      | dpsk8 | phase | false  | dpsk8-steps.csv |
      | dpsk4 | full  | true   | v26b-steps.csv  |

  @MLM-08
  Scenario Outline: A repeated dibit moves the mean frequency by 1200 Hz times its step over 360°
    Source: CA 1081848, p. 20
    Given the data bits <dibit>, repeated 2400 times
    When the device sends it as dpsk4
    Then its mean frequency is <frequency> ± 0.5 Hz

    Examples:
      | dibit | frequency |
      | 11    | 1950      |
      | 10    | 2250      |
      | 01    | 1650      |
      | 00    | 1350      |

  @MLM-09
  Scenario: Shaping phase and envelope keeps the power within the voice band
    Source: CA 1081848, pp. 18-19, claim 5
    Given 12000 bits of the PN15 sequence
    When the device sends it as dpsk4 with shape=full
    Then the power outside 600 Hz to 3000 Hz is at most -25 dB of the total
    And the power outside 600 Hz to 3000 Hz is at least 14 dB below that of the reference with shape=abrupt
    And the report shows the spectrum as "dpsk4, phase and envelope shaped", beside the reference's with shape=abrupt

  @MLM-09
  Scenario: Shaping the phase alone does part of that
    Source: CA 1081848, pp. 18-19, claim 5
    Given 12000 bits of the PN15 sequence
    When the device sends it as dpsk4 with shape=phase
    Then the power outside 600 Hz to 3000 Hz is at most -14 dB of the total
    And the report shows the spectrum as "dpsk4, phase shaped", beside the reference's with shape=abrupt

  @MLM-10
  Scenario Outline: In a step of Δ the envelope dips from 0.5 to 0.5·cos(Δ/2)
    Source: CA 1081848, pp. 19 and 24
    Given the dibit <dibit>, whose step is <Δ>, repeated 400 times
    When the device sends it as dpsk4 with shape=am
    Then its envelope, averaged at each place in the baud, peaks at 0.5 ± 0.035 and dips to <dip> ± 0.035

    Examples:
      | dibit | Δ    | dip   |
      | 11    | 45°  | 0.462 |
      | 10    | 135° | 0.191 |

  @MLM-11
  Scenario: The error rate of dpsk4 in noise
    Source: CA 1081848, Fig. 4
    Given an error rate may take up to 6000000 bits to decide
    And errors come in bursts of at most 16
    And 30000 bits of the PN15 sequence
    When the device sends it as dpsk4
    And the line adds noise at 11 dB Eb/N0
    And the bench detects dpsk4 from its phase averaged over 10 samples
    Then the bit error rate is at most 2.5e-3
