@qam-tcm
Feature: A rate 1/2 Viterbi decoder recovers all six bits

  Basis: bench convention

  Background:
    Given an error rate may take up to 60000000 bits to decide
    And the constellation of the golden table "constellation.csv"

  @QTC-07
  Scenario Outline: A clean signal is decoded from its first symbol to its last
    Source: US 5,848,102, claims 1, 3 and 8
    Basis: theory
    Given 4000 symbols of random data, encoded and mapped
    When the device decodes the signal with metricBits=<bits>
    Then it makes no bit error

    Examples:
      | bits |
      | 0    |
      | 3    |
      | 4    |

  @QTC-08
  Scenario Outline: Single hits far beyond a slicer's margin are corrected
    A slicer fails once a sample moves by more than 1.
    Source: US 5,848,102, background
    Given 50000 symbols of random data, encoded and mapped
    And one sample in every 50 is moved by 2.5 in a random direction
    When the device decodes the signal with metricBits=<bits>
    Then it makes no bit error

    Examples:
      | bits |
      | 0    |
      | 3    |
      | 4    |

  @QTC-09
  Scenario Outline: The bit error rate is that of a soft-decision decoder
    Source: US 5,848,102, Fig. 7
    Given 10000 symbols of random data, encoded and mapped
    And the channel adds noise at <Eb/N0> dB Eb/N0
    When the device decodes the signal
    Then without the last 32 symbols, the error rate of all bits is at most <limit>
    And the report plots it against the theory of uncoded 64-QAM

    Examples:
      | Eb/N0 | limit |
      | 13    | 4e-3  |
      | 13.5  | 1e-3  |

  @QTC-09
  Scenario: The code protects the uncoded bits too
    Source: US 5,848,102, Fig. 7
    Given 10000 symbols of random data, encoded and mapped
    And the channel adds noise at 13.5 dB Eb/N0
    When the device decodes the signal
    Then without the last 32 symbols, the error rate of a1 to a3 is at most 5e-4
    And the report shows the constellation of the stimulus as "The signal at 13.5 dB Eb/N0"

  @QTC-10
  Scenario Outline: The code beats uncoded 64-QAM
    That has 2.2e-3 at 14 dB and 7.7e-4 at 15 dB. The gain at these rates is about 2.6 dB, short of the asymptotic 4 dB.
    Source: US 5,848,102, equation 5
    Given 10000 symbols of random data, encoded and mapped
    And the channel adds noise at <Eb/N0> dB Eb/N0
    When the device decodes the signal
    Then without the last 32 symbols, the error rate of all bits is at most <limit>
    And the report plots it against the theory of uncoded 64-QAM

    Examples:
      | Eb/N0 | limit |
      | 14    | 3e-4  |
      | 15    | 6e-5  |

  @QTC-11
  Scenario Outline: Metrics of three or four bits cost little
    Source: US 5,848,102, claim 6
    Given 10000 symbols of random data, encoded and mapped
    And the channel adds noise at 13.5 dB Eb/N0
    When the device decodes the signal with metricBits=<bits>
    Then without the last 32 symbols, the error rate of all bits is at most <limit>

    Examples:
      | bits | limit  |
      | 4    | 1.5e-3 |
      | 3    | 1.8e-3 |

  @QTC-12
  Scenario: A phase error of one degree costs little
    Source: US 5,848,102, Fig. 7
    Given 10000 symbols of random data, encoded and mapped
    And the channel rotates the carrier by 1 degrees
    And the channel adds noise at 13.5 dB Eb/N0
    When the device decodes the signal
    Then without the last 32 symbols, the error rate of all bits is at most 1.8e-3

  @QTC-12
  Scenario: A level 2 % low costs little
    Source: US 5,848,102, Fig. 7
    Given 10000 symbols of random data, encoded and mapped
    And the signal falls to 0.98 of its level, but the noise does not
    And the channel adds noise at 13.5 dB Eb/N0
    When the device decodes the signal
    Then without the last 32 symbols, the error rate of all bits is at most 2.5e-3

  @QTC-13
  Scenario: The passband signal is decoded
    Source: US 5,848,102, Fig. 3, claims 2 and 10
    Given the setting passband=on
    And 4000 symbols of random data, encoded and mapped
    When the device decodes the signal
    Then it makes no bit error
