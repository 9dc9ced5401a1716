@kiss-tnc
Feature: Frames from the host to the air

  KISS parts frames with the byte FEND (C0). Within a frame, the byte FESC (DB) begins an escape for either of the two.
  TXDELAY and SlotTime count in 10 ms. With P at 255, a TNC takes a clear channel at once.

  Source: KISS, sections 2 to 6; AX.25 2.2, section 3
  Basis: AX.25 2.2 and KISS, as read in their texts

  @TNC-08
  Scenario Outline: Any octets go out unchanged, also those that HDLC and KISS use as marks
    Source: AX.25 2.2, sections 3.5 and 3.6; KISS, section 3
    Given a TNC at <rate> bit/s
    And a UI frame for each of these information fields:
      | octets | times |
      | <one>  | <n>   |
      | <two>  | 8     |
    And the host sets TXDELAY 30, P 255, SlotTime 10 and FullDuplex 0
    And the host writes the frames
    When the TNC transmits
    Then it sends every frame, in order, and nothing else

    Examples:
      | rate | one      | n  | two               |
      | 1200 | 00 to FF | 1  | 7E                |
      | 1200 | FF       | 32 | DB DC DB DD DC DD |
      | 1200 | 00       | 32 | DC C0 DD DB C0 C0 |
      | 9600 | 00 to FF | 1  | 7E                |
      | 9600 | FF       | 32 | DB DC DB DD DC DD |
      | 9600 | 00       | 32 | DC C0 DD DB C0 C0 |

  @TNC-08
  Scenario Outline: Every kind of frame goes out, down to the shortest
    A TNC may let a frame from a repeater jump the queue, so the one such frame stands first.
    Source: AX.25 2.2, section 3; KISS, section 3
    Given a TNC at <rate> bit/s
    And the frames of the golden table "kinds.csv"
    And the host sets TXDELAY 30, P 255, SlotTime 10 and FullDuplex 0
    And the host writes the frames
    When the TNC transmits
    Then it sends every frame, in order, and nothing else
    Examples:
      | rate |
      | 1200 |
      | 9600 |

  @TNC-08
  Scenario Outline: A repeated frame goes out each time, and zeros are stuffed to the very end of the FCS
    Source: AX.25 2.2, sections 3.6 and 3.7
    Given the test is run 2 times
    And a TNC at <rate> bit/s
    And one UI frame, 2 times over
    And a further UI frame whose FCS is sent as the bits xxxxxxxx xx011111
    And a further UI frame whose FCS is sent as the bits 01111110 01111110
    And a further UI frame whose FCS is sent as the bits 11111111 11111111
    And a further UI frame whose FCS is sent as the bits 00000000 00000000
    And the host sets TXDELAY 30, P 255, SlotTime 10 and FullDuplex 0
    And the host writes the frames
    When the TNC transmits
    Then it sends every frame, in order, and nothing else
    Examples:
      | rate |
      | 1200 |
      | 9600 |

  @TNC-04
  Scenario Outline: A frame of 1024 octets goes out
    Source: KISS, section 5, which says that a TNC should pass this length
    Given a TNC at <rate> bit/s
    And 1 UI frame with 1008 random octets of information
    And the host sets TXDELAY 30, P 255, SlotTime 10 and FullDuplex 0
    And the host writes the frames
    When the TNC transmits
    Then it sends every frame, in order, and nothing else
    Examples:
      | rate |
      | 1200 |
      | 9600 |

  @TNC-09
  Scenario Outline: Noise on the line does not harm the frame after it
    Source: KISS, section 2
    Given a TNC at <rate> bit/s
    And 3 UI frames with 10 random octets of information
    And the host sets TXDELAY 30, P 255, SlotTime 10 and FullDuplex 0
    And the host writes the frames, each after some stray bytes
    When the TNC transmits
    Then it sends every frame, in order, and nothing else
    Examples:
      | rate |
      | 1200 |
      | 9600 |

  @TNC-09
  Scenario Outline: FENDs in a row make no frame
    Source: KISS, section 2
    Given a TNC at <rate> bit/s
    And 3 UI frames with 10 random octets of information
    And the host sets TXDELAY 30, P 255, SlotTime 10 and FullDuplex 0
    And the host writes the frames with 3 more FENDs before each
    When the TNC transmits
    Then it sends every frame, in order, and nothing else
    Examples:
      | rate |
      | 1200 |
      | 9600 |

  @TNC-09
  Scenario Outline: A bad escape does not end the frame, whichever of its two bytes is kept
    Source: KISS, section 3
    Given a TNC at <rate> bit/s
    And 3 UI frames with 10 random octets of information
    And the host sets TXDELAY 30, P 255, SlotTime 10 and FullDuplex 0
    And the host writes the frames, each with FESC and an ordinary byte before its last 4 octets
    When the TNC transmits
    Then it sends every frame, in order, and nothing else
    Examples:
      | rate |
      | 1200 |
      | 9600 |

  @TNC-09
  Scenario Outline: An unknown command is ignored
    Source: KISS, section 4
    Given a TNC at <rate> bit/s
    And 3 UI frames with 10 random octets of information
    And the host sets TXDELAY 30, P 255, SlotTime 10 and FullDuplex 0
    And the host writes the frames, each after the unknown command <command> with a frame as its data
    When the TNC transmits
    Then it sends every frame, in order, and nothing else

    Examples:
      | rate | command |
      | 1200 | 7       |
      | 1200 | 9       |
      | 9600 | 7       |
      | 9600 | 9       |

  @TNC-10
  Scenario Outline: The first frame begins TXDELAY × 10 ms after the first sound
    The value 192 is FEND, and so reaches the TNC as an escape.
    Source: KISS, sections 4 and 6
    Basis: KISS, as read in its text; the tolerance is a bench convention
    Given a TNC at <rate> bit/s
    And 1 UI frame with 10 random octets of information
    And the host sets TXDELAY <delay>, P 255, SlotTime 10 and FullDuplex 0
    And the host writes the frames
    When the TNC transmits
    Then it sends every frame, in order, and nothing else
    And the first frame begins between <least> and <most> ms after the first sound

    Examples:
      | rate | delay | least | most |
      | 1200 | 10    | 79    | 141  |
      | 1200 | 50    | 475   | 545  |
      | 1200 | 192   | 1881  | 1979 |
      | 1200 | 255   | 2505  | 2615 |
      | 9600 | 10    | 79    | 141  |
      | 9600 | 50    | 475   | 545  |
      | 9600 | 192   | 1881  | 1979 |
      | 9600 | 255   | 2505  | 2615 |

  @TNC-11
  Scenario Outline: Seven frames that are written at once go out in one transmission
    Source: KISS, section 6; AX.25 2.2, section 3.11
    Basis: KISS and AX.25 2.2, as read in their texts; the time is a bench convention
    Given a TNC at <rate> bit/s
    And 7 UI frames with 20 random octets of information
    And the host sets TXDELAY 50, P 255, SlotTime 10 and FullDuplex 0
    And the host writes the frames
    When the TNC transmits
    Then it sends every frame, in order, and nothing else
    And only flags stand between the frames, for at most 200 ms
    Examples:
      | rate |
      | 1200 |
      | 9600 |

  @TNC-11
  Scenario Outline: A TNC that runs out of room drops new frames, and harms none that it has queued
    Source: KISS, section 5
    Given a TNC at <rate> bit/s
    And 24 UI frames with 160 random octets of information
    And the host sets TXDELAY 30, P 255, SlotTime 10 and FullDuplex 0
    And the host writes the frames
    When the TNC transmits
    Then it sends the first 2 frames, then any of the others in order, and nothing else
    Examples:
      | rate |
      | 1200 |
      | 9600 |
