Feature: Service checks of a DMR transmitter

  These are service checks, and no test to ETSI TS 102 361-1. The commands are those of the simulated stock radio.

  Basis: Motorola DP1400 service manual, table 3-4

  Scenario: The four levels are where they belong
    Given the bench is tuned to 851 MHz
    And "radio" is sent "AT+FREQ=851"
    And afterwards "radio" is sent "AT+TX=0"
    When "radio" is sent "AT+TX=3"
    And 1 s of the signal is demodulated as fsk4 at 4800 Bd through rrc:0.2
    Then its deviation is 1944 Hz ± 10 %
    And its FSK error is at most 5 %
