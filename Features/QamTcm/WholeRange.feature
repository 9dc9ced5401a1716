@qam-tcm @edition-2
Feature: The 128-point codec over its whole range

  Long streams, constant data, repeated calls, overload, and each mode with each other.
  Source: US 5,848,102, claims 1-11
  Basis: bench convention

  Background:
    Given the constellation of the golden table "constellation.csv"

  @QTC-02
  Scenario Outline: The encoder starts each call afresh, and keeps its state through long and constant data
    Given the test is run <calls> times
    And <count> random data bits with runs of 240 all zeros and all ones
    When the device encodes the data
    Then the output equals the reference's

    Examples:
      | count  | calls |
      | 1206   | 3     |
      | 396000 | 1     |

  @QTC-01
  Scenario Outline: The mapper keeps every point of a long stream in place
    Given the test is run <calls> times
    And <count> random symbols from 0 to 127
    When the device maps the labels
    Then the waveform differs from that of those points by at most 0.1 % rms and 0.2 % peak

    Examples:
      | count | calls |
      | 300   | 2     |
      | 66000 | 1     |

  @QTC-13
  Scenario Outline: The passband signal has its level and pulse, and nothing else anywhere in its band
    An rms error of 1 % leaves all spurs and noise together 40 dB below the signal.
    Given the test is run <calls> times
    And <count> random symbols from 0 to 127
    When the device maps the labels with passband=on
    Then the waveform differs from that of those points by at most 1 % rms and 5 % peak

    Examples:
      | count | calls |
      | 301   | 3     |
      | 66000 | 1     |

  @QTC-04
  Scenario Outline: The metrics follow their equations in a long stream, also far outside the constellation
    Given the test is run <calls> times
    And <count> random IQ samples within ±16 on each rail
    When the device computes the metrics
    Then each is the least squared distance to its coordinates in the golden table "metric-coordinates.csv", within 0.001

    Examples:
      | count | calls |
      | 300   | 2     |
      | 66000 | 1     |

  @QTC-06
  Scenario Outline: The sectors of a long stream, and of a second call, give the nearest points
    Given the test is run <calls> times
    And <count> random IQ samples within ±16 on each rail
    When the device finds the sectors
    And it decides the group from each sector, for each of the 16 letters
    Then each group is that of the letter's nearest point in the golden table "constellation.csv"

    Examples:
      | count | calls |
      | 300   | 2     |
      | 66000 | 1     |

  @QTC-07
  Scenario Outline: The decoder makes no error in a long stream, nor in constant data, nor in a second call
    Given the test is run <calls> times
    And the setting passband=<passband>
    And <count> random data bits with runs of 720 all zeros and all ones
    And the data are encoded and mapped
    When the device decodes the signal with metricBits=<bits>
    Then it makes no bit error

    Examples:
      | passband | bits | count  | calls |
      | off      | 0    | 396000 | 1     |
      | off      | 3    | 396000 | 1     |
      | off      | 4    | 3006   | 3     |
      | on       | 0    | 3006   | 3     |
      | on       | 3    | 3006   | 3     |
      | on       | 4    | 54000  | 1     |

  @QTC-07
  Scenario Outline: A signal that is shorter than the decoder's path memory is decoded whole
    Given the test is run 8 times
    And <count> symbols of random data, encoded and mapped
    When the device decodes the signal
    Then it makes no bit error

    Examples:
      | count |
      | 1     |
      | 31    |
      | 33    |

  @QTC-13
  Scenario Outline: In noise, the passband signal is decoded as well as its points
    A receive filter that is not matched to the pulse lets more noise through.
    Given an error rate may take up to 60000000 bits to decide
    And the setting passband=on
    And 20000 symbols of random data, encoded and mapped
    And the channel adds noise at 13 dB Eb/N0
    When the device decodes the signal with metricBits=<bits>
    Then without the last 32 symbols, the error rate of all bits is at most <limit>

    Examples:
      | bits | limit |
      | 0    | 5e-3  |
      | 3    | 8e-3  |

  @QTC-12
  Scenario: A phase error of one degree the other way costs as little
    Given an error rate may take up to 60000000 bits to decide
    And 10000 symbols of random data, encoded and mapped
    And the channel rotates the carrier by -1 degrees
    And the channel adds noise at 13.5 dB Eb/N0
    When the device decodes the signal
    Then without the last 32 symbols, the error rate of all bits is at most 1.8e-3

  @QTC-12
  Scenario: A level 2 % high costs little
    Given an error rate may take up to 60000000 bits to decide
    And 10000 symbols of random data, encoded and mapped
    And the channel adds noise at 13.5 dB Eb/N0
    And the channel scales the signal by 1.02
    When the device decodes the signal
    Then without the last 32 symbols, the error rate of all bits is at most 2.5e-3
