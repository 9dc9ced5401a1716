@disc-recording @edition-2
Feature: The drive reads and appends any sector, at the ends of its range of speeds

  P is the number of reversals in the data preamble. Bits of an address or a payload are counted from 0, and on through the CRC.
  Source: JP S59-113515 A, the claim, Fig. 6 and the address search
  Basis: bench convention

  @DSC-07
  Scenario Outline: From a flawless disc the loop returns every cell, in the gaps too
    Given the test is run 2 times
    And the setting pair=<pair>
    And a track of 3 written sectors
    And it is played back with no impairment
    And the channel scales the signal by <gain>
    When the device recovers the clock
    Then it recovers every cell from the first reversal to the last, and one period for each reversal

    Examples:
      | pair | gain |
      | A    | 10   |
      | B    | -0.1 |

  @DSC-07
  Scenario Outline: The loop holds a long track at either end of its range
    Given the setting pair=<pair>
    And a track of <sectors> written sectors
    And it is played back <offset> % <way>, with a jitter of 0.03 cell rms
    When the device recovers the clock
    Then after the first sector, the error of its period is at most 0.3 % rms
    And after the first sector, the error of its period is at most 2 % peak
    And the cells that it recovers hold every address and every payload

    Examples:
      | pair | offset | way  | sectors |
      | A    | 5      | fast | 70      |
      | A    | 5      | slow | 20      |
      | B    | 1.5    | fast | 6       |

  @DSC-09
  Scenario Outline: Any address is read, with a blank, constant or random payload
    In 3PM the payload 7DF7DF has the very intervals of an address preamble.
    Given the test is run 2 times
    And the settings pair=<pair>, P=<P>
    And a track of these sectors:
      | address | payload |
      | 65535   | FF      |
      | 0       | 00      |
      | 258     | blank   |
      | 514     | random  |
      | 32768   | 7DF7DF  |
      | 65291   | FFFF0B  |
      | 255     | blank   |
      | 256     | blank   |
      | 21930   | random  |
      | 514     | random  |
    And it is played back <offset> % fast and slow in turn, with a jitter of 0.03 cell rms
    And the channel changes the level by <level> dB
    When the device reads the track
    Then it reports every sector in the order of the track, with null for a blank or damaged payload

    Examples:
      | pair | P   | offset | level |
      | A    | 8   | 5      | -6    |
      | A    | 300 | 1      | 6     |
      | B    | 8   | 1.5    | 6     |
      | B    | 300 | 1      | -6    |

  @DSC-13
  Scenario Outline: A payload with a wrong bit is reported as null, and costs no other sector
    Given the setting pair=<pair>
    And a track of 8 written sectors
    And bit 0 of the payload of address 0 is wrong
    And bit 511 of the payload of address 2 is wrong
    And bit 512 of the payload of address 4 is wrong
    And bit 527 of the payload of address 5 is wrong
    And it is played back with no impairment
    When the device reads the track
    Then it reports every sector in the order of the track, with null for a blank or damaged payload

    Examples:
      | pair |
      | A    |
      | B    |

  @DSC-13
  Scenario Outline: An address with a wrong bit anywhere is passed over
    Given the setting pair=<pair>
    And a track of 8 written sectors
    And bit 0 of address 0 is wrong
    And bit 15 of address 2 is wrong
    And bit 16 of address 4 is wrong
    And bit 31 of address 5 is wrong
    And it is played back with no impairment
    When the device reads the track
    Then it reports the sectors 1, 3, 6 and 7, and no other

    Examples:
      | pair |
      | A    |
      | B    |

  @DSC-13
  Scenario Outline: A signal that ends within an address gives the sectors before it
    Given the setting pair=<pair>
    And a track of 3 written sectors
    And it is played back with no impairment
    And the signal is cut off after <samples> samples
    When the device reads the track
    Then it reports the sectors 0 and 1, and no other

    Examples:
      | pair | samples |
      | A    | 18200   |
      | B    | 31700   |

  @DSC-13
  Scenario Outline: A signal that ends within a payload gives its address alone
    Given the setting pair=<pair>
    And a track of 3 written sectors
    And it is played back with no impairment
    And the signal is cut off after <samples> samples
    When the device reads the track
    Then the answer's "[2].address" is 2
    And the answer's "[2].payload" is null

    Examples:
      | pair | samples |
      | A    | 21600   |
      | B    | 38400   |

  @DSC-13
  Scenario Outline: Noise alone gives no sector
    Given 20000 random real samples within ±1
    When the device runs disc-recording/read with pair=<pair>
    Then it reports no sector

    Examples:
      | pair |
      | A    |
      | B    |

  @DSC-11
  Scenario: Pair B comes within about 1 dB of the reference's tolerance of jitter
    Given the setting pair=B
    And the test is run 4 times
    And a track of 50 written sectors
    And it is played back 1 % fast and slow in turn, with a jitter of 0.12 cell rms
    When the device reads the track
    Then at least 170 sectors in all have the right address and payload, and none is invented

  @DSC-11
  Scenario: Noise that makes a slow edge cross zero several times costs few sectors
    Given the setting pair=B
    And a track of 50 written sectors
    And it is played back 1 % slow, with a jitter of 0.03 cell rms
    And the channel adds noise of 0.08 rms
    When the device reads the track
    Then at least 45 sectors in all have the right address and payload, and none is invented

  @DSC-10
  Scenario Outline: A payload is appended behind the very address that is asked for, first or last on the track
    Given the test is run 2 times
    And the settings pair=<pair>, P=<P>
    And a track of these sectors:
      | address | payload |
      | 65535   | blank   |
      | 258     | random  |
      | 32770   | random  |
      | 2       | blank   |
      | 514     | random  |
      | 0       | blank   |
    And it is played back <offset> % fast and slow in turn, with a jitter of 0.03 cell rms
    When the device appends <payload> to address <address>
    Then the data field starts 0 ± 0.5 cells from its place on the disc
    And its length on the disc is off by 0 ± 0.3 %
    And every reversal lies within 0.15 cell of its place on one steady clock
    And the reference reads that payload back, and finds the other sectors as they were

    Examples:
      | pair | P   | offset | address | payload                |
      | A    | 24  | 5      | 65535   | a random payload       |
      | A    | 8   | 3      | 2       | a payload of all ones  |
      | A    | 300 | 1      | 0       | a payload of all zeros |
      | B    | 300 | 1.5    | 65535   | a payload of all ones  |
      | B    | 8   | 1.5    | 2       | a random payload       |
      | B    | 24  | 1      | 0       | a payload of all zeros |

  @DSC-10
  Scenario: The times stay right at the end of a long track
    Given a track of 70 blank sectors
    And it is played back 1 % slow, with a jitter of 0.03 cell rms
    When the device appends a random payload to address 69
    Then the data field starts 0 ± 0.5 cells from its place on the disc
    And its length on the disc is off by 0 ± 0.3 %
    And every reversal lies within 0.15 cell of its place on one steady clock

  @DSC-10
  Scenario Outline: Nothing is recorded behind an address whose CRC is wrong
    Given the setting pair=<pair>
    And a track of 4 blank sectors
    And bit 20 of address 2 is wrong
    And it is played back with no impairment
    When the device appends a random payload to address 2
    Then the output holds exactly 0 samples

    Examples:
      | pair |
      | A    |
      | B    |

  @DSC-09
  Scenario Outline: A data field is found when it lies early or late in its gap
    Given the setting pair=<pair>
    And a track of 3 written sectors
    And each data field was recorded <displacement>
    And it is played back with no impairment
    When the device reads the track
    Then it reports the sectors 0, 1 and 2, and no other

    Examples:
      | pair | displacement  |
      | A    | 6 cells early |
      | A    | 14 cells late |
      | B    | 6 cells early |
      | B    | 14 cells late |

  @DSC-08
  Scenario Outline: A playback that starts within a data field is read from the next address on, at any level and polarity
    Given the setting pair=<pair>
    And a track of 4 written sectors
    And it is played back 1 % slow, with a jitter of 0.03 cell rms
    And the first <samples> samples of the playback are missed
    And the channel scales the signal by <gain>
    When the device reads the track
    Then it reports the sectors 1, 2 and 3, and no other

    Examples:
      | pair | samples | gain |
      | A    | 5003    | -0.1 |
      | A    | 5003    | 10   |
      | B    | 9005    | 0.1  |
      | B    | 9005    | -10  |

  @DSC-09
  Scenario: A track of more than 256 sectors is read in one call
    Given a track of 260 written sectors
    And it is played back 1 % fast, with a jitter of 0.03 cell rms
    When the device reads the track
    Then it reports every sector in the order of the track, with null for a blank or damaged payload

  @DSC-10
  Scenario Outline: On a disc with no jitter, the field starts within a quarter of a cell of its place
    Given the setting pair=<pair>
    And the test is run 2 times
    And a track of 5 blank sectors
    And it is played back <offset> % fast and slow in turn, with a jitter of 0 cell rms
    And the channel scales the signal by <gain>
    When the device appends a random payload to address 4
    Then the data field starts 0 ± 0.25 cells from its place on the disc
    And its length on the disc is off by 0 ± 0.1 %

    Examples:
      | pair | offset | gain |
      | A    | 3      | -0.1 |
      | B    | 1.5    | 10   |

  @DSC-13
  Scenario: Sectors are read again after the pick-up has given nothing for hundreds of them
    Given a track of 262 written sectors
    And it is played back with no impairment
    And samples 16272 to 2115360 are lost in silence
    When the device reads the track
    Then it reports the sectors 0, 1, 260 and 261, and no other

  @DSC-13
  Scenario: A signal that ends just behind an address gives that address alone
    Given a track of 3 written sectors
    And it is played back with no impairment
    And the signal is cut off after 18600 samples
    When the device reads the track
    Then the answer's "[2].address" is 2
    And the answer's "[2].payload" is null

  @DSC-13
  Scenario: Silence gives no cell and no sector, and nothing is recorded on it
    Given a track of 1 blank sector
    And it is played back with no impairment
    And the signal is lost, so that only silence arrives
    When the device recovers the clock
    Then the answer is {"cells": "", "period": []}
    When the device reads the track
    Then it reports no sector
    When the device appends a random payload to address 0
    Then the output holds exactly 0 samples

  @DSC-10
  Scenario Outline: Nothing is recorded on noise alone
    Given 20000 random real samples within ±1
    When the device runs disc-recording/append with pair=<pair>
    Then the output holds exactly 0 samples

    Examples:
      | pair |
      | A    |
      | B    |
