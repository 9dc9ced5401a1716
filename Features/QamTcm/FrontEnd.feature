@qam-tcm
Feature: Branch metrics and sectors

  Each metric looks at one axis only. They come in the order (0,0), (0,1), (1,1), (1,0), (0,X), (1,X), (X,0), (X,1).
  The sector is all else that is kept of a sample: with the decoded letter, it gives the uncoded bits.

  @QTC-04
  Scenario: The metrics of a point near F5
    Source: US 5,848,102, equations 6 to 13
    Basis: the document
    Given the IQ samples (-4.6, -5.7)
    When the device computes the metrics
    Then the output is the real samples 7.29, 0.49, 1.69, 10.89, 0.16, 2.56, 5.76, 0.16 within 0.001

  @QTC-04
  Scenario: The metrics follow their equations everywhere
    Source: US 5,848,102, equations 6 to 13, claim 3
    Basis: the document
    Given 10000 random IQ samples within ±13 on each rail
    When the device computes the metrics
    Then each is the least squared distance to its coordinates in the golden table "metric-coordinates.csv", within 0.001

  @QTC-05
  Scenario Outline: The quantised metrics of that point
    Source: US 5,848,102, claims 5 and 6
    Basis: the document for the widths; bench convention for the scale
    Given the IQ samples (-4.6, -5.7)
    When the device computes the metrics with metricBits=<bits>
    Then the output is the real samples <metrics> within 0

    Examples:
      | bits | metrics                   |
      | 4    | 15, 1, 5, 15, 0, 8, 15, 0 |
      | 3    | 7, 1, 3, 7, 0, 4, 7, 0    |

  @QTC-05
  Scenario Outline: Quantised metrics saturate, also far outside the constellation
    Within 0.001 of a step, a distance may be rounded either way.
    Source: US 5,848,102, claims 5 and 6
    Basis: the document for the widths; bench convention for the scale
    Given 5000 random IQ samples within ±16 on each rail
    When the device computes the metrics with metricBits=<bits>
    Then each is <scale> times that distance by the golden table "metric-coordinates.csv", rounded and limited to <full scale>

    Examples:
      | bits | scale | full scale |
      | 4    | 3     | 15         |
      | 3    | 1.5   | 7          |

  @QTC-06
  Scenario: There are 105 sectors
    Source: US 5,848,102, Fig. 8, claim 1
    Basis: the document for the count; the borders are reconstructed
    Given the probe points of the golden table "sectors.csv"
    When the device finds the sectors
    Then they fall in exactly 105 different sectors, numbered from 1 to 105

  @QTC-06
  Scenario: Each sector gives a group for each letter
    Source: US 5,848,102, Fig. 8, claim 1
    Basis: reconstructed from the document's text
    Given the probe points of the golden table "sectors.csv"
    When the device finds the sectors
    And it decides the group from each sector, for each of the 16 letters
    Then the groups are those of the golden table "sectors.csv"

  @QTC-06
  Scenario: Keeping only the sector loses nothing
    Where two points are within 0.001 of equally near, either may be chosen.
    Source: US 5,848,102, Fig. 8, claim 1
    Basis: theory
    Given 50000 random IQ samples within ±16 on each rail
    When the device finds the sectors
    And it decides the group from each sector, for each of the 16 letters
    Then each group is that of the letter's nearest point in the golden table "constellation.csv"
