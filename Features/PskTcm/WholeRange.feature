@psk-tcm @edition-2
Feature: The trellis-coded PSK codec over its whole range

  Long streams, constant data, repeated calls and the ends of the range of levels.
  Source: US 5,233,630, claims 1-41
  Basis: bench convention

  @PTC-01
  Scenario Outline: The mapper keeps every point of a long stream in place
    Given the test is run <calls> times
    And <count> random symbols from 0 to <highest>
    When the device runs psk-tcm/map with M=<M>
    Then the waveform differs from the reference's by at most 0.2 % rms and 0.3 % peak

    Examples:
      | M  | highest | count | calls |
      | 8  | 7       | 300   | 2     |
      | 16 | 15      | 66000 | 1     |

  @PTC-02
  Scenario Outline: The encoder starts each call afresh, and keeps its state through long and constant data
    Given the test is run <calls> times
    And <count> random data bits with runs of 240 all zeros and all ones
    When the device runs psk-tcm/encode with M=<M>, code=<code>
    Then the output equals the reference's

    Examples:
      | M  | code  | count  | calls |
      | 8  | conv  | 1202   | 3     |
      | 8  | block | 2400   | 3     |
      | 16 | block | 2400   | 3     |
      | 16 | conv  | 198000 | 1     |

  @PTC-03
  Scenario Outline: The sector detector is right for every sample of a long stream
    Given the test is run <calls> times
    And <count> symbols of random data encoded for <M>-PSK
    And the channel rotates the carrier by <offset> degrees
    When the device finds the sectors
    Then the output equals the reference's

    Examples:
      | M  | offset | count | calls |
      | 8  | 22.5   | 300   | 2     |
      | 16 | 11.25  | 66000 | 1     |

  @PTC-04
  Scenario Outline: The differential decoders start each call afresh, and keep their state through a long one
    Given the test is run <calls> times
    And <count> symbols of random data for <M>-PSK
    And a trellis decoder's decisions on them after a rotation of 90 degrees
    When the device resolves the decisions
    Then the output equals the reference's

    Examples:
      | M  | count | calls |
      | 8  | 300   | 4     |
      | 16 | 66000 | 1     |

  @PTC-05
  Scenario Outline: The decoder makes no error in a long stream, nor in constant data, nor in a second call
    Given the test is run <calls> times
    And the setting code=<code>
    And <count> symbols of <data> data encoded for <M>-PSK
    When the device decodes the signal with auto=<auto>
    Then it makes no bit error

    Examples:
      | M  | code  | auto | data     | count | calls |
      | 8  | conv  | on   | random   | 66000 | 1     |
      | 16 | conv  | off  | random   | 300   | 4     |
      | 8  | block | off  | random   | 300   | 4     |
      | 16 | block | on   | all-one  | 600   | 1     |
      | 8  | conv  | on   | all-zero | 600   | 1     |
      | 16 | conv  | on   | all-one  | 600   | 1     |

  @PTC-09
  Scenario Outline: The decoder keeps its error rate at any level, also when the level steps within a call
    The decoder needs no gain control. The limits are those at unit level.
    Given an error rate may take up to 40000000 bits to decide
    And 100000 symbols of random data encoded for <M>-PSK
    And the channel adds noise at <Eb/N0> dB Eb/N0
    And the channel changes the level by <level> dB
    And the level steps by <step> dB at sample 50000
    When the device decodes the signal with auto=off
    Then the bit error rate after the first 1024 symbols is at most <limit>

    Examples:
      | M  | Eb/N0 | level | step | limit |
      | 8  | 4.5   | -20   | 0    | 8e-3  |
      | 8  | 4.5   | 20    | -20  | 8e-3  |
      | 16 | 8     | -20   | 20   | 9e-3  |
      | 16 | 8     | 20    | 0    | 9e-3  |

  @PTC-07
  Scenario Outline: The rotator steps once in each call, at any level
    Given the test is run 2 times
    And 1024 symbols of random data encoded for <M>-PSK
    And the channel rotates the carrier by <angle> degrees
    And the channel changes the level by <level> dB
    When the device synchronises to the signal
    Then the answer's "steps" is [256]

    Examples:
      | M  | angle | level |
      | 8  | -45   | -20   |
      | 8  | 135   | 20    |
      | 16 | -22.5 | 20    |
      | 16 | 67.5  | -20   |

  @PTC-06
  Scenario Outline: In phase and without noise, the path metric grows in no window
    Given 2048 symbols of random data encoded for <M>-PSK
    When the device synchronises to the signal
    Then the output matches the reference's within 0.01

    Examples:
      | M  |
      | 8  |
      | 16 |

  @PTC-12
  Scenario Outline: The rotator follows slip after slip, more than once round the circle
    There are 18 slips, the last at symbol 27648.
    Given 29184 symbols of random data encoded for <M>-PSK
    And the carrier slips by <angle> degrees every 1536 samples
    When the device synchronises to the signal
    Then the answer's "steps" holds exactly 18 entries
    When the device decodes the signal
    Then it makes no bit error after the first 28672 symbols

    Examples:
      | M  | angle |
      | 8  | 45    |
      | 8  | -45   |
      | 16 | 22.5  |
      | 16 | -22.5 |
