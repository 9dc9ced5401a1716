@dc-offset
Feature: The offset is estimated from the sync word alone

  The receiver knows when each sync word comes. It averages the word's 64 samples to m(n), and smooths the averages:
  d(0) = m(0), and d(n) = d(n−1) + α·(m(n) − d(n−1)) with α = 1/8. Words are counted from 0.
  Basis: theory for the values; bench convention for the smoother and the tolerances

  @DCO-02
  Scenario Outline: Every estimate is exact, whatever the signal's level
    Source: WO 91/05427, claims 1 and 2
    Given 60 half frames of random data
    And the channel scales the signal by <gain>
    And the channel adds a DC offset of <offset>
    When the device estimates the offset
    Then every estimate is <offset> ± 0.001

    Examples:
      | gain | offset |
      | 0.25 | -2     |
      | 0.25 | -0.3   |
      | 0.25 | 0      |
      | 0.25 | 0.01   |
      | 0.25 | 2      |
      | 1    | -2     |
      | 1    | -0.3   |
      | 1    | 0      |
      | 1    | 0.01   |
      | 1    | 2      |
      | 4    | -2     |
      | 4    | -0.3   |
      | 4    | 0      |
      | 4    | 0.01   |
      | 4    | 2      |

  @DCO-03
  Scenario Outline: The smoother follows a step of the offset
    The step comes between words 9 and 10.
    Source: WO 91/05427, Fig. 5
    Given 60 half frames of random data
    And the DC offset steps by 0.5 at sample 9600
    When the device estimates the offset with alpha=<α>
    Then the estimates are 0 up to word 9, and n words later 0.5·(1 − (1 − α)^n), within 0.001
    And the estimate from word 10 is <n=1> ± 0.001
    And the estimate from word 17 is <n=8> ± 0.001
    And the estimate from word 32 is <n=23> ± 0.001

    Examples:
      | α     | n=1    | n=8     | n=23   |
      | 0.125 | 0.0625 | 0.3282  | 0.4768 |
      | 0.5   | 0.25   | 0.49805 | 0.5    |
      | 1     | 0.5    | 0.5     | 0.5    |

  @DCO-05
  Scenario Outline: The payload cannot bias the estimate
    Source: WO 91/05427, background
    Given 60 half frames of <payload> data
    And the channel adds a DC offset of 0.3
    When the device estimates the offset
    Then every estimate is 0.3 ± 0.001
    And for comparison, the report shows the mean of all samples

    Examples:
      | payload  |
      | all-one  |
      | all-zero |

  @DCO-05
  Scenario: Only the sync word's samples matter, one in fifteen
    Source: WO 91/05427, closing paragraph
    Given 60 half frames of random data
    And the channel adds a DC offset of 0.3
    And every sample outside the sync words is set to 1000
    When the device estimates the offset
    Then every estimate is 0.3 ± 0.001

  @DCO-06
  Scenario: Averaging and smoothing cut the noise as theory says
    The rms error should be σ·√(α / (64·(2 − α))), here with 25 % either way.
    Source: WO 91/05427, Fig. 4 and 5
    Given the test is run 4 times
    And 1000 half frames of random data
    And the channel adds a DC offset of 0.3
    And the channel adds noise of 0.5 rms
    When the device estimates the offset
    Then after the first 40 words, the estimates differ from 0.3 by an rms error of 0.0161 ± 0.004
    And after the first 40 words, the estimates differ from 0.3 by a mean error of 0 ± 0.008

  @DCO-09
  Scenario: The estimate follows a drifting offset with a fixed lag
    With a drift of r each period, the lag is r·((1 − α)/α + 32.5/960).
    Source: WO 91/05427, background (varying DC)
    Given 100 half frames of random data
    And the DC offset grows by 0.01 every 960 samples
    When the device estimates the offset
    Then just after word 99, the offset exceeds the estimate by 0.0703 ± 0.002

  @DCO-10
  Scenario Outline: An unbalanced sync word serves if the gain is known
    The word 0FFF has a mean of 0.5. A receiver that is told the wrong gain is off by half the difference.
    Source: WO 91/05427, the variant with an unbalanced word
    Given the setting sync=0000111111111111
    And 60 half frames of random data
    And the channel scales the signal by 2
    And the channel adds a DC offset of 0.3
    When the device estimates the offset with gain=<gain>
    Then every estimate is <estimate> ± 0.001

    Examples:
      | gain | estimate |
      | 2    | 0.3      |
      | 1    | 0.8      |

  @DCO-11
  Scenario: The order of the sync symbols does not matter
    Source: WO 91/05427, the variant with a free order
    Given 60 half frames of random data
    And the symbols of each sync word are shuffled afresh
    And the channel adds a DC offset of 0.3
    When the device estimates the offset
    Then every estimate is 0.3 ± 0.001

  @DCO-12
  Scenario Outline: A band limit and a late window bias the estimate only a little
    Source: WO 91/05427, Fig. 4
    Basis: bench convention
    Given 200 half frames of random data
    And the channel is a one-pole low-pass with α = 0.5
    And the channel adds a DC offset of 0.6
    When the device estimates the offset with first=<first>
    Then every estimate after word 20 is 0.6 ± 0.05

    Examples:
      | first |
      | 416   |
      | 417   |
      | 418   |
