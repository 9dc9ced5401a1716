@tdma-subslots
Feature: The master station takes bursts apart and watches each sub-area's quality

  Only the abstract of EP 0 700 175 was available. It names a control signal and a quality monitoring signal; their form is ours.

  Source: EP 0 700 175 A3, abstract
  Basis: bench convention

  @TSS-03
  Scenario: Stations at different rates share a frame
    Given the test is run 250 times
    And a frame in which each slot has its own rate and starts up to 4 bits early or late, with 20 % of the slots empty and 25 % of the sub-areas idle
    When the device receives the frame
    Then it delivers every message as it was sent, marked ok

  @TSS-04
  Scenario Outline: A wrong bit marks its own sub-area and no other
    Basis: theory: a CRC finds any single error
    Given a frame of four full bursts at <rate> kbit/s
    And each of bits 40 to 295 of the first burst is inverted in turn
    When the device receives the frame
    Then it delivers every message as it arrived, and marks only the one with that bit as bad

    Examples:
      | rate |
      | 32   |
      | 16   |
      | 8    |

  @TSS-05
  Scenario Outline: The share of marked messages measures the channel
    A message and its CRC are hit with probability 1 - (1 - p)^(bits + 8); a burst is lost with about 1 - (1 - p)^24 = 4.7 %.
    Basis: theory for the share; bench convention for the tolerance and the loss
    Given the test is run 500 times
    And errors come in bursts of at most 1
    And an error rate may take up to 200000 values to decide
    And a frame of four full bursts at <rate> kbit/s
    And the channel inverts each bit with probability 0.002
    When the device receives the frame
    Then it marks <share> of the messages as bad, give or take 20 % of that
    And it loses at most 7 % of the bursts

    Examples:
      | rate | share |
      | 32   | 0.238 |
      | 16   | 0.134 |
      | 8    | 0.077 |

  @TSS-06
  Scenario: One error in the unique word is tolerated
    Given a frame of four full bursts at 16 kbit/s
    And each of bits 0 to 15 of the first burst is inverted in turn
    When the device receives the frame
    Then it delivers every message as it was sent, marked ok

  @TSS-06
  Scenario: One error in the control field or its CRC drops the burst
    Given a frame of four full bursts at 16 kbit/s
    And each of bits 16 to 39 of the first burst is inverted in turn
    When the device receives the frame
    Then it drops that burst and delivers the others
