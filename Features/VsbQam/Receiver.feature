@vsb-qam
Feature: The equaliser removes the channel's interference and leaves the sideband filter's

  The channel halves the level, turns the carrier, delays the burst by a quarter of a symbol and adds an echo.
  Basis: bench convention

  Background:
    Given an error rate may take up to 8000000 bits to decide
    And a payload of 20000 random 16-QAM symbols
    And the payload is sent as a burst with 256 training symbols
    And the channel has these paths:
      | delay (samples) | gain | phase (rad) |
      | 1               | 0.5  | 0.7         |
      | 4               | 0.15 | 1.7         |

  @VSB-13
  Scenario: A burst is received through an echo
    Source: US 4,730,345, equations 3 and 4, claim 12
    Given the channel adds noise at 30 dB Es/N0
    When the device receives the burst
    Then the bit error rate is at most 1e-3

  @VSB-14
  Scenario: The taps follow a drifting carrier
    The carrier turns by 72 degrees during the payload.
    Source: US 4,730,345, equalisers 112 and 113
    Given the carrier is off by 1e-5 cycles per symbol
    And the channel adds noise at 30 dB Es/N0
    When the device receives the burst
    Then the bit error rate is at most 3e-3
