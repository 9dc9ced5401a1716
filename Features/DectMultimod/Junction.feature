@dect-multimod
Feature: The phase runs on from one modulation into the next

  After an even number of GFSK bits the phase is 0 or π, so odd lengths are needed to expose a wrong sign.

  Basis: bench convention

  @DMM-01
  Scenario: A worked handover
    Source: priority ES 97 01 167, claims 1, 2 and 4
    Given the frame of the golden table "handover-example.csv"
    When the device maps it
    Then each point has the phase that "handover-example.csv" gives it, within 1e-3

  @DMM-01
  Scenario Outline: The last GFSK point is a point of the second constellation
    Source: priority ES 97 01 167, claims 1, 2 and 4
    Given the test is run 8 times
    And a frame of the format "gfsk <length>, dqpsk 320" with the sync word and random data
    When the device maps it
    Then each point is within 1e-3 of the running sum of the phase changes
    And the last GFSK point is within 1e-3 of a point of π/4-DQPSK

    Examples:
      | length |
      | 95     |
      | 96     |
      | 97     |

  @DMM-02 @digital
  Scenario Outline: The GFSK modulator ends on the computed phase
    Source: priority ES 97 01 167, claim 4
    Given dect-multimod/tx with h=<h> is reached by a digital route
    And the test is run 10 times
    And a frame of the format "gfsk 96, dqpsk 320" with the sync word and random data
    When the device transmits it with h=<h>
    Then the phase at the last GFSK instant is within 1 degrees of πh times the sum of the bits as ±1

    Examples:
      | h    |
      | 0.47 |
      | 0.5  |
      | 0.53 |

  @DMM-03 @digital
  Scenario Outline: The multiplexer makes no jump
    The prior art steps by up to 2.3.
    Source: priority ES 97 01 167, claim 3
    Given dect-multimod/tx with h=<h> is reached by a digital route
    And the test is run 100 times
    And a frame of the format "gfsk 96, dqpsk 320" with the sync word and random data
    When the device transmits it with h=<h>
    Then the step from one sample to the next at each junction is at most 0.40 of the burst's rms amplitude
    And the report shows the junction beside the prior art's

    Examples:
      | h    |
      | 0.47 |
      | 0.5  |
      | 0.53 |

  @DMM-13 @digital
  Scenario: Four intervals in three modulations join cleanly
    Source: priority ES 97 01 167, description, more than two modulations
    Basis: ETS 300 175-2, 5.5.1, as quoted by others, for channel 2; bench convention for the step
    Given dect-multimod/tx is reached by a digital route
    And the test is run 100 times
    And a frame of the format "gfsk 96, dqpsk 101, gfsk 33, d8psk 186" with the sync word and random data
    When the device transmits it
    Then the step from one sample to the next at each junction is at most 0.55 of the burst's rms amplitude
    And the power in adjacent channel 2 is at most -54 dB of the total
    When the reference turns its output back with dect-multimod/rx
    Then it makes no bit error

  @DMM-13
  Scenario: Four intervals in three modulations are received
    Source: priority ES 97 01 167, description, more than two modulations
    Given the test is run 100 times
    And a frame of the format "gfsk 96, dqpsk 101, gfsk 33, d8psk 186" with the sync word and random data
    And the reference transmits it
    And the signal arrives after a random delay of up to 399 samples, at a random phase
    When the device receives it
    Then it makes no bit error
