@stepped-qam
Feature: The ROM, the selector and the transposer

  Each rail's converter gives the code floor(v + 18). A ROM turns it into the level D1, the flag D2 (0 on an outermost
  level) and two error bits, of which D2 selects one as E. T is the level that the counters see.
  Basis: the document for the signals; the ROM's contents are reconstructed

  @SSQ-03
  Scenario Outline: Each rail follows the ROM and the selector, also in overload
    Square mode holds D2 at 1.
    Source: AU 600217, claims 1 and 2
    Given on each rail in turn, the values from -20 to 46 in steps of 0.5, and ±100
    When the device slices the signal with mode=<mode>
    Then D1 and D2 are those of the golden table "rom.csv", and E is its E1 where D2 is 1 and its E2 elsewhere

    Examples:
      | mode   |
      | ss     |
      | square |

  @SSQ-04
  Scenario: It takes D2 to tell all points apart
    Source: AU 600217, claim 1
    Given the 256 points, once each
    When the device slices the signal
    Then the two rails give exactly 256 different combinations of D1 and D2
    And the two rails give exactly 232 different combinations of D1

  @SSQ-05
  Scenario: The transposer takes four points out of each rail's centre region, and leaves the data alone
    Source: AU 600217, Fig. 7, claims 6 and 7
    Given the 256 points, once each
    And the channel adds a DC offset of 0.25
    When the device slices the signal
    Then T follows the golden table "transposer.csv", and is D1 wherever that has no row
    And T differs from D1 at exactly 4 points on each rail
    And D1 and D2 are those of the golden table "rom.csv", and E is its E1 where D2 is 1 and its E2 elsewhere

  @SSQ-05
  Scenario: The first embodiment transposes nothing
    Source: AU 600217, first embodiment
    Given the 256 points, once each
    And the channel adds a DC offset of 0.25
    When the device slices the signal with equalize=off
    Then T differs from D1 at exactly 0 points on each rail
    And D1 and D2 are those of the golden table "rom.csv", and E is its E1 where D2 is 1 and its E2 elsewhere
