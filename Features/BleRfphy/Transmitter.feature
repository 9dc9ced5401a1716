@ble-rfphy
Feature: Transmitter

  The device sends test packets at its top power, on its lowest, middle and highest channel. Channel n is at 2402 + 2n MHz.
  Payloads are written in the order in which their bits are sent.

  Basis: RFPHY.TS.p22, read in the standard

  Scenario Outline: The output power is within its class
    Source: RFPHY.TS.p22, 4.5.1 (RFPHY/TRM/BV-01-C, 18-C, 19-C and 20-C)

    Given the <PHY> PHY on channel <channel>
    When the device sends 10 of its longest test packets with the payload PRBS9
    Then the peak power of each is at most 3 dB above its mean
    And the mean power of each is between -20 and 10 dBm, or in power class 1 between 10 and 20 dBm
    And with the declared antenna gain it is at most 20 dBm

    @BLE-02
    Examples: 1M
      | PHY | channel |
      | 1M  | 0       |
      | 1M  | 19      |
      | 1M  | 39      |

    @BLE-12
    Examples: 2M
      | PHY | channel |
      | 2M  | 1       |
      | 2M  | 19      |
      | 2M  | 38      |

  @BLE-03
  Scenario Outline: The 1M signal keeps out of the other channels
    Source: RFPHY.TS.p22, 4.5.2 (RFPHY/TRM/BV-03-C)

    Given the 1M PHY on channel <channel>
    When the power in each 1 MHz from 2401 to 2481 MHz is measured while the device sends its longest test packets
    Then the strongest band is the channel's own
    And the others keep to these limits, except for 3 that may reach -20 dBm:
      | from offset (MHz) | at most (dBm) |
      | 2                 | -20           |
      | 3                 | -30           |

    Examples:
      | channel |
      | 0       |
      | 19      |
      | 39      |

  @BLE-13
  Scenario Outline: The 2M signal keeps out of the other channels
    Source: RFPHY.TS.p22, 4.5.2 (RFPHY/TRM/BV-08-C)

    Given the 2M PHY on channel <channel>
    When the power in each 1 MHz from 2401 to 2481 MHz is measured while the device sends its longest test packets
    Then the strongest band is the channel's own
    And the others keep to these limits, except for 3 that may reach -20 dBm:
      | from offset (MHz) | at most (dBm) |
      | 4                 | -20           |
      | 6                 | -30           |

    Examples:
      | channel |
      | 1       |
      | 19      |
      | 38      |

  Scenario Outline: The deviation is right in runs of bits, and enough in alternating ones
    Source: RFPHY.TS.p22, 4.5.3 (RFPHY/TRM/BV-05-C, 09-C, 10-C and 11-C)

    Given the <PHY> PHY on channel <channel>
    When the device sends 10 of its longest test packets with the payload 11110000
    Then the settled deviation Δf1avg of each is <standard> kHz, or with a stable index <stable> kHz
    When the device sends 10 of its longest test packets with the payload 10101010
    Then 99.9 % of the peak deviations Δf2max of all bits are at least <peak> kHz
    And their mean Δf2avg over each packet is at least 0.8 times Δf1avg

    @BLE-04
    Examples: 1M
      | PHY | channel | standard | stable    | peak |
      | 1M  | 0       | 250 ± 25 | 250 ± 2.5 | 185  |
      | 1M  | 19      | 250 ± 25 | 250 ± 2.5 | 185  |
      | 1M  | 39      | 250 ± 25 | 250 ± 2.5 | 185  |

    @BLE-14
    Examples: 2M
      | PHY | channel | standard | stable  | peak |
      | 2M  | 1       | 500 ± 50 | 500 ± 5 | 370  |
      | 2M  | 19      | 500 ± 50 | 500 ± 5 | 370  |
      | 2M  | 38      | 500 ± 50 | 500 ± 5 | 370  |

  Scenario Outline: The symbol clock is accurate
    Source: Bluetooth Core 5.3, volume 6, part A, 3.1
    Basis: the Core specification, as quoted by others

    Given the <PHY> PHY on channel <channel>
    When the device sends 10 of its longest test packets with the payload 10101010
    Then the error of the symbol clock is 0 ± 50 ppm

    @BLE-04
    Examples: 1M
      | PHY | channel |
      | 1M  | 19      |

    @BLE-14
    Examples: 2M
      | PHY | channel |
      | 2M  | 19      |

  Scenario Outline: The carrier is on its channel, and stays still during a packet
    Source: RFPHY.TS.p22, 4.5.4 (RFPHY/TRM/BV-06-C and 12-C)

    Given the <PHY> PHY on channel <channel>
    When the device sends 10 of its longest test packets with the payload 10101010
    Then the carrier over the preamble, and over each 10 µs of the payload, is off by 0 ± 150 kHz
    And from the preamble to the first 10 µs of the payload it moves by 0 ± <initial> kHz
    And from the preamble to any later 10 µs it moves by 0 ± 50 kHz
    And in any 50 µs of the payload it moves by 0 ± 20 kHz

    @BLE-05
    Examples: 1M
      | PHY | channel | initial |
      | 1M  | 0       | 23      |
      | 1M  | 19      | 23      |
      | 1M  | 39      | 23      |

    @BLE-15
    Examples: 2M
      | PHY | channel | initial |
      | 2M  | 1       | 13.3    |
      | 2M  | 19      | 13.3    |
      | 2M  | 38      | 13.3    |
