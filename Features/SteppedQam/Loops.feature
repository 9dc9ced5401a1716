@stepped-qam
Feature: The gain and offset loops

  After each block of 512 symbols, each rail's gain moves by 1/2048 and its offset by 1/128, as the counters command.
  Basis: bench convention

  Background:
    Given an error rate may take up to 4000000 symbols to decide
    And errors come in bursts of at most 4

  @SSQ-10
  Scenario Outline: The transposer removes the bias of the gain loop
    Without it, theory gives a bias of about 0.0093·σ.
    Source: AU 600217, second embodiment
    Given the test is run 4 times
    And 262144 random points
    And the channel adds noise of 0.25 rms per rail
    And the channel gives I a gain of 1 and an offset of 0, and Q a gain of 1 and an offset of 0
    When the device tracks the signal with equalize=<equalize>
    Then after block 128, the gain error of both rails together averages <bias> %

    Examples:
      | equalize | bias                  |
      | on       | 0 ± 0.10              |
      | off      | between 0.15 and 0.32 |

  @SSQ-11
  Scenario Outline: Each rail finds its own gain and offset
    Larger errors can lock falsely: from a gain of 1.05 and an offset of 0.6, the loop settles more than 5 % off.
    Source: AU 600217, claims 3 and 4
    Given the test is run 4 times
    And 262144 random points
    And the channel adds noise of 0.25 rms per rail
    And the channel gives I a gain of <gI> and an offset of <dI>, and Q a gain of <gQ> and an offset of <dQ>
    When the device tracks the signal
    Then over the last 128 blocks, the gain error of each rail averages 0 ± 0.2 %
    And over the last 128 blocks, the offset of each rail averages 0 ± 0.03
    And over the last 128 blocks, the symbol error rate is at most 5e-4

    Examples:
      | gI   | dI   | gQ   | dQ   |
      | 1.03 | 0.6  | 0.92 | -0.6 |
      | 0.92 | -0.6 | 1.03 | 0.6  |

  @SSQ-14
  Scenario: The same loops serve square QAM
    Source: AU 600217, operation with square QAM
    Given the setting mode=square
    And the test is run 4 times
    And 262144 random points
    And the channel adds noise of 0.25 rms per rail
    And the channel gives I a gain of 1.03 and an offset of 0.6, and Q a gain of 0.92 and an offset of -0.6
    When the device tracks the signal
    Then over the last 128 blocks, the gain error of each rail averages 0 ± 0.2 %
    And over the last 128 blocks, the offset of each rail averages 0 ± 0.03
    And over the last 128 blocks, the symbol error rate is at most 5e-4
