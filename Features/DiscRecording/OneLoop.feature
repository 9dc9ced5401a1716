@disc-recording
Feature: One loop reads addresses and data, and times the recording

  Playback shifts each data field by up to half a cell, blurs the reversals and adds noise. P is the number of reversals
  in the data preamble, by default 24. The device is never told the speed.
  Basis: bench convention

  @DSC-07
  Scenario Outline: The period holds through both fields and both gaps
    Source: JP S59-113515 A, Fig. 6 and the effect of the invention
    Given the setting pair=<pair>
    And a track of 20 written sectors
    And it is played back <offset> % <way>, with a jitter of 0.05 cell rms
    When the device recovers the clock
    Then after the first sector, the error of its period is at most 0.3 % rms
    And after the first sector, the error of its period is at most 2 % peak
    And the cells that it recovers hold every address
    And the report shows the period over the first 3000 reversals as "The loop on pair <pair>"

    Examples:
      | pair | offset | way  |
      | A    | 1      | fast |
      | A    | 3      | slow |
      | B    | 1      | fast |
      | B    | 1.5    | slow |

  @DSC-08
  Scenario Outline: From cold, one address is enough to read the data behind it
    Source: JP S59-113515 A, the purpose of the invention
    Given the settings pair=<pair>, P=8
    And the test is run 100 times
    And a track of 1 written sector
    And it is played back <offset> % fast and slow in turn, with a jitter of 0.05 cell rms
    When the device reads the track
    Then at least 97 sectors in all have the right address and payload, and none is invented
    And for comparison, the report shows how many a loop reads that restarts after each gap

    Examples:
      | pair | offset |
      | A    | 5      |
      | B    | 1.5    |

  @DSC-09
  Scenario: A preamble of 8 reversals does what two clocks cannot with 24
    Source: JP S59-113515 A, the prior art and the effect of the invention
    Given the settings pair=A, P=8
    And the test is run 2 times
    And a track of 50 written sectors
    And it is played back 1 % fast and slow in turn, with a jitter of 0.05 cell rms
    When the device reads the track
    Then at least 97 sectors in all have the right address and payload, and none is invented
    And for comparison, the report shows how many the prior art reads with two clocks and P=24

  @DSC-10
  Scenario Outline: A data field is recorded behind its address, at the disc's own speed
    Source: JP S59-113515 A, the claim
    Given the setting pair=<pair>
    And the test is run 2 times
    And a track of 4 blank sectors
    And it is played back 1 % fast and slow in turn, with a jitter of 0.05 cell rms
    When the device appends a random payload to address 2
    Then the data field starts 0 ± 0.5 cells from its place on the disc
    And its length on the disc is off by 0 ± 0.3 %
    And the reference reads that payload back, and finds the other sectors as they were

    Examples:
      | pair |
      | A    |
      | B    |

  @DSC-10
  Scenario Outline: Nothing is recorded for an address that is not there
    Source: JP S59-113515 A, the claim
    Given the setting pair=<pair>
    And a track of 4 blank sectors
    And it is played back 1 % fast, with a jitter of 0.05 cell rms
    When the device appends a random payload to address 7
    Then the output holds exactly 0 samples

    Examples:
      | pair |
      | A    |
      | B    |

  @DSC-11
  Scenario Outline: Jitter costs few sectors
    Source: JP S59-113515 A, Fig. 6
    Given the setting pair=<pair>
    And the test is run 2 times
    And a track of 50 written sectors
    And it is played back 1 % fast and slow in turn, with a jitter of <jitter> cell rms
    When the device reads the track
    Then at least <good> sectors in all have the right address and payload, and none is invented

    Examples:
      | pair | jitter | good |
      | A    | 0.10   | 95   |
      | B    | 0.10   | 95   |
      | A    | 0.12   | 75   |
      | B    | 0.12   | 75   |

  @DSC-12
  Scenario Outline: The loop follows a wobble of the speed
    Source: JP S59-113515 A, Fig. 6
    Given the setting pair=<pair>
    And a track of 100 written sectors
    And it is played back at a speed that wobbles by ±1 % every 4000 cells, with a jitter of 0.05 cell rms
    When the device reads the track
    Then at least 97 sectors in all have the right address and payload, and none is invented

    Examples:
      | pair |
      | A    |
      | B    |

  @DSC-13
  Scenario Outline: An address with a wrong CRC is passed over
    Source: JP S59-113515 A, the address search
    Given the setting pair=<pair>
    And a track of 4 written sectors
    And two adjacent reversals are missing from the CRC of address 1
    And it is played back with no impairment
    When the device reads the track
    Then it reports the sectors 0, 2 and 3, and no other

    Examples:
      | pair |
      | A    |
      | B    |
