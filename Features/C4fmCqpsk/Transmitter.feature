@c4fm-cqpsk
Feature: The transmitter, as a radio technician checks it

  These limits hold for any transmitter, whether it returns samples or is captured with an SDR.
  Deviation and fidelity come from the change of phase over each symbol, with no IF filter.

  Background:
    Given the analyser leaves out 50 symbols at each end

  @CFM-02
  Scenario Outline: C4FM has its nominal deviation and clean levels
    Source: WO 94/00943, Fig. 3a
    Basis: P25 service practice for the deviation; the customary 5 % for fidelity, not checked against TIA-102
    Given 1 s of the test pattern "<pattern>"
    When the device transmits it as C4FM
    Then the deviation of the outer symbols is 1800 ± 180 Hz
    And the modulation fidelity is at most 5 %
    And the report shows the eye diagram of the frequency as "C4FM on the pattern <pattern>"

    Examples:
      | pattern  |
      | v52      |
      | fidelity |
      | tone     |

  @CFM-03
  Scenario Outline: The peak deviation is within the service limits
    Source: P25 alignment patterns
    Basis: Motorola XTS 5000 service manual 6881094C28-D, table 5-8
    Given 1 s of the test pattern "<pattern>"
    When the device transmits it as C4FM
    Then the peak deviation is between <least> and <most> Hz

    Examples:
      | pattern | least | most |
      | rate    | 2543  | 3110 |
      | low     | 841   | 1037 |

  @CFM-04
  Scenario: The carrier is on frequency
    Source: P25
    Basis: 47 CFR 90.213, mobile stations at 806-809 and 851-854 MHz
    Given the carrier is 851 MHz unless the rig gives it
    And 1 s of the test pattern "v52"
    When the device transmits it as C4FM
    Then the frequency error of the FSK signal is 0 ± 1.5 ppm

  @CFM-04
  Scenario: The symbol clock is on frequency
    The pattern deviates the carrier with a tone of 1200 Hz, a quarter of the symbol rate.
    Source: P25
    Basis: the customary 10 ppm, not checked against TIA-102
    Given 1 s of the test pattern "rate"
    When the device transmits it as C4FM
    Then the symbol rate error is 0 ± 10 ppm

  @CFM-05 @peer
  Scenario: An outside decoder finds the frames of the tone pattern
    Source: P25 voice frames LDU1 and LDU2, ten in all
    Basis: bench convention
    Given 17280 bits of the test pattern "tone"
    When the device transmits it as C4FM
    Then dsdccx finds at least 9 P25 frame syncs of the right polarity

  @CFM-06
  Scenario: CQPSK needs no receive filter
    Source: WO 94/00943, Fig. 3b, claims 1 and 2
    Basis: bench convention
    Given 1 s of the test pattern "v52"
    When the device transmits it as CQPSK
    Then the EVM at the symbol centres is at most 1 %
    And the report shows the symbol centres as "CQPSK at the symbol centres"
    And the report shows the eye diagram of the I rail as "CQPSK with no receive filter"

  @CFM-07
  Scenario: C4FM fits a 12.5 kHz channel
    Source: WO 94/00943, claim 3
    Basis: 47 CFR 90.210, mask D, as quoted by others; bench convention for the bandwidth
    Given spectra are measured in a resolution bandwidth of 100 Hz
    And 1 s of the test pattern "v52"
    When the device transmits it as C4FM
    Then the spectrum stays under this mask:
      | offset    | limit (dB) |
      | 5.625 kHz | -19.96     |
      | 12.5 kHz  | -69.94     |
      | 12.5 kHz  | -70        |
    And the bandwidth that holds 99 % of the power is between 7.5 and 8.4 kHz
    And the report shows the spectrum as "C4FM under mask D"
    And for comparison, the report shows the 99 % bandwidth of the prior art's 4-level FM

  @CFM-07
  Scenario: CQPSK fits a 6.25 kHz channel
    Source: WO 94/00943, claim 3
    Basis: 47 CFR 90.210, mask E, as quoted by others; bench convention for the 65 dB floor and the bandwidth
    Given spectra are measured in a resolution bandwidth of 100 Hz
    And 1 s of the test pattern "v52"
    When the device transmits it as CQPSK
    Then the spectrum stays under this mask:
      | offset  | limit (dB) |
      | 3 kHz   | -30        |
      | 5.1 kHz | -65        |
    And the bandwidth that holds 99 % of the power is between 4.6 and 5.2 kHz
    And the report shows the spectrum as "CQPSK under mask E"
