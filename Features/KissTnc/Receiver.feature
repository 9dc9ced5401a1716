@kiss-tnc
Feature: The receiver behind a real radio

  No standard sets limits for these modems. The signal has a peak of 0.25 unless a step changes it.

  Source: Bell 202 tones at 1200 bit/s; G3RUH's scrambled baseband at 9600 bit/s
  Basis: bench convention

  @TNC-05
  Scenario Outline: Nine frames in ten arrive through noise
    Given a TNC at <rate> bit/s
    And 50 UI frames with 14 random octets of information
    And a station sends them in one transmission, after 300 ms of flags and with 12 flags between them
    And the channel adds noise at <level> dB Eb/N0
    And the radio passes audio up to <edge>
    When the TNC hears this
    Then it delivers at least 90 % of the frames, in order, and nothing else
    And the report plots the share delivered at <level> dB as "Eb/N0"

    Examples:
      | rate | level | edge   |
      | 1200 | 14    | 4 kHz  |
      | 9600 | 12    | 10 kHz |

  @TNC-06
  Scenario Outline: The level may be 12 dB lower or 6 dB higher
    Given a TNC at <rate> bit/s
    And 3 UI frames with 60 random octets of information
    And a station sends each by itself, after 300 ms of flags
    And the channel changes the level by <gain> dB
    When the TNC hears this
    Then it delivers every valid frame, in order, and nothing else

    Examples:
      | rate | gain |
      | 1200 | -12  |
      | 1200 | 6    |
      | 9600 | -12  |
      | 9600 | 6    |

  @TNC-06
  Scenario Outline: The polarity does not matter
    Given a TNC at <rate> bit/s
    And 2 UI frames with 60 random octets of information
    And a station sends each by itself, after 300 ms of flags
    And the channel scales the signal by <gain>
    When the TNC hears this
    Then it delivers every valid frame, in order, and nothing else

    Examples:
      | rate | gain |
      | 1200 | -1   |
      | 9600 | -1   |

  @TNC-06
  Scenario Outline: An offset does not matter, as from a radio that is off frequency
    Given a TNC at <rate> bit/s
    And 2 UI frames with 60 random octets of information
    And a station sends each by itself, after 300 ms of flags
    And the channel adds a DC offset of <offset>
    When the TNC hears this
    Then it delivers every valid frame, in order, and nothing else

    Examples:
      | rate | offset |
      | 1200 | -0.05  |
      | 1200 | 0.05   |
      | 9600 | -0.05  |
      | 9600 | 0.05   |

  @TNC-06
  Scenario Outline: The other station's clock, and with it its tones, may be off
    Given a TNC at <rate> bit/s
    And 3 UI frames with 60 random octets of information
    And a station sends each by itself, after 300 ms of flags
    And the sender's clock is off by <error> ppm
    When the TNC hears this
    Then it delivers every valid frame, in order, and nothing else

    Examples:
      | rate | error |
      | 1200 | -5000 |
      | 1200 | 5000  |
      | 9600 | -1000 |
      | 9600 | 1000  |

  @TNC-06
  Scenario Outline: Pre-emphasis or de-emphasis may be left in
    Given a TNC at <rate> bit/s
    And 4 UI frames with 60 random octets of information
    And a station sends each by itself, after 300 ms of flags
    And the radios leave 2200 Hz at <twist> dB against 1200 Hz
    When the TNC hears this
    Then it delivers every valid frame, in order, and nothing else
    And the report plots the share delivered at <twist> dB as "Twist"

    Examples:
      | rate | twist |
      | 1200 | -6    |
      | 1200 | 6     |

  @TNC-06
  Scenario Outline: The radio's filter may be narrow
    Given a TNC at <rate> bit/s
    And 3 UI frames with 60 random octets of information
    And a station sends each by itself, after 300 ms of flags
    And the radio passes audio up to <edge>
    When the TNC hears this
    Then it delivers every valid frame, in order, and nothing else

    Examples:
      | rate | edge    |
      | 1200 | 2800 Hz |
      | 9600 | 6500 Hz |

  @TNC-06
  Scenario Outline: The radio's output may lack the lowest frequencies
    Given a TNC at <rate> bit/s
    And 3 UI frames with 60 random octets of information
    And a station sends each by itself, after 300 ms of flags
    And the radio's output is coupled with a corner at <corner>
    When the TNC hears this
    Then it delivers every valid frame, in order, and nothing else

    Examples:
      | rate | corner |
      | 1200 | 300 Hz |
      | 9600 | 20 Hz  |

  @TNC-07
  Scenario Outline: A short preamble is enough after silence
    Given a TNC at <rate> bit/s
    And 8 UI frames with 10 random octets of information
    And a station sends each by itself, after 100 ms of flags
    When the TNC hears this
    Then it delivers every valid frame, in order, and nothing else
    Examples:
      | rate |
      | 1200 |
      | 9600 |

  @TNC-07
  Scenario Outline: It is also enough after the noise of an open squelch
    Given a TNC at <rate> bit/s
    And 10 UI frames with 10 random octets of information
    And a station sends each by itself, after 100 ms of flags
    And the pauses are filled with noise as strong as the signal
    When the TNC hears this
    Then it delivers at least 90 % of the frames, in order, and nothing else
    Examples:
      | rate |
      | 1200 |
      | 9600 |
