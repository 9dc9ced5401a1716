@nrzi
Feature: NRZI encoder

  Source: the definition of NRZI
  Basis: bench convention

  @NRZ-01
  Scenario Outline: One of the two bits inverts the line
    Given the data bits 0011
    When the device encodes them, inverting the line for each <bit>
    Then the output is the real samples <levels> within 0.5

    Examples:
      | bit | levels      |
      | 0   | -1, 1, 1, 1 |
      | 1   | 1, 1, -1, 1 |

  @NRZ-02
  Scenario: The levels are full size
    Given 1000 random data bits
    When the device encodes them, inverting the line for each 0
    Then every level has a magnitude of 1 ± 0.1

  @NRZ-01
  Scenario: Each call starts at +1, and keeps its state through long and constant data
    Given the test is run 2 times
    And 70000 random data bits with runs of 100 all zeros and all ones
    When the device encodes them, inverting the line for each 1
    Then the waveform differs from the reference's by at most 10 % rms and 10 % peak
