@vsb-qam
Feature: Decision feedback removes the interference between the rails

  The decoder gets one sample a symbol, as from an ideal equaliser. A value is one i or one q. Each level holds its
  rail's value and the other rail's interference: I(k) = i(k) + q(k−1)/2 − q(k+1)/2, and Q(k) = q(k) − i(k−1)/2 + i(k+1)/2.
  Basis: theory

  @VSB-06
  Scenario: 16-QAM is decoded without error
    Source: US 4,730,345, FIG. 5, claims 1 and 3
    Given a payload of 20000 random 16-QAM symbols
    And the levels I and Q of its burst, each with the other rail's interference
    When the device decodes the levels
    Then every value of the payload is right
    And for comparison, the report shows the share of values that a plain 16-QAM slicer gets wrong

  @VSB-06
  Scenario: The decoder can join a burst from a known state
    Source: US 4,730,345, FIG. 5, claims 1 and 3
    Given the test is run 16 times
    And a payload of 1250 random 16-QAM symbols
    And the levels I and Q of its burst, each with the other rail's interference
    When the device decodes the levels from symbol 100 on, given the true state
    Then every value is right from symbol 100 of the burst on

  @VSB-07
  Scenario: 4-QAM is decoded without error
    Source: US 4,730,345, FIG. 9, claim 2
    Given a payload of 20000 random 4-QAM symbols
    And the levels I and Q of its burst, each with the other rail's interference
    When the device decodes the levels
    Then every value of the payload is right

  @VSB-07
  Scenario Outline: A zero sample of 4-QAM is read from the symbol before it
    Source: US 4,730,345, FIG. 9
    Basis: the document
    Given the IQ samples (0, 0), (0, 0)
    When the device decodes the levels as 4-QAM that follows the symbol (<before>)
    Then the output is the symbols <decoded>

    Examples:
      | before | decoded |
      | 1, 1   | -1, 1   |
      | -1, -1 | 1, -1   |

  @VSB-08
  Scenario Outline: The preamble starts the decoder from any state
    There are 256 states for 16-QAM and 16 for 4-QAM.
    Source: US 4,730,345, start-up with levels of ±6
    Basis: bench convention
    Given a payload of 200 random <M>-QAM symbols
    And the levels I and Q of its burst, each with the other rail's interference
    When the device decodes the levels once from each possible state
    Then every value is right from symbol 2 of the burst on

    Examples:
      | M  |
      | 16 |
      | 4  |

  @VSB-09
  Scenario Outline: A payload that arrives as zeros is decoded from the feedback alone
    Source: US 4,730,345, equations 9 and 10
    Given a payload in which each <M>-QAM point starts a run of 200 symbols that turns by 90 degrees a symbol
    And the levels I and Q of its burst, each with the other rail's interference
    When the device decodes the levels
    Then every value of the payload is right

    Examples:
      | M  |
      | 16 |
      | 4  |

  @VSB-10
  Scenario: The slicer has the full noise margin and survives overload
    Source: US 4,730,345, equations 5 and 6
    Given a payload of 20000 random 16-QAM symbols
    And the levels I and Q of its burst, each with the other rail's interference
    And each level of ±6 is overdriven to ±11
    And the channel adds uniform noise within ±0.49 per rail
    When the device decodes the levels
    Then every value of the payload is right

  @VSB-11
  Scenario: One wrong level costs a short burst, in one of two independent chains
    Source: US 4,730,345, error propagation
    Basis: bench convention for the cost; theory for the chains
    Given a payload of 200000 random 16-QAM symbols
    And the levels I and Q of its burst, each with the other rail's interference
    And I is hit by ±1 once in every 200 payload symbols
    When the device decodes the levels
    Then a hit costs at most 12 wrong values on average
    And no wrong i lies at an odd distance from a hit, and no wrong q at an even one

  @VSB-12
  Scenario Outline: Errors in Gaussian noise do not run away
    Source: US 4,730,345, equations 5 and 6
    Basis: bench convention
    Given an error rate may take up to 20000000 values to decide
    And a payload of 100000 random <M>-QAM symbols
    And the levels I and Q of its burst, each with the other rail's interference
    And the channel adds noise of <σ> rms per rail
    When the device decodes the levels
    Then the share of wrong values in the payload is at most <limit>
    And the report shows the constellation of the stimulus as "<M>-QAM as received, σ = <σ>"

    Examples:
      | M  | σ    | limit  |
      | 16 | 0.16 | 2.3e-2 |
      | 4  | 0.18 | 3.6e-3 |
