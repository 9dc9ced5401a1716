Feature: More daily tests of a radio

  Source: our product specification
  Basis: our product specification

  Background:
    Given the supply gives 3.3 V
    And the bench is tuned to 860 MHz
    And "radio" is sent "AT+FREQ=860"

  Scenario: It reports the level that it receives, and its regulator is in range
    Given the generator sends a carrier at -80 dBm
    When "radio" is sent "AT+RSSI?"
    Then the number after "+RSSI:", in dBm, is between -82 and -78 dBm
    When "meter" is sent "MEAS:VOLT:DC?"
    Then its reply, in V, is 1800 mV ± 5 %

  Scenario: It starts silent after a power cut
    When the supply is switched off for 100 ms
    Then "radio" prints "+READY" within 2 s
    And the supply current is at most 10 mA
    And the power with the transmitter off is at most -57 dBm

  Scenario: It sends no spurious emission
    Given afterwards "radio" is sent "AT+TX=0"
    When "radio" is sent "AT+TX=1"
    Then spurious emissions from 700 MHz to 1 GHz, more than 1 MHz from the carrier, are at most -36 dBm in 100 kHz

  Scenario: It delivers its packets at the specified level
    Given the generator sends the recording "packet.sigmf"
    And the level at the device is -110 dBm
    And "radio" prints "+RX: 48454C4C4F" for each packet after "AT+RX=2"
    Then the packet error rate is at most 1 %

  Scenario: It bears a carrier beside its channel
    Given the generator sends the recording "packet.sigmf"
    And the level at the device is -107 dBm
    And an interferer 17 kHz from the carrier
    And "radio" counts packets after "AT+RX=1", and gives the count for "AT+COUNT?"
    When the interferer level for a packet error rate of 10 % is searched from -120 to -60 dBm
    Then that level is at least 3 dB above the signal

  Scenario: It receives on a flat battery
    Given the generator sends the recording "packet.sigmf"
    And the level at the device is -107 dBm
    And "radio" counts packets after "AT+RX=1", and gives the count for "AT+COUNT?"
    When the supply voltage for a packet error rate of 10 % is searched from 3.3 to 2 V
    Then that voltage is at most 2.7 V
