@c4fm-cqpsk @edition-2 @digital
Feature: Every sample of the transmitter and of the filters is right

  Long streams, constant data, repeated calls and each roll-off. Over an SDR these scenarios are not tested.
  Basis: bench convention

  @CFM-02
  Scenario Outline: C4FM has its pulse shape at any roll-off, from the first symbol of each call to the last
    A turn is the signal times the conjugate of itself one symbol earlier.
    Source: WO 94/00943, Fig. 3a, claim 1
    Given c4fm-cqpsk/tx with mode=c4fm is reached by a digital route
    And the test is run <calls> times
    And <bits> random data bits with runs of 240 all zeros and all ones
    When the device transmits it as C4FM with a roll-off of <roll-off>
    Then from its first symbol to its last, it turns as the reference's does within 2 % rms and 6 % peak
    And the envelope varies by at most 0.3 % peak to peak

    Examples:
      | roll-off | bits   | calls |
      | 0.1      | 2002   | 3     |
      | 0.2      | 132000 | 1     |
      | 0.5      | 2000   | 1     |
      | 1        | 2000   | 1     |

  @CFM-06
  Scenario Outline: CQPSK has its pulse shape at any roll-off, from the first symbol of each call to the last
    With a roll-off of 0.25 or 0.5, a tap falls where the raised cosine's formula gives 0/0.
    Source: WO 94/00943, Fig. 3b, claim 1
    Given c4fm-cqpsk/tx with mode=cqpsk is reached by a digital route
    And the test is run <calls> times
    And <bits> random data bits with runs of 240 all zeros and all ones
    When the device transmits it as CQPSK with a roll-off of <roll-off>
    Then from its first symbol to its last, it turns as the reference's does within 1 % rms and 4 % peak

    Examples:
      | roll-off | bits   | calls |
      | 0.1      | 2002   | 3     |
      | 0.2      | 132000 | 1     |
      | 0.25     | 2000   | 1     |
      | 0.5      | 2000   | 1     |
      | 1        | 2000   | 1     |

  @CFM-07
  Scenario Outline: The transmitter has no spur up to the edge of the sampled band
    Source: WO 94/00943, claim 3
    Given c4fm-cqpsk/tx with mode=<setting> is reached by a digital route
    And spectra are measured in a resolution bandwidth of 100 Hz
    And 1 s of the test pattern "v52"
    When the device transmits it as <mode>
    Then the power outside -<edge> kHz to <edge> kHz is at most -55 dB of the total

    Examples:
      | mode  | setting | edge |
      | C4FM  | c4fm    | 10   |
      | CQPSK | cqpsk   | 3.2  |

  @CFM-05
  Scenario Outline: A pattern has any length, and starts afresh in each call
    Source: P25 test patterns
    Given the test is run 2 times
    When the device generates <bits> bits of the test pattern "<pattern>"
    Then the output repeats the golden vector "pattern-<pattern>.bits"

    Examples:
      | pattern  | bits  |
      | rate     | 13    |
      | low      | 13    |
      | fidelity | 70001 |
      | v52      | 1     |
      | v52      | 70001 |
      | tone     | 70001 |
      | cal      | 70001 |

  @CFM-01
  Scenario Outline: The shaping filter is linear over its range, through a long stream and from a fresh start
    Source: WO 94/00943, Table 1
    Given c4fm-cqpsk/shape is reached by a digital route
    And the test is run <calls> times
    And <count> random real samples within ±1
    When the device runs c4fm-cqpsk/shape
    Then but for a delay, the output is the reference's within 0.1 % rms and 0.3 % peak

    Examples:
      | count | calls |
      | 2000  | 2     |
      | 66000 | 1     |

  @CFM-09
  Scenario Outline: Each integrate-and-dump filter is linear over its range, through a long stream and from a fresh start
    The box is the sum of the last eight samples.
    Source: WO 94/00943, Fig. 5
    Given c4fm-cqpsk/integrate-dump with kind=<kind> is reached by a digital route
    And the test is run <calls> times
    And <count> random real samples within ±1.5
    When the device runs c4fm-cqpsk/integrate-dump with kind=<kind>
    Then but for a delay, the output is the reference's within <rms> % rms and <peak> % peak

    Examples:
      | kind | count | calls | rms | peak |
      | box  | 2000  | 2     | 0.1 | 0.3  |
      | box  | 66000 | 1     | 0.1 | 0.3  |
      | si   | 2000  | 2     | 1.5 | 7    |
      | si   | 66000 | 1     | 1.5 | 7    |

  @CFM-08
  Scenario Outline: Each IF filter passes CQPSK with unit gain and linear phase, from a fresh start
    Source: WO 94/00943, Fig. 4 and Table 2
    Given c4fm-cqpsk/if-filter with kind=<kind> is reached by a digital route
    And the test is run <calls> times
    And <bits> random data bits sent as CQPSK
    When the device runs c4fm-cqpsk/if-filter with kind=<kind>
    Then but for a delay, the output is the input within <rms> % rms and <peak> % peak

    Examples:
      | kind   | bits  | calls | rms | peak |
      | narrow | 1000  | 2     | 5   | 20   |
      | narrow | 17000 | 1     | 5   | 20   |
      | wide   | 1000  | 2     | 3   | 10   |
      | wide   | 17000 | 1     | 3   | 10   |

  @CFM-08
  Scenario: The wide IF filter passes the sidebands of C4FM and stops the next channel
    Source: WO 94/00943, Fig. 4
    Given c4fm-cqpsk/if-filter with kind=wide is reached by a digital route
    And tones of 1000 samples each, on both sides of the carrier:
      | from (Hz) | to (Hz) | step (Hz) |
      | 0         | 4000    | 200       |
      | 5500      | 7000    | 100       |
      | 7000      | 19200   | 370       |
    When the device runs c4fm-cqpsk/if-filter with kind=wide
    Then its ripple up to 4000 Hz is at most 0.3 dB peak to peak
    And halfway between its lowest and highest, the gain of that band is 0 ± 0.15 dB
    And its rejection from 5500 Hz on is at least 55 dB
