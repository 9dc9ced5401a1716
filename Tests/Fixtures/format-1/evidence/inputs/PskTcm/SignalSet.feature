@psk-tcm
Feature: The trellis-coded PSK signal set

  One bit of each symbol passes a rate 1/2 code and picks one of four cosets. The other bits pick the point in it.
  One step is 45 degrees for 8-PSK and 22.5 degrees for 16-PSK.

  @PTC-01
  Scenario Outline: Each label maps to its phase on the unit circle
    Source: US 5,233,630, equations 4 and 13, claims 11 and 24
    Basis: the document for the phases; bench convention for the tolerances
    Given every <M>-PSK label of the golden table "map-<M>psk.csv"
    When the device maps the labels
    Then each point lies within 0.1 degrees of the table's phase
    And each point has a magnitude of 1 ± 0.001

    Examples:
      | M  |
      | 8  |
      | 16 |

  @PTC-02
  Scenario Outline: The encoder gives the known labels for a fixed word
    Source: US 5,233,630, claims 1-19
    Basis: bench convention (bit order, generators 171 and 133, zero start)
    Given the setting M=<M>
    And the data bits of hex B4E19D27C6F0, most significant bit first
    When the device encodes the data
    Then the output equals the golden vector "encode-<M>psk.sym"

    Examples:
      | M  |
      | 8  |
      | 16 |

  @PTC-02
  Scenario Outline: The encoder agrees with the reference on random data
    Source: US 5,233,630, claims 1-19
    Basis: bench convention (bit order, generators 171 and 133, zero start)
    Given 4096 symbols of random data for <M>-PSK
    When the device encodes the data
    Then the output equals the reference's

    Examples:
      | M  |
      | 8  |
      | 16 |

  @PTC-03
  Scenario Outline: The sector detector follows the rotation table, whatever the amplitude
    A sector runs counterclockwise from its point. The offsets lie 0.1, 0.5 and 0.9 of a step into it.
    Source: US 5,233,630, equation 2, Tables I and II
    Basis: the document
    Given the <M>-PSK points of the golden table "<table>", each at rest and turned by each of its angles
    And the channel rotates the carrier by <offset> degrees
    And the channel scales the signal by <gain>
    When the device finds the sectors
    Then each sector has the label that the table gives

    Examples:
      | M  | table                     | offset | gain |
      | 8  | table1-8psk-rotation.csv  | 4.5    | 0.1  |
      | 8  | table1-8psk-rotation.csv  | 4.5    | 1    |
      | 8  | table1-8psk-rotation.csv  | 4.5    | 10   |
      | 8  | table1-8psk-rotation.csv  | 22.5   | 0.1  |
      | 8  | table1-8psk-rotation.csv  | 22.5   | 1    |
      | 8  | table1-8psk-rotation.csv  | 22.5   | 10   |
      | 8  | table1-8psk-rotation.csv  | 40.5   | 0.1  |
      | 8  | table1-8psk-rotation.csv  | 40.5   | 1    |
      | 8  | table1-8psk-rotation.csv  | 40.5   | 10   |
      | 16 | table2-16psk-rotation.csv | 2.25   | 0.1  |
      | 16 | table2-16psk-rotation.csv | 2.25   | 1    |
      | 16 | table2-16psk-rotation.csv | 2.25   | 10   |
      | 16 | table2-16psk-rotation.csv | 11.25  | 0.1  |
      | 16 | table2-16psk-rotation.csv | 11.25  | 1    |
      | 16 | table2-16psk-rotation.csv | 11.25  | 10   |
      | 16 | table2-16psk-rotation.csv | 20.25  | 0.1  |
      | 16 | table2-16psk-rotation.csv | 20.25  | 1    |
      | 16 | table2-16psk-rotation.csv | 20.25  | 10   |
