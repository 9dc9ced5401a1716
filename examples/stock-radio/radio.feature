Feature: A radio as it ships

  Source: our product specification
  Basis: our product specification

  @RADIO-01
  Scenario Outline: The transmitter holds its limits over channel and supply
    Given the supply gives <volts> V
    And the bench is tuned to <carrier> MHz
    And "radio" is sent "AT+FREQ=<carrier>"
    And afterwards "radio" is sent "AT+TX=0"
    When "radio" is sent "AT+TX=1"
    Then its reply contains "OK"
    And the output power is 14 ± 1.5 dBm
    And the frequency error is 0 ± 2.5 ppm
    And harmonics 2 to 5 are at most -36 dBm
    And the supply current is at most 120 mA

    Examples:
      | carrier | volts |
      | 851     | 3.0   |
      | 851     | 3.3   |
      | 851     | 3.6   |
      | 860     | 3.0   |
      | 860     | 3.3   |
      | 860     | 3.6   |
      | 869     | 3.0   |
      | 869     | 3.3   |
      | 869     | 3.6   |

  @RADIO-02
  Scenario Outline: The receiver is sensitive enough over channel and supply
    Given the supply gives <volts> V
    And the bench is tuned to <carrier> MHz
    And "radio" is sent "AT+FREQ=<carrier>"
    And the generator sends the recording "packet.sigmf"
    And "radio" counts packets after "AT+RX=1", and gives the count for "AT+COUNT?"
    When the level for a packet error rate of 1 % is searched from -90 to -125 dBm
    Then that level is at most -110 dBm

    Examples:
      | carrier | volts |
      | 851     | 3.0   |
      | 851     | 3.3   |
      | 851     | 3.6   |
      | 860     | 3.0   |
      | 860     | 3.3   |
      | 860     | 3.6   |
      | 869     | 3.0   |
      | 869     | 3.3   |
      | 869     | 3.6   |
