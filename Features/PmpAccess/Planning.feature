@pmp-access
Feature: Each link gets the most efficient type that range and interference allow

  Types 0 to 4 are QPSK 1/2, QPSK 3/4, QPSK 7/8, 8TCM 2/3 and 16TCM 3/4. A link that no type serves is refused
  for its range, its downlink or its uplink. "ci" is the downlink's C/I in dB. "leak" is the density in dBm/Hz at which the
  terminal would reach another sector if it sent QPSK 1/2.

  Basis: the document

  @PMA-01
  Scenario: Each type serves up to its range and no further
    The ranges of types 0 to 4 are 10, 7.5, 6, 5.5 and 2.6 km.
    Source: EP 0 845 916, Table I, [0039]
    When the device selects a type at each range of the golden table "table-1.csv", times 10 km, and 10 m beyond
    Then each type from 0 to 4 is chosen at its range, and beyond it the type before, or none

  @PMA-02
  Scenario: At the range of its type, every terminal sends the same density
    Source: EP 0 845 916, [0036], [0037]
    Basis: the document, with 0.25 dB for its rounded ranges
    Given sites at (0, 0) km
    And terminals of the first site's sector 1 at (10, 0), (7.5, 0), (6, 0), (5.5, 0), (2.6, 0) km
    When the device plans the network
    Then the terminals get these types or refusals:
      | terminal | result |
      | 1        | 0      |
      | 2        | 1      |
      | 3        | 2      |
      | 4        | 3      |
      | 5        | 4      |
    And terminal 1 has a density of -70 ± 0.05 dBm/Hz
    And every terminal has a density of -70 ± 0.25 dBm/Hz

  @PMA-02
  Scenario: Half the distance takes 6 dB less, and 16TCM arrives 11.5 dB above QPSK 1/2
    Source: EP 0 845 916, [0037], [0046]
    Given sites at (0, 0) km
    And terminals of the first site's sector 1 at (2, 0), (1, 0) km
    When the device plans the network
    Then terminal 2 sends 6.02 ± 0.05 dB less than terminal 1
    And terminal 2 reaches the base at -128.5 ± 0.05 dBm/Hz

  @PMA-03
  Scenario Outline: Downlink interference lowers the type as far as needed
    Source: EP 0 845 916, [0042]
    Given the message {"km": 2, "ci": <C/I>}
    When the device runs pmp-access/select
    Then the result is <result>

    Examples:
      | C/I | result   |
      | 13  | type 1   |
      | 12  | type 1   |
      | 9.4 | downlink |

  @PMA-04
  Scenario Outline: Leakage into another sector lowers the type
    A leak of -156.5 dBm/Hz as QPSK 1/2 is the document's -145 as 16TCM. The limit is -149.5 less the margin.
    Source: EP 0 845 916, [0046], [0047]
    Given the message {"km": 2, "leak": <leak>}
    When the device runs pmp-access/select with margin=<margin>
    Then the result is <result>

    Examples:
      | leak   | margin | result |
      | -156.5 | 0      | type 3 |
      | -156.5 | 3      | type 1 |
      | -152   | 3      | uplink |

  @PMA-05
  Scenario: A network of four sites is planned
    Source: EP 0 845 916, [0040] to [0049]
    Basis: bench convention for the network and the antennas
    Given sites at (0, 0), (10, 0), (20, 0), (0, 10) km
    And the terminals of the golden table "bench-network.csv"
    When the device plans the network
    Then each terminal of "bench-network.csv" has the result given there, and the levels within 0.05 dB
    And the report shows the map as "The type of each terminal"

  @PMA-05
  Scenario: No link depends on the others
    Source: EP 0 845 916, [0049]
    Basis: bench convention for the network and the antennas
    Given the test is run 5 times
    And sites at (0, 0), (10, 0), (20, 0), (0, 10) km
    And the terminals of the golden table "bench-network.csv"
    And 20 more terminals at random places, with all in random order
    When the device plans the network
    Then each terminal of "bench-network.csv" has the result given there, and the levels within 0.05 dB

  @PMA-06
  Scenario Outline: Alternating polarization protects the edge of a sector
    Source: EP 0 845 916, claim 6
    Basis: bench convention for the antennas
    Given sites at (0, 0) km
    And terminals of the first site's sector 1 at (1.5, 1.4) km
    When the device plans the network with polarizations=<polarizations>
    Then terminal 1 has a C/I of <C/I> ± 0.05 dB
    And the terminals get these types or refusals:
      | terminal | result   |
      | 1        | <result> |

    Examples:
      | polarizations | C/I   | result   |
      | HVHV          | 27.86 | 4        |
      | HHHH          | 1.96  | downlink |

  @PMA-08
  Scenario: Five types halve the band that a sector needs
    Source: EP 0 845 916, [0053]
    Basis: bench convention for the terminals
    Given sites at (0, 0) km
    And terminals of the first site's sector 1 on a grid of 0.5 km, strictly inside the sector and up to 5 km along its axis
    When the device plans the network
    Then types 0 to 4 serve 0, 8, 6, 67 and 19 terminals
    And at 64 kbit/s each they need exactly 3698 kHz in all
    And the report shows the map as "100 terminals in one sector"
