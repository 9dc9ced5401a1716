@kiss-tnc
Feature: Channel access

  In half duplex, a TNC waits until it hears no carrier. It then sends with a chance of (P + 1)/256, or else waits for
  SlotTime × 10 ms and tries again. The limits also allow for a TNC that waits one slot first, and for 0.3 s on the serial line
  and in the sound card.

  Source: KISS, sections 4 and 6
  Basis: KISS, as read in its text; the tolerances are bench conventions

  @TNC-14
  Scenario Outline: In half duplex it waits until the other station has finished
    Given a TNC at <rate> bit/s
    And 1 UI frame with 8 random octets of information
    And the host sets TXDELAY 10, P 255, SlotTime 10 and FullDuplex 0
    And the host writes the frames
    When the TNC is given this 1 s into another station's transmission of about 4 s
    Then it sends every frame, in order, and nothing else
    And it begins to send between -0.05 and 1.5 s after that transmission has ended
    Examples:
      | rate |
      | 1200 |
      | 9600 |

  @TNC-14
  Scenario Outline: In full duplex it does not wait, whichever value but 0 says so
    Given a TNC at <rate> bit/s
    And 1 UI frame with 8 random octets of information
    And the host sets TXDELAY 10, P 255, SlotTime 10 and FullDuplex <duplex>
    And the host writes the frames
    When the TNC is given this 1 s into another station's transmission of about 4 s
    Then it sends every frame, in order, and nothing else
    And it begins to send between 0 and 1 s after it was given the frame

    Examples:
      | rate | duplex |
      | 1200 | 1      |
      | 1200 | 2      |
      | 9600 | 1      |
      | 9600 | 2      |

  @TNC-15
  Scenario Outline: With P at 255 it takes the first slot every time
    Given the test is run 8 times
    And a TNC at <rate> bit/s
    And 1 UI frame with 8 random octets of information
    And the host sets TXDELAY 10, P 255, SlotTime 40 and FullDuplex 0
    And the host writes the frames
    When the TNC is given this while the channel is clear
    Then it sends every frame, in order, and nothing else
    And it begins to send between 0 and 0.7 s after it was given the frame
    Examples:
      | rate |
      | 1200 |
      | 9600 |

  @TNC-15
  Scenario Outline: With P at 63 it lets three slots of 0.3 s pass on average, by chance
    The waits have a mean of 0.9 s and a standard deviation of 1.04 s. A sound TNC misses these limits in under 1 run of 4000.
    Given the test is run 60 times
    And a TNC at <rate> bit/s
    And 1 UI frame with 8 random octets of information
    And the host sets TXDELAY 10, P 63, SlotTime 30 and FullDuplex 0
    And the host writes the frames
    When the TNC is given this while the channel is clear
    Then it sends every frame, in order, and nothing else
    And the mean of its waits is between 0.42 and 2.1 s, and their standard deviation between 0.42 and 2.2 s
    Examples:
      | rate |
      | 1200 |
      | 9600 |
