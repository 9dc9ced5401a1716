@tdma-subslots @edition-2
Feature: Every station, pattern, payload and boundary

  What random draws would seldom reach is listed here.
  Source: EP 0 700 175 A3, abstract
  Basis: bench convention

  @TSS-02
  Scenario Outline: Each station's burst is right with each pattern of idle sub-areas
    Given each station in turn has random messages at <rate> kbit/s, in each pattern of idle sub-areas
    When the device builds the burst
    Then the output equals the reference's

    Examples:
      | rate |
      | 32   |
      | 16   |
      | 8    |

  @TSS-02 @TSS-03
  Scenario Outline: A message that looks like idle fill, silence or the unique word is a message like any other
    Given a station has messages at <rate> kbit/s that repeat the word <word>
    When the device builds the burst
    Then the output equals the reference's
    Given a frame of four bursts at <rate> kbit/s whose messages repeat the word <word>
    When the device receives the frame
    Then it delivers every message as it was sent, marked ok

    Examples:
      | rate | word |
      | 32   | FFFF |
      | 16   | FFFF |
      | 8    | FFFF |
      | 32   | 0000 |
      | 16   | 0000 |
      | 8    | 0000 |
      | 32   | EB90 |
      | 8    | EB90 |

  @TSS-07
  Scenario Outline: One message of the wrong length is refused, and the next request is served
    Given a station has random messages at <rate> kbit/s, and that for sub-area <sub-area> has <length> bits
    When the device builds the burst
    Then it refuses, and sends no bit
    Given a station has random messages at <rate> kbit/s, with about half its sub-areas idle
    When the device builds the burst
    Then the output equals the reference's

    Examples:
      | rate | sub-area | length |
      | 32   | 0        | 129    |
      | 32   | 1        | 127    |
      | 32   | 1        | 384    |
      | 16   | 2        | 0      |
      | 16   | 3        | 32     |
      | 8    | 0        | 31     |
      | 8    | 4        | 64     |
      | 8    | 7        | 33     |

  @TSS-07
  Scenario Outline: A rate or a count that is not one of the three divisions is refused
    Given a station has 2 random messages of 128 bits to send at 32 kbit/s
    When the device builds the burst
    Then the output equals the reference's
    When the device is then asked for <count> messages of <length> bits at <rate> kbit/s
    Then it refuses, and sends no bit

    Examples:
      | count | length | rate |
      | 0     | 64     | 16   |
      | 1     | 128    | 32   |
      | 3     | 128    | 32   |
      | 5     | 64     | 16   |
      | 7     | 32     | 8    |
      | 9     | 32     | 8    |
      | 16    | 16     | 4    |
      | 4     | 64     | 15   |
      | 4     | 64     | 0    |

  @TSS-03
  Scenario Outline: Each station is received with each pattern of idle sub-areas, whatever lies between the bursts
    Given frames of bursts at <rate> kbit/s from each station, in each pattern of idle sub-areas
    And each burst starts <shift>
    And the bits between the bursts are random
    When the device receives the frame
    Then the output equals the reference's

    Examples:
      | rate | shift        |
      | 32   | 4 bits early |
      | 16   | 1 bits late  |
      | 8    | 4 bits late  |

  @TSS-03
  Scenario Outline: A burst outside the search window is not taken
    Given a frame of four full bursts at 16 kbit/s
    When the device receives the frame
    Then it delivers every message as it was sent, marked ok
    Given each burst starts 5 bits <side>
    When the device receives the frame
    Then the output equals the reference's

    Examples:
      | side  |
      | early |
      | late  |

  @TSS-06
  Scenario Outline: At both ends of the search window, each single error in the unique word or the control field has its effect
    One in the unique word is tolerated. One in the control field or its CRC drops the burst.
    Given a frame of four full bursts at <rate> kbit/s
    And each burst starts 4 bits <side>
    And each of bits 0 to 39 of every burst is inverted in turn
    When the device receives the frame
    Then the output equals the reference's

    Examples:
      | rate | side  |
      | 32   | early |
      | 8    | late  |

  @TSS-06
  Scenario Outline: Any two errors in the unique word, or in the control field and its CRC, drop the burst
    Given a frame of four full bursts at 16 kbit/s
    And each pair of bits <first> to <last> of every burst is inverted in turn
    When the device receives the frame
    Then the output equals the reference's

    Examples:
      | first | last |
      | 0     | 15   |
      | 16    | 39   |

  @TSS-06
  Scenario Outline: The control field alone says what a burst holds
    An undivided area is dropped. A flag beyond the last sub-area, and whatever an idle sub-area holds, are passed over.
    Given a frame of four full bursts at <rate> kbit/s
    And the control field of each burst is <control>
    When the device receives the frame
    Then the output equals the reference's

    Examples:
      | rate | control |
      | 32   | 1480    |
      | 32   | 15FF    |
      | 16   | 16AF    |
      | 8    | 1755    |

  @TSS-04
  Scenario Outline: A wrong monitor bit marks its own sub-area, and none if that is idle or does not exist
    Given frames of bursts at <rate> kbit/s from each station, in each pattern of idle sub-areas
    And each of bits 296 to 359 of every burst is inverted in turn
    When the device receives the frame
    Then the output equals the reference's

    Examples:
      | rate |
      | 32   |
      | 16   |
      | 8    |

  @TSS-04
  Scenario: In a bad channel, every message and every mark is as the CRC has it
    Given the test is run 300 times
    And a frame in which each slot has its own rate and starts up to 4 bits early or late, with 10 % of the slots empty and 25 % of the sub-areas idle
    And the channel inverts each bit with probability 0.015
    When the device receives the frame
    Then the output equals the reference's
