@dab-multires
Feature: The demodulator reads both streams

  It finds the frame and the carrier in the signal. Errors are counted before any decoding, carrier by carrier. Those of
  stream 2 come in bursts, since the 144 bits of a carrier are all measured against one noisy reference cell.

  Basis: bench convention

  Background:
    Given an error rate may take up to 10000000 bits to decide

  @DAB-04
  Scenario Outline: A clean signal is read without error
    Source: EP 0 869 649 B1, claims 2, 7 and 9, [0015]
    Basis: theory
    Given the settings type=<type>, d=<d>
    And 1 frame of random bits in both streams, modulated
    When the device demodulates the signal with sync=<sync>
    Then stream 1 has no bit error
    And stream 2 has no bit error

    Examples:
      | type | d     | sync  |
      | am   | 0.3   | true  |
      | qam  | 0.28  | true  |
      | psk  | 0.125 | true  |
      | am   | 0.3   | false |

  @DAB-05
  Scenario Outline: A wider spread costs stream 1
    The rates are those of plain differential detection. A receiver may do better.
    Source: EP 0 869 649 B1, [0012]
    Given the settings type=am, d=<d>
    And errors come in bursts of at most 8
    And <frames> frames of random bits in both streams, modulated
    And the channel adds noise at 12 dB SNR per carrier
    When the device demodulates the signal
    Then the bit error rate of stream 1 exceeds <rate> by at most 25 %
    And the report plots it against the spread as "Stream 1 at 12 dB and stream 2 at 24 dB"

    Examples:
      | d    | rate    | frames |
      | 0.15 | 1.55e-2 | 1      |
      | 0.1  | 5.5e-3  | 1      |
      | 0.05 | 2.0e-3  | 3      |
      | 0    | 1.24e-3 | 4      |

  @DAB-05
  Scenario Outline: A wider spread helps stream 2
    Source: EP 0 869 649 B1, [0012]
    Given the settings type=am, d=<d>
    And 1 frame of random bits in both streams, modulated
    And the channel adds noise at 24 dB SNR per carrier
    When the device demodulates the signal
    Then the bit error rate of stream 2 is at most <limit>
    And the report plots it against the spread as "Stream 1 at 12 dB and stream 2 at 24 dB"

    Examples:
      | d    | limit |
      | 0.05 | 0.19  |
      | 0.1  | 0.052 |
      | 0.15 | 0.011 |

  @DAB-06
  Scenario Outline: The overlays of four points and of four phases
    Source: EP 0 869 649 B1, claim 9, Fig. 3b and 3c
    Given the settings type=<type>, d=<d>
    And 1 frame of random bits in both streams, modulated
    And the channel adds noise at <SNR> dB SNR per carrier
    When the device demodulates the signal
    Then the bit error rate of stream <stream> is at most <limit>

    Examples:
      | type | d    | stream | SNR | limit |
      | qam  | 0.15 | 1      | 12  | 0.014 |
      | qam  | 0.15 | 2      | 24  | 0.012 |
      | psk  | 0.07 | 1      | 12  | 0.011 |
      | psk  | 0.07 | 2      | 24  | 0.115 |

  @DAB-07
  Scenario Outline: Each carrier is measured against its own reference
    Source: EP 0 869 649 B1, [0014]
    Given errors come in bursts of at most <burst>
    And 1 frame of random bits in both streams, modulated
    And the channel has these paths:
      | delay (samples) | gain   | phase (rad) |
      | 0               | 0.8944 | 0           |
      | 200             | 0.4472 | 1.5708      |
    And the channel adds noise at 30 dB SNR per carrier
    When the device demodulates the signal
    Then the bit error rate of stream <stream> is at most <limit>

    Examples:
      | stream | limit | burst |
      | 2      | 0.016 | 64    |
      | 1      | 1e-4  | 4     |

  @DAB-08
  Scenario Outline: The frame and the carrier are found in the signal
    The carriers are 1 kHz apart.
    Source: EP 0 869 649 B1, claim 8
    Given errors come in bursts of at most <burst>
    And 1 frame of random bits in both streams, modulated
    And the capture begins <lead> samples before the first frame
    And the sender's carrier is off by <offset> Hz
    And the channel adds noise at 24 dB SNR per carrier
    When the device demodulates the signal
    Then the bit error rate of stream <stream> is at most <limit>

    Examples:
      | lead   | offset | stream | limit | burst |
      | 30011  | 2300   | 1      | 1e-4  | 4     |
      | 30011  | 2300   | 2      | 0.06  | 64    |
      | 30011  | -2300  | 1      | 1e-4  | 4     |
      | 30011  | -2300  | 2      | 0.06  | 64    |
      | 151237 | 1500   | 2      | 0.06  | 64    |
