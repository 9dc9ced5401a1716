@pmp-fdma
Feature: A demodulator takes its own carrier out of the composite

  Basis: bench convention

  @PMF-04
  Scenario: All 39 carriers of a full band are received
    Source: EP 0 772 923, claim 1
    Given subscribers 1 to 60 in psk4 at 1 km, whose rates cycle through 2048, 64, 1024, 64, 64, 64 kbit/s
    And each admitted subscriber has 4 ms of random data
    And the reference sends all carriers as one composite
    And the receiver has noise for 20 dB Es/N0
    When the device demodulates every carrier
    Then it makes no bit error

  @PMF-07
  Scenario Outline: Between two neighbours, each modulation is close to theory
    Theory gives about 2e-3 in each row, and the limit is 1.6 times that.
    Source: EP 0 772 923, claim 3
    Basis: theory, with the factor 1.6 by bench convention
    Given an error rate may take up to 6000000 bits to decide
    And errors come in bursts of at most 2
    And these subscribers:
      | id | kbit/s | modulation   | km |
      | 1  | 2048   | psk4         | 1  |
      | 2  | 4096   | <modulation> | 1  |
      | 3  | 2048   | psk4         | 1  |
    And each admitted subscriber has 12 ms of random data
    And the reference sends all carriers as one composite
    And the receiver has noise for <level> dB Es/N0
    When the device demodulates carrier 2
    Then the bit error rate is at most <limit>
    And the report plots it against the theory of <modulation>

    Examples:
      | modulation | level | limit   |
      | psk8       | 14.1  | 3.24e-3 |
      | psk2       | 6.2   | 3.11e-3 |
      | psk4       | 9.2   | 3.14e-3 |
      | qam4       | 9.2   | 3.14e-3 |
      | qam8       | 13.8  | 3.13e-3 |
      | qam16      | 15.9  | 3.17e-3 |
      | qam32      | 19.9  | 3.18e-3 |
      | qam64      | 21.9  | 3.09e-3 |
      | qam128     | 25.8  | 3.07e-3 |
      | qam256     | 27.7  | 3.18e-3 |

  @PMF-08
  Scenario: Unsynchronised subscribers are received on the uplink
    Source: EP 0 772 923, claim 3
    Given these subscribers:
      | id | kbit/s | modulation | km |
      | 1  | 2048   | qam64      | 1  |
      | 2  | 64     | psk2       | 1  |
      | 3  | 1024   | qam256     | 1  |
      | 4  | 64     | psk8       | 1  |
      | 5  | 2048   | qam16      | 1  |
    And each admitted subscriber has 25 ms of random data
    And each subscriber sends with its own phase and a delay of up to 8 symbols, off by 5e-4 of its symbol rate: up for even ids, down for odd ones
    And the receiver has noise for 36 dB Es/N0
    When the device demodulates every carrier
    Then it makes no bit error

  @PMF-11
  Scenario: A narrow carrier is received between wide ones that are 20 dB denser
    Source: EP 0 772 923, claim 2
    Given the subscribers of the golden table "figure-channels.csv", in psk4 at 5, 0.5, 5, 2, 1 km
    And each admitted subscriber has 25 ms of random data
    And the reference sends all carriers as one composite
    And it travels the path to subscriber 2
    And the receiver has noise for 16 dB Es/N0
    When the device demodulates carrier 2
    Then it makes no bit error
