@dect-multimod
Feature: One differential receiver follows the burst through the junction

  The receiver finds the burst by its sync word. Bits 0 to 31 are that word, 32 to 95 GFSK data, 96 to 735 DQPSK.

  Basis: bench convention

  Background:
    Given an error rate may take up to 3000000 bits to decide
    And errors come in bursts of at most 4

  @DMM-08
  Scenario Outline: No symbol is lost at the junction
    With one common filter no carrier precedes the first symbol, so the signal does not carry bit 0.
    Source: priority ES 97 01 167, claim 5
    Given the test is run 20 times
    And a frame of the format "gfsk <length>, dqpsk 320" with the sync word and random data
    And the reference transmits it with filter=<filter>
    And the signal arrives after a random delay of up to 399 samples, at a random phase
    When the device receives it
    Then it makes no bit error after the first 1 bits

    Examples:
      | filter | length |
      | split  | 95     |
      | split  | 96     |
      | split  | 97     |
      | single | 95     |
      | single | 96     |
      | single | 97     |

  @DMM-09
  Scenario Outline: DQPSK is within 1 dB of theory
    Source: priority ES 97 01 167, Fig. 5
    Basis: theory of differential detection, with 1 dB allowed by bench convention
    Given the test is run 200 times
    And a frame of the format "gfsk 96, dqpsk 320" with the sync word and random data
    And the reference transmits it
    And the signal arrives after a random delay of up to 399 samples, at a random phase
    And the channel adds noise at <level> dB Es/N0
    When the device receives it
    Then the bit error rate of bits 96 to 735 is at most <limit>
    And the report plots it against the theory of differentially detected QPSK

    Examples:
      | level | limit  |
      | 10    | 1.7e-2 |
      | 12    | 3.7e-3 |

  @DMM-09
  Scenario: GFSK is received through the same filter
    Source: priority ES 97 01 167, Fig. 5
    Given the test is run 200 times
    And a frame of the format "gfsk 96, dqpsk 320" with the sync word and random data
    And the reference transmits it
    And the signal arrives after a random delay of up to 399 samples, at a random phase
    And the channel adds noise at 12 dB Es/N0
    When the device receives it
    Then the bit error rate of bits 32 to 95 is at most 4e-3

  @DMM-10
  Scenario: The last GFSK sample serves as the reference of the first dibit
    Without that reference, half of these bits are wrong.
    Source: priority ES 97 01 167, claim 5
    Given errors come in bursts of at most 2
    And the test is run 1000 times
    And a frame of the format "gfsk 40, dqpsk 8" with the sync word and random data
    And the reference transmits it
    And the signal arrives after a random delay of up to 399 samples, at a random phase
    And the channel adds noise at 12 dB Es/N0
    When the device receives it
    Then the bit error rate of bits 40 to 41 is at most 1.5e-2

  @DMM-11
  Scenario Outline: A carrier offset is taken out
    Source: priority ES 97 01 167, Fig. 5
    Given the test is run 100 times
    And a frame of the format "gfsk 96, dqpsk 320" with the sync word and random data
    And the reference transmits it
    And the signal arrives after a random delay of up to 399 samples, at a random phase
    And the sender's carrier is off by <offset>
    And the channel adds noise at 16 dB Es/N0
    When the device receives it
    Then the bit error rate of bits 32 to 735 is at most 3e-4

    Examples:
      | offset  |
      | 50 kHz  |
      | -50 kHz |

  @DMM-12
  Scenario Outline: A preset gain levels the second interval
    Source: priority ES 97 01 167, claim 6
    Given a frame of the format "gfsk 96, dqpsk 320" with the sync word and random data
    And the reference transmits it
    And the later intervals are sent at <amplitude> times the amplitude of the first
    And the signal arrives after a random delay of up to 399 samples, at a random phase
    When the device samples it with gain=<gain>
    Then the mean modulus of symbols 0 to 95 is 1 ± 0.05
    And the mean modulus of symbols 100 to 415 is <modulus>
    When the device receives it with gain=<gain>
    Then it makes no bit error

    Examples:
      | amplitude | gain | modulus     |
      | 0.5       | 2    | 1 ± 0.05    |
      | 2         | 0.5  | 1 ± 0.05    |
      | 0.5       | 1    | 0.5 ± 0.025 |
      | 2         | 1    | 2 ± 0.1     |
