@pmp-access @edition-2
Feature: The planner, the packer and the modem over their whole range

  Types 0 to 4 are QPSK 1/2, QPSK 3/4, QPSK 7/8, 8TCM 2/3 and 16TCM 3/4.

  Source: EP 0 845 916, Table I, [0035] to [0050]
  Basis: the document for the thresholds; bench convention for the rest

  @PMA-03
  Scenario Outline: Each type bears exactly its C/I, and no less
    Given the message {"km": 0.1, "ci": <C/I>}
    When the device runs pmp-access/select
    Then the result is <result>

    Examples:
      | C/I   | result   |
      | 9.5   | type 0   |
      | 9.45  | downlink |
      | 12    | type 1   |
      | 11.95 | type 0   |
      | 14    | type 2   |
      | 13.95 | type 1   |
      | 14.5  | type 3   |
      | 14.45 | type 2   |
      | 21    | type 4   |
      | 20.95 | type 3   |
      | -3    | downlink |

  @PMA-04
  Scenario Outline: Each type may leak up to -149.5 dBm/Hz less the margin, and no more
    The leak is that of type 0. Types 1 to 4 send 2.5, 4.5, 5 and 11.5 dB more.
    Given the message {"km": 2, "leak": <leak>}
    When the device runs pmp-access/select with margin=<margin>
    Then the result is <result>

    Examples:
      | leak    | margin | result |
      | -149.5  | 0      | type 0 |
      | -149.45 | 0      | uplink |
      | -155    | 3      | type 1 |
      | -154.95 | 3      | type 0 |
      | -155.5  | 1.5    | type 2 |
      | -155.45 | 1.5    | type 1 |
      | -184.5  | 30     | type 3 |
      | -184.45 | 30     | type 2 |
      | -164    | 3      | type 4 |
      | -163.95 | 3      | type 3 |

  @PMA-03 @PMA-04
  Scenario Outline: The strictest check sets the type, and the first that fails names the refusal
    Given the message {"km": <km>, "ci": <C/I>, "leak": <leak>}
    When the device runs pmp-access/select
    Then the result is <result>

    Examples:
      | km | C/I  | leak | result   |
      | 7  | 40   | -200 | type 1   |
      | 1  | 14.2 | -160 | type 2   |
      | 5  | 20   | -153 | type 0   |
      | 9  | 9    | -200 | downlink |
      | 9  | 40   | -150 | uplink   |
      | 1  | 0    | -100 | downlink |
      | 11 | 0    | -100 | range    |

  @PMA-05 @PMA-06
  Scenario Outline: Any network is planned right, in every sector and with any polarizations and margin
    Given the test is run 2 times
    And the settings polarizations=<polarizations>, margin=<margin>
    And <sites> sites at random places, and about <terminals> terminals up to 11 km from them in all sectors
    When the device plans the network
    Then the output matches the reference's within 0.05

    Examples:
      | sites | terminals | polarizations | margin |
      | 1     | 60        | VHVH          | 30     |
      | 2     | 100       | HHVV          | 0      |
      | 4     | 300       | HVHV          | 3      |
      | 3     | 100       | VHHH          | 7      |
      | 9     | 100       | HVVH          | 0      |
      | 1     | 100       | VHHH          | 30     |

  @PMA-07
  Scenario Outline: A link that just fits is admitted, equal widths go by id, and an idle link is left out
    Links 9, 3, 7, 5 and 8 are each exactly 100 kHz wide, so that they fill 540 kHz.
    Given the setting band=<band>
    And these links:
      | id    | kbit/s | type |
      | 9     | 85     | 0    |
      | 3     | 130    | 1    |
      | 4     | 0      | 2    |
      | 7     | 150    | 2    |
      | 70000 | 70000  | 0    |
      | 5     | 170    | 3    |
      | 8     | 250    | 4    |
      | 2     | 1      | 4    |
      | 6     | 0      | 0    |
    When the device packs them
    Then the output matches the reference's within 0.01
    And the answer's "refused" is <refused>

    Examples:
      | band   | refused                |
      | 1      | [9, 3, 7, 70000, 5, 8] |
      | 539    | [70000, 8]             |
      | 540    | [70000, 2]             |
      | 551    | [70000]                |
      | 100000 | []                     |

  @PMA-07
  Scenario: Hundreds of narrow links are packed
    Given a snapshot of 600 links of random types, some idle, that ask for up to 128 kbit/s
    And the setting band=28000
    When the device packs them
    Then the output matches the reference's within 0.01

  @PMA-09
  Scenario Outline: A link is right in every sample, in every frame and at any density
    Given the test is run <calls> times
    And <frames> frames of random data on a link of <rate> kbit/s at <centre> kHz, of type <type>
    And the data holds runs of zeros and ones
    And it is to be sent at <density> dBm/Hz
    When the device modulates it
    Then the waveform differs from the reference's by at most 0.5 % rms and 3 % peak

    Examples:
      | type | rate | centre | density | frames | calls |
      | 0    | 4096 | 1500.5 | -50     | 260    | 1     |
      | 1    | 2048 | -2020  | -70     | 3      | 2     |
      | 2    | 1024 | 2741.5 | -83.3   | 3      | 2     |
      | 3    | 64   | -3450  | -60     | 1      | 1     |
      | 3    | 4096 | -0.5   | -76     | 3      | 2     |
      | 4    | 192  | 3450   | -110    | 1      | 1     |
      | 4    | 8192 | 395    | -70     | 22     | 1     |

  @PMA-14
  Scenario Outline: Each type is received at the ends of the ranges of delay, offset and density
    One frame alone does not show a frequency offset.
    Given the test is run <calls> times
    And <frames> frames of random data on a link of <rate> kbit/s at <centre> kHz, of type <type>
    And the data holds runs of zeros and ones
    And it arrives at <density> dBm/Hz, <delay> symbols late, off by <offset> of its symbol rate, at a random phase
    And the receiver has noise for 26 dB C/N
    When the device demodulates it
    Then it makes no bit error

    Examples:
      | type | rate | centre  | density | delay | offset | frames | calls |
      | 0    | 4096 | -1500.5 | -140    | 4     | -1e-4  | 260    | 1     |
      | 0    | 2048 | 2020    | -60     | 0     | 1e-4   | 2      | 2     |
      | 1    | 2048 | -2020   | -60     | 4     | 1e-4   | 3      | 2     |
      | 1    | 3072 | 0       | -140    | 0.5   | -1e-4  | 3      | 2     |
      | 2    | 1024 | 2741.5  | -140    | 4     | -1e-4  | 2      | 2     |
      | 2    | 3584 | -700    | -60     | 3.5   | 1e-4   | 3      | 2     |
      | 3    | 128  | -3450   | -60     | 0     | -1e-4  | 2      | 1     |
      | 3    | 4096 | 10      | -140    | 4     | 1e-4   | 3      | 2     |
      | 4    | 192  | 3450    | -100    | 4     | 0      | 1      | 1     |
      | 4    | 8192 | 395     | -140    | 0     | 1e-4   | 3      | 2     |
      | 4    | 6144 | -395    | -60     | 4     | -1e-4  | 3      | 2     |

  @PMA-09
  Scenario: A composite holds its carriers and nothing else, at one level from its first sample to its last
    Given these links:
      | id | kbit/s | type |
      | 1  | 2048   | 0    |
      | 2  | 2048   | 4    |
      | 3  | 320    | 2    |
      | 4  | 512    | 1    |
      | 5  | 1024   | 3    |
    And each link has the whole frames of 12 ms of random data, and at least 1
    When the device modulates all links at the base's density
    Then the composite differs from the sum of ideal carriers by at most 1 % rms and 5 % peak

  @PMA-11
  Scenario Outline: The decoder has the gain of soft decisions at other rates and densities too
    Given an error rate may take up to 5000000 bits to decide
    And errors come in bursts of at most 64
    And 12 frames of random data on a link of <rate> kbit/s at <centre> kHz, of type <type>
    And it arrives at <density> dBm/Hz, 1.5 symbols late, off by 1e-4 of its symbol rate, at a random phase
    And the receiver has noise for <level> dB C/N
    When the device demodulates it
    Then the bit error rate is at most 1e-2

    Examples:
      | type | rate | centre | density | level |
      | 1    | 960  | -3000  | -60     | 5     |
      | 4    | 8192 | 395    | -140    | 13    |

  @PMA-14
  Scenario: The demodulator answers when its link is missing
    Given 2 frames of random data on a link of 4096 kbit/s at 0 kHz, of type 0
    And it arrives at -100 dBm/Hz, 0 symbols late, off by 0 of its symbol rate, at a random phase
    And the signal is lost, so that only silence arrives
    When the device demodulates it
    Then the output holds exactly 2036 bits
