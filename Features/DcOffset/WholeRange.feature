@dc-offset @edition-2
Feature: Frames, estimates and data at every setting

  Long and repeated calls at the ends of each parameter's range, compared whole with the reference's answer.
  Source: WO 91/05427, claims 1-12
  Basis: bench convention

  @DCO-01
  Scenario Outline: Frames are right at any number of samples a symbol, with any sync word, and start with slot 0 in each call
    Given the test is run <calls> times
    And <count> random data bits with runs of 150 all zeros and all ones
    When the device runs dc-offset/frame with levels=<levels>, sps=<sps>, sync=<sync>
    Then the output matches the reference's within 0.001

    Examples:
      | levels | sps | sync             | count | calls |
      | 2      | 1   | 0000111111111111 | 66096 | 1     |
      | 2      | 5   | 0000100111010111 | 648   | 2     |
      | 4      | 16  | 1000000000000110 | 1008  | 2     |
      | 4      | 3   | 0000100111010111 | 90048 | 1     |

  @DCO-02 @DCO-04
  Scenario Outline: Exactly the samples of each word make its estimate, which serves exactly until the next
    The samples are random, so one too many, too few or out of place changes the estimate.
    Given the test is run <calls> times
    And the settings sps=<sps>, sync=<sync>, first=<first>, period=<period>, alpha=<α>, gain=<gain>
    And <count> random real samples within ±2
    And the channel adds a DC offset of <offset>
    When the device estimates the offset
    Then the output matches the reference's within 0.001
    When the device compensates the signal
    Then the output matches the reference's within 0.001

    Examples:
      | sps | sync                             | first | period | α        | gain | offset | count  | calls |
      | 4   | 0000100111010111                 | 416   | 240    | 0.125    | 1    | 0.3    | 5280   | 3     |
      | 1   | 0000111111111111                 | 0     | 16     | 1        | 0.25 | -2     | 70003  | 1     |
      | 16  | 1000000000000110                 | 70000 | 5000   | 0.3      | 4    | 2      | 240000 | 1     |
      | 3   | 1000000000000110                 | 7     | 37     | 0.015625 | 1.5  | -0.7   | 9000   | 2     |
      | 5   | 01111100110100100001010111011001 | 11    | 100    | 0.75     | 2    | 1      | 4100   | 2     |
      | 2   | 1110010                          | 300   | 50     | 0.2      | 3    | -1     | 1000   | 2     |

  @DCO-04
  Scenario Outline: A signal passes unchanged until its first sync word is complete
    Given <count> random real samples within ±2
    And the channel adds a DC offset of 1
    When the device compensates the signal
    Then the output matches the reference's within 0.001

    Examples:
      | count |
      | 479   |
      | 480   |
      | 481   |

  @DCO-07 @DCO-08
  Scenario Outline: Data are received at every setting, with only the errors that a step of the offset forces
    Until the smoother has followed the step, the wrong bits show what the receiver subtracts.
    Given the test is run <calls> times
    And the settings levels=<levels>, sps=<sps>, sync=<sync>, first=<first>, period=<period>, alpha=<α>, gain=<gain>
    And <count> half frames of random data
    And the channel scales the signal by <gain>
    And the channel adds a DC offset of <offset>
    And the DC offset steps by <step> at sample <at>
    And the signal is cut off after <samples> samples
    When the device receives the signal
    Then the output equals the reference's

    Examples:
      | levels | sps | sync             | first | period | α        | gain | offset | step  | at    | count | samples | calls |
      | 2      | 4   | 0000100111010111 | 416   | 240    | 0.125    | 1    | 2      | -1.6  | 2880  | 12    | 11000   | 2     |
      | 2      | 1   | 0000111111111111 | 104   | 240    | 0.015625 | 0.25 | -2     | 0.41  | 66000 | 320   | 76800   | 1     |
      | 2      | 3   | 1000000000000110 | 312   | 480    | 0.3      | 4    | 0.6    | 5.1   | 2160  | 10    | 7199    | 2     |
      | 4      | 16  | 1000000000000110 | 5504  | 240    | 1        | 4    | -2     | 1.9   | 11520 | 6     | 23040   | 2     |
      | 4      | 5   | 0000111111111111 | 520   | 480    | 0.5      | 0.25 | 2      | -0.29 | 3600  | 12    | 14000   | 2     |
      | 4      | 4   | 0000100111010111 | 416   | 240    | 0.125    | 1    | -0.2   | 0.55  | 66240 | 80    | 76800   | 1     |

  @DCO-08
  Scenario Outline: The thresholds of four-level voice lie halfway between its levels, and a tie goes up
    The receiver is told a gain of 1. Its outer thresholds are at ±2/3.
    Given the setting levels=4
    And 3 half frames of random data
    And the channel scales the signal by <gain>
    When the device receives the signal
    Then the output equals the reference's

    Examples:
      | gain |
      | 0    |
      | 0.64 |
      | 0.69 |
      | 1.92 |
      | 2.08 |

  @DCO-07 @DCO-08
  Scenario Outline: Every sample of a symbol counts, however many there are
    The noise grows with the root of their number, so each row should do as well as at 4 samples a symbol.
    Given an error rate may take up to 5000000 bits to decide
    And errors come in bursts of at most 8
    And the settings levels=<levels>, sps=<sps>, first=<first>
    And 200 half frames of random data
    And the channel adds a DC offset of 0.6
    And the channel adds noise of <σ> rms
    When the device receives the signal
    Then the error rate of the voice bits after the first 20 half frames is at most 4e-3

    Examples:
      | levels | sps | first | σ     |
      | 2      | 3   | 312   | 0.606 |
      | 2      | 16  | 1664  | 1.4   |
      | 4      | 5   | 520   | 0.268 |
      | 4      | 16  | 1664  | 0.48  |
