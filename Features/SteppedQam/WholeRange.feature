@stepped-qam @edition-2
Feature: The converters, counters and loops over their whole range

  Every answer is compared whole with the reference's, in each mode, with and without the transposer.
  Source: AU 600217, claims 1-7
  Basis: bench convention

  @SSQ-01
  Scenario Outline: Every byte of a long stream, and of a second call, gets its point
    Given the test is run <calls> times
    And <count> random data bytes with runs of 16 all zeros and all ones
    When the device runs stepped-qam/map with mode=<mode>
    Then the output matches the reference's within 0.0001

    Examples:
      | mode   | count | calls |
      | ss     | 66000 | 1     |
      | square | 4000  | 2     |

  @SSQ-03 @SSQ-05
  Scenario Outline: All eight signals are right everywhere in the plane
    Given the test is run <calls> times
    And <count> random IQ samples within ±22 on each rail
    And each rail is moved to the middle of its step of 0.125
    When the device slices the signal with mode=<mode>, equalize=<equalize>
    Then the output equals the reference's

    Examples:
      | mode   | equalize | count | calls |
      | ss     | on       | 66000 | 1     |
      | ss     | off      | 4000  | 2     |
      | square | on       | 4000  | 2     |
      | square | off      | 4000  | 2     |

  @SSQ-04
  Scenario Outline: The demapper is right everywhere in the plane
    Given the test is run <calls> times
    And <count> random IQ samples within ±22 on each rail
    And each rail is moved to the middle of its step of 0.125
    When the device demaps the signal with mode=<mode>
    Then the output equals the reference's

    Examples:
      | mode   | count | calls |
      | ss     | 66000 | 1     |
      | square | 10000 | 2     |

  @SSQ-04 @SSQ-06
  Scenario Outline: The demapper and the counters are right on each threshold and in overload
    Given on each rail in turn, the values from -20 to 46 in steps of 0.5, and ±100
    When the device demaps the signal with mode=<mode>
    Then the output equals the reference's
    When the device counts the block with mode=<mode>
    Then the output equals the reference's

    Examples:
      | mode   |
      | ss     |
      | square |

  @SSQ-06 @SSQ-08
  Scenario Outline: The counts of samples from all over the plane are exact, and start from zero in each call
    Given the test is run 3 times
    And 3001 random IQ samples within ±22 on each rail
    And each rail is moved to the middle of its step of 0.125
    When the device counts the block with mode=<mode>, equalize=<equalize>, threshold=<threshold>
    Then the output equals the reference's

    Examples:
      | mode   | equalize | threshold |
      | ss     | on       | 0         |
      | ss     | off      | 4         |
      | square | on       | 0         |
      | square | off      | 4         |

  @SSQ-06 @SSQ-07
  Scenario Outline: A command needs a difference beyond the threshold, and no counter overflows
    The first sample counts towards P on I and C on Q, and the second towards C on I and N on Q.
    Given the IQ samples <sample>
    And these samples come <count> times over
    When the device counts the block with threshold=<threshold>
    Then the output equals the reference's

    Examples:
      | sample         | count | threshold |
      | (15.5, 0.5)    | 1     | 0         |
      | (15.5, 0.5)    | 4     | 4         |
      | (15.5, 0.5)    | 5     | 4         |
      | (15.5, 0.5)    | 1000  | 1000      |
      | (15.5, 0.5)    | 1001  | 1000      |
      | (15.5, 0.5)    | 66000 | 4         |
      | (-0.5, -15.5)  | 4     | 4         |
      | (-0.5, -15.5)  | 5     | 4         |
      | (-0.5, -15.5)  | 66000 | 1000      |
      | (-15.5, 15.5)  | 66000 | 4         |

  @SSQ-11 @SSQ-14
  Scenario Outline: Without noise, the loops take exactly their steps, and each call starts from gain 1 and offset 0
    The signal ends within a block, which gives its bytes but no step.
    Given the test is run 2 times
    And the setting mode=<mode>
    And the 256 points, once each
    And these samples come 40 times over
    And the signal is cut off after <samples> samples
    And the channel gives I a gain of <gI> and an offset of <dI>, and Q a gain of <gQ> and an offset of <dQ>
    When the device tracks the signal with equalize=<equalize>, threshold=<threshold>, block=<block>, steps=<steps>
    Then the output matches the reference's within 0.00005

    Examples:
      | mode   | equalize | threshold | block | steps       | samples | gI    | dI    | gQ    | dQ    |
      | ss     | on       | 4         | 512   | [2048,128]  | 4400    | 1.021 | 0.117 | 0.969 | -0.15 |
      | ss     | on       | 4         | 512   | [2048,128]  | 4400    | 1     | -0.45 | 1     | 0.4   |
      | ss     | on       | 0         | 256   | [4096,1024] | 2100    | 1     | 0.45  | 1.03  | 0     |
      | ss     | off      | 0         | 256   | [4096,1024] | 2100    | 1     | 0.45  | 0.97  | 0     |
      | ss     | on       | 15        | 256   | [2048,128]  | 1100    | 1     | 0.45  | 1     | -0.45 |
      | ss     | on       | 16        | 256   | [2048,128]  | 1100    | 1     | 0.45  | 1     | -0.45 |
      | ss     | off      | 4         | 4096  | [2048,128]  | 8300    | 0.97  | 0     | 1     | 0.45  |
      | square | on       | 4         | 256   | [64,16]     | 900     | 1.056 | 0     | 1     | -0.6  |
      | square | off      | 4         | 300   | [2048,128]  | 2000    | 1     | 0.45  | 0.97  | 0     |

  @SSQ-11
  Scenario Outline: The loops act after the shortest block, and count the longest in full
    Given the IQ samples (15.625, 0.375)
    And these samples come <samples> times over
    When the device tracks the signal with block=<block>, threshold=<threshold>
    Then the output matches the reference's within 0.00005

    Examples:
      | block | threshold | samples |
      | 1     | 0         | 20      |
      | 4096  | 1000      | 8192    |
      | 1000  | 1000      | 2000    |
      | 512   | 4         | 511     |

  @SSQ-11
  Scenario Outline: The gain and the offset reach the ends of their ranges
    A sample in overload lowers the gain and moves the offset in every block. One in the centre raises the gain.
    Given the IQ samples <sample>
    And these samples come <samples> times over
    When the device tracks the signal with block=1, threshold=0, steps=<steps>
    Then the output matches the reference's within 0.00005

    Examples:
      | sample            | steps       | samples |
      | (45, -45)         | [64,16]     | 44      |
      | (-45, 45)         | [2048,128]  | 512     |
      | (0.1875, -0.1875) | [64,16]     | 44      |
      | (45, 0.1875)      | [4096,1024] | 2800    |
