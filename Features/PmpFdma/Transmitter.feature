@pmp-fdma
Feature: The central station sends all carriers as one composite

  MER and power are measured through an ideal matched filter, with one fitted complex gain.

  Basis: bench convention

  @PMF-05
  Scenario Outline: Every modulation is clean, also where a symbol is no whole number of samples
    Source: EP 0 772 923, claim 3
    Given one subscriber with 320 kbit/s in <modulation>
    And each admitted subscriber has 10 ms of random data
    When the device modulates all carriers
    Then each carrier has a MER of at least 40 dB
    And each carrier has its planned power within 0.2 dB

    Examples:
      | modulation |
      | psk8       |
      | psk2       |
      | psk4       |
      | qam4       |
      | qam8       |
      | qam16      |
      | qam32      |
      | qam64      |
      | qam128     |
      | qam256     |

  @PMF-05
  Scenario: The five carriers of the figure are clean and equally dense
    Source: EP 0 772 923, description of the figure
    Given the subscribers of the golden table "figure-channels.csv", in psk4 at 1 km
    And each admitted subscriber has 10 ms of random data
    And spectra are measured in a resolution bandwidth of 6 kHz
    When the device modulates all carriers
    Then each carrier has a MER of at least 40 dB
    And each carrier has its planned power within 0.2 dB
    And the report shows the spectrum as "The composite of the figure"

  @PMF-06
  Scenario Outline: A carrier stays in its slot
    Source: EP 0 772 923, claim 1
    Basis: theory of the raised cosine for the bandwidth; bench convention for the tolerance and the leakage
    Given one subscriber with <rate> kbit/s in <modulation>
    And each admitted subscriber has <count> symbols of random data
    And spectra are measured with Hann segments of <segment> samples
    When the device modulates all carriers
    Then its 99 % bandwidth is between 1.07 and 1.14 times the symbol rate
    And the power outside its slot is at most -45 dB of the total

    Examples:
      | rate | modulation | count | segment |
      | 8192 | psk4       | 8000  | 512     |
      | 2048 | qam16      | 4000  | 4096    |
      | 320  | psk8       | 3000  | 16384   |
      | 64   | psk4       | 2000  | 32768   |

  @PMF-09
  Scenario: The gain makes up for the distance
    The path divides the amplitude by the distance in km.
    Source: EP 0 772 923, claim 2
    Given the subscribers of the golden table "figure-channels.csv", in psk4 at 5, 0.5, 5, 2, 1 km
    And the device's plan sets the transmit gains
    And each admitted subscriber has 10 ms of random data
    And spectra are measured in a resolution bandwidth of 6 kHz
    When the device modulates all carriers
    Then after its own path, each carrier has 0 ± 0.2 dB of the nominal power for its symbol rate
    And the report shows the spectrum as "Subscribers at 5, 0.5, 5, 2 and 1 km"

  @PMF-10
  Scenario Outline: Near and far subscribers have the same error rate
    With no gain control, subscriber 1 would get more than a tenth of its bits wrong.
    Source: EP 0 772 923, claim 2
    Given an error rate may take up to 2000000 bits to decide
    And errors come in bursts of at most 2
    And the subscribers of the golden table "figure-channels.csv", in psk4 at 5, 0.5, 5, 2, 1 km
    And the device's plan sets the transmit gains
    And each admitted subscriber has 25 ms of random data
    And the reference sends all carriers as one composite
    And it travels the path to subscriber <id>
    And the receiver has noise for 9.2 dB Es/N0
    When the reference demodulates carrier <id>
    Then the bit error rate is at most 4e-3

    Examples:
      | id |
      | 1  |
      | 3  |
      | 5  |

  @PMF-11
  Scenario: A narrow carrier is sent cleanly between wide ones that are 20 dB denser
    Source: EP 0 772 923, claim 2
    Given the subscribers of the golden table "figure-channels.csv", in psk4 at 5, 0.5, 5, 2, 1 km
    And each admitted subscriber has 25 ms of random data
    When the device modulates all carriers
    Then carrier 2 has a MER of at least 24 dB
    And the report shows the symbols of carrier 2 as "The narrow carrier between its strong neighbours"
