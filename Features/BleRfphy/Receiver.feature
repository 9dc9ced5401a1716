@ble-rfphy
Feature: Receiver

  The tester sends test packets with the payload PRBS9, and the device reports how many had the right CRC. The packet error rate
  is the share that it has not counted. Its limit is 30.8 % for 37 octets, and 30.2 % for 255. Channel n is at 2402 + 2n MHz.

  Basis: RFPHY.TS.p22, read in the standard

  Background:
    Given the packet error limit is what these bit error rates give in the device's longest packets:
      | payload up to (octets) | bit error rate (%) |
      | 37                     | 0.1                |
      | 63                     | 0.064              |
      | 127                    | 0.034              |
      | 255                    | 0.017              |

  Scenario Outline: It receives a weak signal from a barely lawful transmitter
    Source: RFPHY.TS.p22, 4.6.1 and 6.3 (RFPHY/RCV/BV-01-C and 08-C)

    Given the <PHY> PHY on channel <channel>
    And 1500 test packets at -70 dBm
    And their transmitter takes each of these settings in turn for 50 packets:
      | carrier offset (kHz) | modulation index | clock error (ppm) |
      | 100                  | 0.45             | -50               |
      | 19                   | 0.48             | -50               |
      | -3                   | 0.46             | 50                |
      | 1                    | 0.52             | 50                |
      | 52                   | 0.53             | 50                |
      | 0                    | 0.54             | -50               |
      | -56                  | 0.47             | -50               |
      | 97                   | 0.50             | -50               |
      | -25                  | 0.45             | -50               |
      | -100                 | 0.55             | 50                |
    And its carrier swings by 50 kHz at 1250 Hz, up and down in turn from the start of each packet
    When the device counts them, at its longest payload
    Then the packet error rate is within the packet error limit

    @BLE-06
    Examples: 1M
      | PHY | channel |
      | 1M  | 0       |
      | 1M  | 19      |
      | 1M  | 39      |

    @BLE-16
    Examples: 2M
      | PHY | channel |
      | 2M  | 1       |
      | 2M  | 19      |
      | 2M  | 38      |

  Scenario Outline: It receives beside an interferer anywhere in the band
    Source: RFPHY.TS.p22, 4.6.2 (RFPHY/RCV/BV-03-C and 09-C)

    Given the <PHY> PHY on channel <channel>
    And 1500 test packets at -67 dBm
    And a modulated interferer, in steps of 1 MHz on the 1M PHY and 2 MHz on the 2M PHY, at these ratios:
      | interferer            | C/I (dB) |
      | on the channel        | 21       |
      | 1 step away           | 15       |
      | 2 steps away          | -17      |
      | further away          | -27      |
      | on the declared image | -9       |
      | 1 step from the image | -15      |
    When the device counts them with the interferer on each step from 2400 to 2483 MHz, eased to -17 dB if need be
    Then on every step the packet error rate is within the packet error limit
    And the interferer had to be eased on at most 5 steps

    @BLE-07
    Examples: 1M
      | PHY | channel |
      | 1M  | 0       |
      | 1M  | 19      |
      | 1M  | 39      |

    @BLE-17
    Examples: 2M
      | PHY | channel |
      | 2M  | 1       |
      | 2M  | 19      |
      | 2M  | 38      |

  Scenario Outline: It receives beside two signals whose third-order product falls on the channel
    Source: RFPHY.TS.p22, 4.6.4 (RFPHY/RCV/BV-05-C and 11-C)

    Given the <PHY> PHY on channel <channel>
    And 1500 test packets at -64 dBm
    When the device counts them beside a carrier and GFSK of -50 dBm each, once and twice its declared distance <side>
    Then the packet error rate is within the packet error limit

    @BLE-08
    Examples: 1M
      | PHY | channel | side  |
      | 1M  | 0       | below |
      | 1M  | 0       | above |
      | 1M  | 19      | below |
      | 1M  | 19      | above |
      | 1M  | 39      | below |
      | 1M  | 39      | above |

    @BLE-18
    Examples: 2M
      | PHY | channel | side  |
      | 2M  | 1       | below |
      | 2M  | 1       | above |
      | 2M  | 19      | below |
      | 2M  | 19      | above |
      | 2M  | 38      | below |
      | 2M  | 38      | above |

  Scenario Outline: It receives a strong signal
    Source: RFPHY.TS.p22, 4.6.5 (RFPHY/RCV/BV-06-C and 12-C)

    Given the <PHY> PHY on channel <channel>
    And 1500 test packets at -10 dBm
    When the device counts them, at its longest payload
    Then the packet error rate is within the packet error limit

    @BLE-09
    Examples: 1M
      | PHY | channel |
      | 1M  | 0       |
      | 1M  | 19      |
      | 1M  | 39      |

    @BLE-19
    Examples: 2M
      | PHY | channel |
      | 2M  | 1       |
      | 2M  | 19      |
      | 2M  | 38      |

  Scenario Outline: It counts no packet with a wrong CRC
    Source: RFPHY.TS.p22, 4.6.6 (RFPHY/RCV/BV-07-C and 13-C)

    Given the <PHY> PHY on channel <channel>
    And the test is run 3 times
    And a random even number, from 100 to 1500, of test packets at -30 dBm
    And every second one has a wrong CRC
    When the device counts them, at its longest payload
    Then the packet error rate is at least 50 %, and at most half the packet error limit more

    @BLE-10
    Examples: 1M
      | PHY | channel |
      | 1M  | 19      |

    @BLE-20
    Examples: 2M
      | PHY | channel |
      | 2M  | 19      |

  Scenario Outline: Its count is not one short
    The standard's own test lets such a count pass as one lost packet. A receiver that loses as many packets as the standard
    allows still gets four in a row within 60 tries, in all but one of a million cases.

    Source: RFPHY.TS.p22, 6.3.1
    Basis: bench convention

    Given the <PHY> PHY on channel <channel>
    And 4 test packets at -30 dBm
    When the device counts them with 37 octets of payload, over and over until it has all, at most 60 times
    Then its best count is the number that was sent

    @BLE-10
    Examples: 1M
      | PHY | channel |
      | 1M  | 19      |

    @BLE-20
    Examples: 2M
      | PHY | channel |
      | 2M  | 19      |
