@psk-tcm
Feature: Error rate of the trellis decoder in white noise

  Trials are short, and are repeated until the error rate is decided. A bad decoder is known after the first few.

  Basis: bench convention

  Background:
    Given an error rate may take up to 40000000 bits to decide

  @PTC-09
  Scenario Outline: The bit error rate is that of a soft-decision decoder
    Source: US 5,233,630, Viterbi decoders 40 and 130
    Given 20000 symbols of random data encoded for <M>-PSK
    And the channel adds noise at <Eb/N0> dB Eb/N0
    When the device decodes the signal with auto=off
    Then the bit error rate after the first 1024 symbols is at most <limit>
    And the report plots it against the theory of uncoded <same rate>
    And the report shows the constellation of the stimulus as "<M>-PSK at <Eb/N0> dB Eb/N0"

    Examples:
      | M  | Eb/N0 | limit  | same rate |
      | 8  | 4.5   | 8e-3   | QPSK      |
      | 8  | 5     | 2.2e-3 | QPSK      |
      | 16 | 8     | 9e-3   | 8-PSK     |
      | 16 | 8.5   | 2.2e-3 | 8-PSK     |

  @PTC-10
  Scenario Outline: The coding gain holds at every rotation
    Uncoded PSK of the same bit rate has 2.4e-3 (QPSK at 6 dB) and 1.7e-3 (8-PSK at 9.5 dB).
    Source: US 5,233,630, object of the invention
    Given 20000 symbols of random data encoded for <M>-PSK
    And the channel rotates the carrier by <angle> degrees
    And the channel adds noise at <Eb/N0> dB Eb/N0
    When the device decodes the signal
    Then the bit error rate after the first 1024 symbols is at most <limit>
    And the report plots it against the theory of uncoded <same rate>

    Examples:
      | M  | angle | Eb/N0 | limit  | same rate |
      | 8  | 0     | 6     | 2.5e-4 | QPSK      |
      | 8  | 45    | 6     | 2.5e-4 | QPSK      |
      | 8  | 90    | 6     | 2.5e-4 | QPSK      |
      | 8  | 135   | 6     | 2.5e-4 | QPSK      |
      | 8  | 180   | 6     | 2.5e-4 | QPSK      |
      | 8  | 225   | 6     | 2.5e-4 | QPSK      |
      | 8  | 270   | 6     | 2.5e-4 | QPSK      |
      | 8  | 315   | 6     | 2.5e-4 | QPSK      |
      | 16 | 0     | 9.5   | 1.5e-4 | 8-PSK     |
      | 16 | 22.5  | 9.5   | 1.5e-4 | 8-PSK     |
      | 16 | 45    | 9.5   | 1.5e-4 | 8-PSK     |
      | 16 | 67.5  | 9.5   | 1.5e-4 | 8-PSK     |
      | 16 | 90    | 9.5   | 1.5e-4 | 8-PSK     |
      | 16 | 112.5 | 9.5   | 1.5e-4 | 8-PSK     |
      | 16 | 135   | 9.5   | 1.5e-4 | 8-PSK     |
      | 16 | 157.5 | 9.5   | 1.5e-4 | 8-PSK     |
      | 16 | 180   | 9.5   | 1.5e-4 | 8-PSK     |
      | 16 | 202.5 | 9.5   | 1.5e-4 | 8-PSK     |
      | 16 | 225   | 9.5   | 1.5e-4 | 8-PSK     |
      | 16 | 247.5 | 9.5   | 1.5e-4 | 8-PSK     |
      | 16 | 270   | 9.5   | 1.5e-4 | 8-PSK     |
      | 16 | 292.5 | 9.5   | 1.5e-4 | 8-PSK     |
      | 16 | 315   | 9.5   | 1.5e-4 | 8-PSK     |
      | 16 | 337.5 | 9.5   | 1.5e-4 | 8-PSK     |

  @PTC-13
  Scenario Outline: A path memory of 35 symbols costs little
    Source: US 5,233,630, Viterbi decoders 40 and 130
    Given 20000 symbols of random data encoded for <M>-PSK
    And the channel adds noise at <Eb/N0> dB Eb/N0
    When the device decodes the signal with auto=off, depth=35
    Then the bit error rate after the first 1024 symbols is at most <limit>

    Examples:
      | M  | Eb/N0 | limit  |
      | 8  | 5     | 3.5e-3 |
      | 16 | 9     | 1.2e-3 |

  @PTC-13
  Scenario Outline: A phase offset of a tenth of a step costs little
    The comparison shows why the select bit is re-encoded: taken from the nearest point, it is wrong far too often.
    Source: US 5,233,630, re-encoders 52 and 142
    Given 20000 symbols of random data encoded for <M>-PSK
    And the channel rotates the carrier by <offset> degrees
    And the channel adds noise at <Eb/N0> dB Eb/N0
    When the device decodes the signal with auto=off
    Then the bit error rate after the first 1024 symbols is at most <limit>
    And for comparison, the report shows the reference's bit error rate with select=raw

    Examples:
      | M  | offset | Eb/N0 | limit  |
      | 8  | 4.5    | 5     | 3.5e-3 |
      | 16 | 2.25   | 9     | 1.2e-3 |
