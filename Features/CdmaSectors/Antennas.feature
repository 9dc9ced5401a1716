@cdma-sectors
Feature: Beams in phase, the panel, and sectors that follow the demand

  Basis: theory, with tolerances by bench convention

  @CDS-11
  Scenario: The equalisers take out the cables
    Source: MX 9603371, Fig. 12
    Given the test is run 10 times
    And 4096 samples of a test tone on six beams, through cables of random phase
    And the channel adds noise at 10 dB SNR
    When the device runs cdma-sectors/calibrate
    Then every beam is then within 3 degrees of beam 1's cable

  @CDS-11
  Scenario: Beams in phase add in amplitude, and need no delay
    Source: MX 9603371, Fig. 12
    Given the test is run 2 times
    And a sector gives 20 % of its power to the pilot, and shares 80 % among Walsh codes 1 to 16
    And 10 frames of random data at 9600 bit/s from a sector with PN offset 0
    And 4096 samples of a test tone on six beams, through cables of random phase
    And the channel adds noise at 10 dB SNR
    When the device runs cdma-sectors/calibrate
    And a mobile hears beams 1 and 2, undelayed, through their cables and those equalisers
    Then it gets 6.0 ± 0.2 dB over the power of one beam
    When noise brings the level G to -6 dB
    And the reference's rake receives Walsh code 9 of sector 1
    Then the soft symbols have an SNR of at least 4 dB

  @CDS-13
  Scenario: Four columns form three beams
    Source: MX 9603371, Fig. 16
    When the device's panel is fed each beam in turn
    Then with its columns half a wavelength apart, beam 1 peaks at -40 ± 1 degrees with a gain of 6.0 ± 0.1 dB
    And with its columns half a wavelength apart, beam 2 peaks at 0 ± 1 degrees with a gain of 6.0 ± 0.1 dB
    And with its columns half a wavelength apart, beam 3 peaks at 40 ± 1 degrees with a gain of 6.0 ± 0.1 dB

  @CDS-14
  Scenario: Narrow sectors where the demand is cut the blocking
    Source: MX 9603371, Figs 1B to 1D, claims 31 to 33
    Given the message [10, 10, 10, 10, 50, 50]
    When the device runs cdma-sectors/control with sectors=3
    Then the answer is {"firstBeams": [1, 5, 6], "loads": [40, 50, 50], "channels": [63, 63, 63]}
    And by Erlang B, 0.78 ± 0.01 % of the calls are blocked
    When the device runs cdma-sectors/control with sectors=3, pool=140
    Then the answer is {"firstBeams": [1, 5, 6], "channels": [40, 50, 50]}

  @CDS-14
  Scenario Outline: The sectors of the document's day and night are found from the demand
    Source: MX 9603371, Figs 1B to 1D
    Basis: the document, with three night widths corrected
    Given 18 beams, with 60 erlangs spread evenly over each <period> sector of "sector-widths.csv"
    When the device runs cdma-sectors/control with sectors=9
    Then the sectors have the <period> widths of "sector-widths.csv"

    Examples:
      | period |
      | day    |
      | night  |
