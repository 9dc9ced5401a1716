@pmp-access
Feature: Each type works at the C/N and C/I that the plan counts on

  C/N and C/I are ratios of densities, so C/N is Es/N0.

  Basis: the document for C/N and C/I; bench convention for the error rate

  Background:
    Given an error rate may take up to 20000000 bits to decide
    And errors come in bursts of at most 32

  @PMA-10
  Scenario Outline: Each type works at its C/N
    Source: EP 0 845 916, Table I
    Given 50 frames of random data on a link of 2048 kbit/s at 500 kHz, of type <type>
    And it arrives at -130 dBm/Hz, with its own phase, a delay of up to 4 symbols and an offset of ±1e-4 of its symbol rate
    And the receiver has noise for <level> dB C/N
    When the device demodulates it
    Then the bit error rate is at most 1e-4

    Examples:
      | type | level |
      | 0    | 6.5   |
      | 1    | 9     |
      | 2    | 11    |
      | 3    | 11.5  |
      | 4    | 18    |

  @PMA-11
  Scenario Outline: 4 to 5 dB lower, the decoder still has the gain of soft decisions
    Source: EP 0 845 916, Table I
    Basis: bench convention
    Given errors come in bursts of at most 64
    And 50 frames of random data on a link of 2048 kbit/s at 500 kHz, of type <type>
    And it arrives at -130 dBm/Hz, with its own phase, a delay of up to 4 symbols and an offset of ±1e-4 of its symbol rate
    And the receiver has noise for <level> dB C/N
    When the device demodulates it
    Then the bit error rate is at most 1e-2
    And the report plots it beside uncoded QPSK

    Examples:
      | type | level |
      | 0    | 2.5   |
      | 1    | 5     |
      | 2    | 7     |
      | 3    | 7.5   |
      | 4    | 13    |

  @PMA-12
  Scenario Outline: Each type works with a co-channel interferer and as much noise
    Source: EP 0 845 916, Table I, [0038]
    Given 50 frames of random data on a link of 2048 kbit/s at 500 kHz, of type <type>
    And it arrives at -130 dBm/Hz, with its own phase, a delay of up to 4 symbols and an offset of ±1e-4 of its symbol rate
    And another sector's QPSK 1/2 carrier of 4096 kbit/s at 500 kHz interferes at <level> dB C/I
    And the receiver has noise for <level> dB C/N
    When the device demodulates it
    Then the bit error rate is at most 1e-4

    Examples:
      | type | level |
      | 0    | 9.5   |
      | 1    | 12    |
      | 2    | 14    |
      | 3    | 14.5  |
      | 4    | 21    |

  @PMA-13
  Scenario: The planned type survives where the range alone would mislead
    Terminal 3 is within the range of 16TCM, which here gets more than 3e-3 of its bits wrong.
    Source: EP 0 845 916, claim 1
    Basis: bench convention
    Given sites at (0, 0), (10, 0), (20, 0), (0, 10) km
    And the terminals of the golden table "bench-network.csv"
    And 20 frames of random data on a link of 2048 kbit/s at 500 kHz, of the type that the device plans for terminal 3
    And it arrives at -117.96 dBm/Hz, with its own phase, a delay of up to 4 symbols and an offset of ±1e-4 of its symbol rate
    And another sector's QPSK 1/2 carrier of 4096 kbit/s at 500 kHz interferes at 12.72 dB C/I
    And the receiver has noise for 21.54 dB C/N
    When the device demodulates it
    Then it makes no bit error
