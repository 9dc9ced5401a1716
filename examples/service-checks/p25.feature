Feature: Service checks of a P25 transmitter

  These are service checks, and no test to TIA-102. Each scenario names where its limit comes from.
  The commands are those of the simulated stock radio. For a radio that enters its test mode only through its maker's software,
  put 'the operator is asked to "…"' in their place.

  Background:
    Given the bench is tuned to 851 MHz
    And "radio" is sent "AT+FREQ=851"
    And afterwards "radio" is sent "AT+TX=0"

  Scenario: The bare carrier has its power and frequency
    Basis: the radio's data sheet and the station's licence; put in your own figures

    When "radio" is sent "AT+TX=1"
    Then the output power is 14 ± 1.5 dBm
    And the frequency error is 0 ± 1.5 ppm

  Scenario: The outer symbols have their deviation
    Basis: Freedom AutoTune for Motorola APX user guide, which cites TIA-102.CAAB

    When "radio" is sent "AT+TX=2"
    And 1 s of the signal is demodulated as c4fm
    Then its deviation is 1800 ± 180 Hz

  Scenario: The modulation is faithful and on time
    Basis: customary figures for class A, not confirmed against TIA-102.CAAB

    When "radio" is sent "AT+TX=2"
    And 1 s of the signal is demodulated as c4fm
    Then its modulation fidelity is at most 5 %
    And its symbol rate error is 0 ± 10 ppm

  Scenario: The signal stays in its channel
    Basis: customary figures, not confirmed against TIA-102.CAAB; the mask is a summary of 47 CFR 90.210(d) at its strictest

    When "radio" is sent "AT+TX=2"
    Then the occupied bandwidth is at most 11.25 kHz
    And the adjacent-channel power in 6 kHz, 12.5 kHz to either side, is at most -67 dBc
    And the emission in 100 Hz stays under this mask:
      | offset    | limit (dB) |
      | 5.625 kHz | -20        |
      | 12.5 kHz  | -70        |
