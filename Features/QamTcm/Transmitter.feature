@qam-tcm
Feature: The 128-point constellation and its punctured code

  Of six data bits, a4 to a6 pass a rate 3/4 code and pick one of 16 letters, b1b2b3b4. The bits a1 to a3 stay uncoded
  and pick one of that letter's 8 points, its group. A label is the number a1a2a3b1b2b3b4.

  @QTC-01
  Scenario: The worked example maps to (-5, -5)
    Source: US 5,848,102, the example F5
    Basis: the document
    Given the symbols 85
    When the device maps the labels
    Then the output is the IQ samples (-5, -5) within 0.001

  @QTC-01
  Scenario: Each label maps to its point
    Source: US 5,848,102, Fig. 4
    Basis: reconstructed from the document's text; the numbers of the groups are inferred
    Given each symbol from 0 to 127 once
    When the device maps the labels
    Then the points are those of the golden table "constellation.csv" within 0.001

  @QTC-01
  Scenario: Letters that differ in more bits lie farther apart
    Source: US 5,848,102, Table I, equations 1 and 3
    Basis: the document; bench convention for the tolerances, which allow each point an error of 0.001
    Given each symbol from 0 to 127 once
    When the device maps the labels
    Then the output holds exactly 128 distinct points
    And the points have a mean energy of 82 ± 0.02
    And the points of each letter in the golden table "table1-letters.csv" repeat its place in the table every 8 on each rail
    And the least squared distance within a letter is 64 ± 0.04
    And between letters, the squared distance is at least 3.99 times their Hamming distance

  @QTC-02
  Scenario: The encoder gives the known labels for a fixed word
    Source: US 5,848,102, Fig. 2, claims 7 and 9
    Basis: the document for the puncturing; bench convention for the generators 133 and 171
    Given the data bits of hex B4E19D27C6F0, most significant bit first
    When the device encodes the data
    Then the output equals the golden vector "encode.sym"

  @QTC-02
  Scenario: The encoder agrees with the reference on random data
    Source: US 5,848,102, Fig. 2, claims 7 and 9
    Basis: the document for the puncturing; bench convention for the generators 133 and 171
    Given 4000 symbols of random data
    When the device encodes the data
    Then the output equals the reference's

  @QTC-03
  Scenario: The code has the stated free distance
    Source: US 5,848,102, equations 4 and 5
    Basis: the document, with its 4.05 dB corrected
    Given each symbol from 0 to 127 once
    When the device encodes a single 1 at a4, at a5 and at a6
    And the device maps the labels
    Then each response leaves a1 to a3 at zero, and ends within three symbols
    And the trellis of these responses has a free Hamming distance of exactly 5
    And with these points, its free squared distance is 20 ± 0.04
    And the asymptotic gain over uncoded 64-QAM is 4.08 ± 0.01 dB

  @QTC-13
  Scenario: The passband signal carries the points
    Source: US 5,848,102, Fig. 3, claims 2 and 10
    Basis: bench convention
    Given the constellation of the golden table "constellation.csv"
    And 4000 random symbols from 0 to 127
    When the device maps the labels with passband=on
    Then the reference demodulator finds the points with an rms EVM of at most 1 %
