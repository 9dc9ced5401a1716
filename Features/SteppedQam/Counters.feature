@stepped-qam
Feature: Counting samples in the outer and centre regions

  On each rail, P and N count the samples beyond the nominal values of the two top and two bottom levels, and C those
  between the two middle levels. The DC command evens out P and N; the gain command evens out P + N and C.
  Basis: the document

  @SSQ-06
  Scenario Outline: An offset fills one outer region
    Source: AU 600217, claim 3
    Basis: theory
    Given the 256 points, once each
    And the channel adds a DC offset of <offset>
    When the device counts the block
    Then on each rail, P = <P>, N = <N> and C = 16
    And on each rail, the DC command is <DC> and the gain command is 0

    Examples:
      | offset | P  | N  | DC |
      | 0.25   | 16 | 0  | -1 |
      | -0.25  | 0  | 16 | +1 |

  @SSQ-07
  Scenario Outline: A gain error fills the outer regions or the centre
    Source: AU 600217, claim 4
    Given the 256 points, once each
    And the channel scales the signal by <gain>
    When the device counts the block
    Then on each rail, P = <P and N>, N = <P and N> and C = <C>
    And on each rail, the DC command is 0 and the gain command is <command>

    Examples:
      | gain | P and N | C  | command |
      | 1.02 | 16      | 0  | -1      |
      | 0.98 | 0       | 32 | +1      |

  @SSQ-07
  Scenario Outline: Every outermost point takes part
    The prior art loses four of them.
    Source: AU 600217, claim 4, points a to d
    Given the 256 points, once each
    And the channel scales the signal by <gain>
    When the device counts each outermost point as a block of its own
    Then exactly 24 of them add <count> to the outer region on their own side, and nothing to the other three

    Examples:
      | gain | count |
      | 1.02 | 1     |
      | 0.98 | 0     |

  @SSQ-08
  Scenario Outline: The transposer balances the regions
    Without it the centre holds 36 points against 32, and a low threshold gives a false command.
    Source: AU 600217, claim 5
    Given the 256 points, once each
    And the block holds them twice, scaled by 1.02 and by 0.98
    When the device counts the block with equalize=<equalize>, threshold=<threshold>
    Then on each rail, P = 16, N = 16 and C = <C>
    And on each rail, the DC command is 0 and the gain command is <command>

    Examples:
      | equalize | threshold | C  | command |
      | on       | 2         | 32 | 0       |
      | off      | 2         | 36 | +1      |
      | off      | 4         | 36 | 0       |

  @SSQ-09
  Scenario Outline: In noise, the difference of the outer counts measures the offset
    Source: AU 600217, claim 3
    Basis: theory, 16·(2Φ(d/σ) − 1); bench convention for the tolerance
    Given the test is run 4 times
    And 262144 random points
    And the channel adds noise of 0.25 rms per rail
    And the channel adds a DC offset of <d>
    When the device counts the block
    Then on each rail, P − N is <difference> ± 0.5 for every 256 symbols

    Examples:
      | d     | difference |
      | 0.1   | 4.97       |
      | 0     | 0          |
      | -0.25 | -10.92     |

  @SSQ-14
  Scenario: In square mode, a sample beyond the top level counts however far out it lies
    Source: AU 600217, operation with square QAM
    Basis: bench convention
    Given the setting mode=square
    And the 256 points, once each
    And the channel adds a DC offset of 1.5
    When the device counts the block
    Then on each rail, P = 16, N = 0 and C = 16
