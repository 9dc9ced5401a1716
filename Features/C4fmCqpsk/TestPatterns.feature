@c4fm-cqpsk @CFM-05
Feature: The P25 test patterns

  Source: P25 test patterns
  Basis: P25 service practice; bench convention for where the V.52 sequence starts

  Scenario Outline: Each pattern is exact, period after period
    When the device generates 7000 bits of the test pattern "<pattern>"
    Then the output repeats the golden vector "pattern-<pattern>.bits"

    Examples:
      | pattern  |
      | rate     |
      | low      |
      | fidelity |
      | v52      |
      | tone     |
      | cal      |

  Scenario: The calibration pattern is the tone pattern with 5 % of its bits wrong
    When the device generates 3456 bits of the test pattern "cal"
    Then the output differs from the golden vector "pattern-tone.bits" in exactly 172 bits
