@cdma-sectors
Feature: The matrix spreads each sector over several beams, with no null between them

  The reference's rake stands for the mobile, or for the base's receiver. An attenuator that is off is at 30 dB.

  Basis: bench convention

  Background:
    Given a sector gives 20 % of its power to the pilot, and shares 80 % among Walsh codes 1 to 16
    And a matrix of 6 beams, with all attenuators off

  @CDS-05
  Scenario Outline: Every port is right, steady and during a change
    Source: MX 9603371, Figs 2, 3 and 6
    Given a matrix of <beams> beams, with all attenuators off
    When the device's matrix runs <time> ms of noise through <direction>, with random phases and attenuators that move by up to <change> dB
    Then every port differs from the reference's by at most -40 dB

    Examples:
      | beams | direction | change | time |
      | 6     | tx        | 0      | 1    |
      | 6     | rx        | 0      | 1    |
      | 9     | tx        | 0      | 1    |
      | 9     | rx        | 0      | 1    |
      | 6     | tx        | 3      | 18   |
      | 9     | rx        | 3      | 18   |

  @CDS-06
  Scenario: Delayed beams add in power at any phase
    In theory the power is 2 - 0.354 cos(angle) times that of one beam.
    Source: MX 9603371, claim 1
    Given sector 1 is on beams 1 and 2
    And 1 frame of random data at 9600 bit/s from a sector with PN offset 0
    When the device's matrix forms the beams
    And a mobile hears beam 1 and, turned by 0 degrees, beam 2
    Then it gets 2.2 ± 0.3 dB over the power of one beam
    When a mobile hears beam 1 and, turned by 90 degrees, beam 2
    Then it gets 3.0 ± 0.3 dB over the power of one beam
    When a mobile hears beam 1 and, turned by 180 degrees, beam 2
    Then it gets 3.7 ± 0.3 dB over the power of one beam
    When a mobile hears beam 1 and, turned by 270 degrees, beam 2
    Then it gets 3.0 ± 0.3 dB over the power of one beam
    When no beam is delayed
    And the device's matrix forms the beams
    And a mobile hears beam 1 and, turned by 180 degrees, beam 2
    Then it gets at most -40 dB over the power of one beam

  @CDS-06
  Scenario: A ring of nine beams has no null where it closes
    Source: MX 9603371, claim 1
    Given a matrix of 9 beams, with all attenuators off
    And sector 1 is on beams 9 and 1
    And 1 frame of random data at 9600 bit/s from a sector with PN offset 0
    When the device's matrix forms the beams
    And a mobile hears beam 9 and, turned by 180 degrees, beam 1
    Then it gets at least 1.5 dB over the power of one beam

  @CDS-08
  Scenario Outline: A beam serves the sector that it is given to, and no other
    Source: MX 9603371, claim 5
    Given sector 1 is on beams <first>
    And sector 2 is on beams <second>
    And sector 3 is on beams 5 and 6
    And <frames> frames of random data at 9600 bit/s from sectors with PN offsets 0, 12 and 24
    When the device's matrix forms the beams
    And a mobile hears beam 2
    And noise brings the level G to 0 dB
    And the reference's rake receives Walsh code 9 of sector <owner>
    Then exactly 0 frames are bad
    When the reference's rake receives Walsh code 9 of sector <other>
    Then exactly <frames> frames are bad

    Examples:
      | first   | second | owner | other | frames |
      | 1, 2    | 3, 4   | 1     | 2     | 1      |
      | 2, 3, 4 | 1      | 1     | 2     | 8      |
      | 3, 4    | 1, 2   | 2     | 1     | 8      |

  @CDS-09
  Scenario Outline: A beam changes its sector in steps of 1 dB
    The short row shows the first steps, the long one all 30.
    Source: MX 9603371, Fig. 3
    Basis: the document for the 30 steps; bench convention for the 5 ms
    Given sector 1 is on beams 2, 3 and 4
    And sector 2 is on beam 1
    And beam 2 is being handed over to sector 2
    When the device's matrix passes <time> ms of a steady 1 from sector 1 and a steady j from sector 2
    Then on beam 2 sector 1 falls and sector 2 rises in 30 steps of 1 dB, one every 5 ms, within 0.1 dB

    Examples:
      | time |
      | 15   |
      | 160  |

  @CDS-09
  Scenario: A user in the neighbouring beam loses no frame meanwhile
    Source: MX 9603371, Fig. 3
    Given sector 1 is on beams 2, 3 and 4
    And sector 2 is on beam 1
    And sector 3 is on beams 5 and 6
    And beam 2 is being handed over to sector 2
    And 8 frames of random data at 9600 bit/s from sectors with PN offsets 0, 12 and 24
    When the device's matrix forms the beams
    And a mobile hears beam 3 and, turned by 0 degrees, beam 2
    And noise brings the level G to 0 dB
    And the reference's rake receives Walsh code 9 of sector 1
    Then exactly 0 frames are bad
    When a mobile hears beam 3 and, turned by 180 degrees, beam 2
    And noise brings the level G to 0 dB
    And the reference's rake receives Walsh code 9 of sector 1
    Then exactly 0 frames are bad

  @CDS-10
  Scenario Outline: On the way up, a signal in two beams is received at any phase
    Undelayed and in antiphase, every frame would be lost.
    Source: MX 9603371, Fig. 6, claims 28 and 29
    Given the test is run 4 times
    And sector 1 is on beams 2 and 3
    And 2 frames of random data at 9600 bit/s from a sector with PN offset 0
    When that signal reaches beam 2 and, turned by <angle> degrees, beam 3 of the device's matrix, with noise for G = -3 dB on every beam
    And the reference's rake receives Walsh code 9 of sector 1
    Then at most 1 frames are bad

    Examples:
      | angle |
      | 0     |
      | 180   |

  @CDS-12
  Scenario: A matrix for each polarization doubles the channels
    On one polarization, every frame would be lost.
    Source: MX 9603371, Fig. 4, claim 30
    Given a sector gives 20 % of its power to the pilot, and shares 80 % among Walsh codes 1 to 63
    And sector 1 is on beam 1
    And the test is run 2 times
    And 1 frame of random data at 9600 bit/s from sectors with PN offsets 0 and 0
    When one matrix of the device puts sector 1 on H and another sector 2 on V, and a mobile hears H with V at -20 dB
    And noise brings the level G to 6 dB
    And the reference's rake receives Walsh code 9 of sector 1
    Then exactly 0 frames are bad
