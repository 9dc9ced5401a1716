Feature: Final test of a packet radio

  Source: our product specification
  Basis: our product specification

  @UNIT-01
  Scenario: Its regulator is in range, and it idles on little current
    When "meter" is sent "MEAS:VOLT:DC?"
    Then its reply, in V, is 1800 mV ± 5 %
    And the supply current is at most 10 mA

  @UNIT-02
  Scenario: It transmits within its limits
    Given the bench is tuned to 860 MHz
    And "radio" is sent "AT+FREQ=860"
    And afterwards "radio" is sent "AT+TX=0"
    When "radio" is sent "AT+TX=2"
    Then the output power is 14 ± 1.5 dBm
    And the supply current is at most 120 mA

  @UNIT-03
  Scenario: It shows that it transmits
    Given afterwards "radio" is sent "AT+TX=0"
    When "radio" is sent "AT+TX=1"
    Then the operator confirms that "the red lamp is lit"

  @UNIT-04
  Scenario: Its backup cell is charged
    Then the operator's reading of "the backup cell's voltage" is between 2.9 and 3.3 V
