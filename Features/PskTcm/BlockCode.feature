@psk-tcm @PTC-14
Feature: A block code in place of the trellis code

  Source: US 5,233,630, claim 29
  Basis: bench convention (the extended Hamming (8, 4) code)

  Background:
    Given the setting code=block

  Scenario Outline: The block encoder gives the known labels for a fixed word
    Given the setting M=<M>
    And the data bits of hex B4E19D27C6F0, most significant bit first
    When the device encodes the data
    Then the output equals the golden vector "encode-block-<M>psk.sym"

    Examples:
      | M  |
      | 8  |
      | 16 |

  Scenario Outline: The block decoder recovers the data at every even rotation
    Given 2048 symbols of random data encoded for <M>-PSK
    And the channel rotates the carrier by <angle> degrees
    When the device decodes the signal
    Then it makes no bit error after the first 64 symbols

    Examples:
      | M  | angle |
      | 8  | 0     |
      | 8  | 90    |
      | 8  | 180   |
      | 8  | 270   |
      | 16 | 0     |
      | 16 | 45    |
      | 16 | 90    |
      | 16 | 135   |
      | 16 | 180   |
      | 16 | 225   |
      | 16 | 270   |
      | 16 | 315   |

  Scenario Outline: The block decoder keeps its error rate at every even rotation
    Given an error rate may take up to 40000000 bits to decide
    And 20000 symbols of random data encoded for <M>-PSK
    And the channel rotates the carrier by <angle> degrees
    And the channel adds noise at <Eb/N0> dB Eb/N0
    When the device decodes the signal
    Then the bit error rate after the first 1024 symbols is at most 5e-4

    Examples:
      | M  | angle | Eb/N0 |
      | 8  | 0     | 8     |
      | 8  | 90    | 8     |
      | 8  | 180   | 8     |
      | 8  | 270   | 8     |
      | 16 | 0     | 12    |
      | 16 | 45    | 12    |
      | 16 | 90    | 12    |
      | 16 | 135   | 12    |
      | 16 | 180   | 12    |
      | 16 | 225   | 12    |
      | 16 | 270   | 12    |
      | 16 | 315   | 12    |
