@ble-rfphy
Feature: Test packets

  In Direct Test Mode the device repeats one packet, without whitening, on channel n at 2402 + 2n MHz. The packet has a preamble,
  the access address 71764129, the payload's type, its length, the payload and a CRC. One starts every 625 µs, or in the least
  multiple of that which leaves 249 µs between packets.

  Source: Bluetooth Core, volume 6, part F, section 4
  Basis: the Core specification as Zephyr's controller implements it; the interval's tolerance is a bench convention

  Scenario Outline: A short packet is the known one
    Given the <PHY> PHY on channel <channel>
    When the device sends 10 test packets with 37 octets of PRBS9
    Then each has the preamble, the access address, and then the octets of the golden vector "prbs9-37.bin"
    And the time from one to the next differs from the test packet interval by 0 ± 10 µs

    @BLE-01
    Examples: 1M
      | PHY | channel |
      | 1M  | 19      |

    @BLE-11
    Examples: 2M
      | PHY | channel |
      | 2M  | 19      |

  Scenario Outline: The longest packet is whole
    Given the <PHY> PHY on channel <channel>
    When the device sends 10 of its longest test packets with the payload PRBS9
    Then each has the preamble, the access address, and the type, length, payload and CRC of that test packet
    And the time from one to the next differs from the test packet interval by 0 ± 10 µs

    @BLE-01
    Examples: 1M
      | PHY | channel |
      | 1M  | 0       |
      | 1M  | 39      |

    @BLE-11
    Examples: 2M
      | PHY | channel |
      | 2M  | 1       |
      | 2M  | 38      |
