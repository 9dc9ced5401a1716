@kiss-tnc
Feature: Frames from the air to the host

  A UI frame here has two addresses, a control field and a PID, which make 16 octets, and then its information.
  Its frame check sequence (FCS) follows. A flag is the octet 7E, which stands before and after each frame.

  Source: AX.25 2.2, section 3; KISS, sections 2 to 5
  Basis: AX.25 2.2 and KISS, as read in their texts

  @TNC-01
  Scenario Outline: Any octets arrive unchanged, also those that HDLC and KISS use as marks
    Source: AX.25 2.2, sections 3.5 and 3.6; KISS, section 3
    Given a TNC at <rate> bit/s
    And a UI frame for each of these information fields:
      | octets            | times |
      | 00 to FF          | 1     |
      | 00                | 32    |
      | FF                | 32    |
      | 7E                | 16    |
      | C0                | 16    |
      | DB DC DB DD DC DD | 3     |
      | DC C0 DD DB       | 1     |
    And a station sends each by itself, after 300 ms of flags
    When the TNC hears this
    Then it delivers every valid frame, in order, and nothing else
    Examples:
      | rate |
      | 1200 |
      | 9600 |

  @TNC-01
  Scenario Outline: Every kind of frame arrives, down to the shortest and whatever its FCS
    Source: AX.25 2.2, sections 3, 3.6 and 3.7; KISS, section 3
    Given a TNC at <rate> bit/s
    And the frames of the golden table "kinds.csv"
    And a further UI frame whose FCS is sent as the bits xxxxxxxx xx011111
    And a further UI frame whose FCS is sent as the bits 01111110 01111110
    And a further UI frame whose FCS is sent as the bits 11111111 11111111
    And a further UI frame whose FCS is sent as the bits 00000000 00000000
    And a station sends them in one transmission, after 300 ms of flags and with 8 flags between them
    When the TNC hears this
    Then it delivers every valid frame, in order, and nothing else
    Examples:
      | rate |
      | 1200 |
      | 9600 |

  @TNC-01
  Scenario Outline: A frame that is sent again arrives again
    Source: KISS, section 3
    Given the test is run 2 times
    And a TNC at <rate> bit/s
    And one UI frame, 3 times over
    And a station sends each by itself, after 300 ms of flags
    When the TNC hears this
    Then it delivers every valid frame, in order, and nothing else
    Examples:
      | rate |
      | 1200 |
      | 9600 |

  @TNC-01
  Scenario Outline: Frames from another maker's modulator arrive
    Basis: bench convention
    Given a TNC at <rate> bit/s
    And the frames of the golden table "direwolf.csv"
    And the golden recording "direwolf-<rate>.wav" of them
    When the TNC hears this
    Then it delivers every valid frame, in order, and nothing else
    Examples:
      | rate |
      | 1200 |
      | 9600 |

  @TNC-02
  Scenario Outline: Seven frames arrive that are sent back to back
    Source: AX.25 2.2, section 3.1
    Given a TNC at <rate> bit/s
    And 7 UI frames with <octets> random octets of information
    And a station sends them in one transmission, after 300 ms of flags and with <flags> flags between them
    When the TNC hears this
    Then it delivers every valid frame, in order, and nothing else

    Examples:
      | rate | octets | flags |
      | 1200 | 1      | 1     |
      | 1200 | 100    | 1     |
      | 1200 | 20     | 2     |
      | 9600 | 1      | 1     |
      | 9600 | 100    | 1     |
      | 9600 | 20     | 2     |

  @TNC-03
  Scenario Outline: An invalid frame is not delivered, and the valid one after it is
    An abort is 15 or more ones in a row. Each invalid frame has its flaw in another place, or to another extent.
    Source: AX.25 2.2, sections 3.7, 3.9 and 3.10
    Given a TNC at <rate> bit/s
    And <frames> UI frames with 2 random octets of information
    And each is preceded by a frame with <flaw>
    And a station sends them in one transmission, after 300 ms of flags and with 3 flags between them
    When the TNC hears this
    Then it delivers every valid frame, in order, and nothing else

    Examples:
      | rate | frames | flaw                                  |
      | 1200 | 16     | one wrong bit in its FCS              |
      | 1200 | 4      | one wrong bit before its FCS          |
      | 1200 | 7      | 1 to 7 spare bits after its FCS       |
      | 1200 | 7      | 1 to 7 spare bits that its FCS covers |
      | 1200 | 12     | only 1 to 12 octets and their FCS     |
      | 1200 | 2      | an abort half way                     |
      | 1200 | 2      | an abort after its FCS                |
      | 1200 | 2      | an abort that its FCS covers          |
      | 9600 | 16     | one wrong bit in its FCS              |
      | 9600 | 4      | one wrong bit before its FCS          |
      | 9600 | 7      | 1 to 7 spare bits after its FCS       |
      | 9600 | 7      | 1 to 7 spare bits that its FCS covers |
      | 9600 | 12     | only 1 to 12 octets and their FCS     |
      | 9600 | 2      | an abort half way                     |
      | 9600 | 2      | an abort after its FCS                |
      | 9600 | 2      | an abort that its FCS covers          |

  @TNC-04
  Scenario Outline: A frame of 1024 octets arrives
    Source: KISS, section 5, which says that a TNC should pass this length
    Given a TNC at <rate> bit/s
    And 1 UI frame with 1008 random octets of information
    And a station sends each by itself, after 300 ms of flags
    When the TNC hears this
    Then it delivers every valid frame, in order, and nothing else
    Examples:
      | rate |
      | 1200 |
      | 9600 |
