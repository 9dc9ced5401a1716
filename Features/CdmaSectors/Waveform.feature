@cdma-sectors
Feature: A sector's spread signal, and the rake that receives it

  G is a sector's power over the noise in 1.2288 MHz. A frame is bad if its payload differs.

  Basis: bench convention, after IS-95

  Background:
    Given a sector gives 20 % of its power to the pilot, and shares 80 % among Walsh codes 1 to 16

  @CDS-01
  Scenario: The pilot is the PN code
    Source: MX 9603371, Figs 7 to 9
    Given a sector gives 100 % of its power to the pilot, and shares 0 % among Walsh codes 1 to 1
    And 1 frame of zero data at 9600 bit/s from a sector with PN offset 0
    When the device transmits them
    Then its first chips have the signs A93A3799 on I and 9EBAD38A on -Q

  @CDS-01
  Scenario: An empty frame shows its CRC, the interleaver and the long code
    Source: MX 9603371, Figs 7 to 9
    Given 1 frame of zero data at 9600 bit/s from a sector with PN offset 0
    When the device transmits them
    Then the first symbols on Walsh code 9 are 9DC4489D

  @CDS-01
  Scenario Outline: The signal is right at every rate and offset
    Source: MX 9603371, Figs 7 to 9
    Given 2 frames of random data at <rate> bit/s from a sector with PN offset <offset>
    When the device transmits them
    Then the output differs from the reference's by at most -40 dB

    Examples:
      | rate | offset |
      | 9600 | 0      |
      | 9600 | 511    |
      | 4800 | 12     |
      | 2400 | 511    |
      | 1200 | 0      |

  @CDS-02
  Scenario: The power is in the right codes and the right band
    Source: MX 9603371, Fig. 9
    Given 2 frames of random data at 9600 bit/s from a sector with PN offset 0
    When the device transmits them
    Then in the code domain the pilot has -7.0 ± 0.3 dB, each traffic code -13.0 ± 0.3 dB and each idle code at most -30 dB
    And the power outside -740 kHz to 740 kHz is at most -40 dB of the total
    And the report shows the spectrum as "A loaded sector"

  @CDS-03
  Scenario Outline: The rake finds a delayed, detuned path at every rate
    Source: MX 9603371, Fig. 10
    Given 10 frames of random data at <rate> bit/s from a sector with PN offset 12
    And a mobile hears one beam, 37 samples late and 100 Hz high
    And noise brings the level G to -3 dB
    When the device's rake receives Walsh code 9 of sector 1
    Then the fingers are at 37 samples
    And exactly 0 frames are bad
    And the CRC flag is wrong in exactly 0 frames

    Examples:
      | rate |
      | 9600 |
      | 4800 |
      | 2400 |
      | 1200 |

  @CDS-04
  Scenario: Despreading gains what theory says
    Ideally the SNR is 3.2 times G, here -0.95 dB.
    Source: MX 9603371, Fig. 10
    Given the test is run 2 times
    And 10 frames of random data at 9600 bit/s from a sector with PN offset 0
    And a mobile hears one beam, 0 samples late and 0 Hz high
    And noise brings the level G to -6 dB
    When the device's rake receives Walsh code 9 of sector 1
    Then the soft symbols have an SNR of at least -1.8 dB

  @CDS-04
  Scenario: The decoder uses the soft symbols
    Source: MX 9603371, Fig. 10
    Given the test is run 2 times
    And 17 frames of random data at 9600 bit/s from a sector with PN offset 0
    And a mobile hears one beam, 0 samples late and 0 Hz high
    And noise brings the level G to -5 dB
    When the device's rake receives Walsh code 9 of sector 1
    Then at most 5 frames are bad

  @CDS-07
  Scenario Outline: Where two beams overlap, the rake combines them at any phase
    Source: MX 9603371, claim 8
    Given the test is run 3 times
    And 10 frames of random data at 9600 bit/s from a sector with PN offset 0
    And a mobile hears two equal beams, the second 5 samples later and turned by <angle> degrees
    And noise brings the level G to -6 dB
    When the device's rake receives Walsh code 9 of sector 1
    Then the fingers are at 0 and 5 samples
    And the soft symbols have an SNR of at least <SNR> dB
    And at most 2 frames are bad in each run

    Examples:
      | angle | SNR  |
      | 0     | -0.9 |
      | 90    | 0.5  |
      | 180   | 1.1  |
      | 270   | 0.5  |

  @CDS-07
  Scenario: Undelayed beams in antiphase cancel, and the rake says so
    One bad frame in 4096 has a good CRC by chance.
    Source: MX 9603371, claim 8
    Given 10 frames of random data at 9600 bit/s from a sector with PN offset 0
    And a mobile hears two equal beams, the second 0 samples later and turned by 180 degrees
    And noise brings the level G to -6 dB
    When the device's rake receives Walsh code 9 of sector 1
    Then the CRC flag is wrong in at most 1 frames
    And for comparison, the report shows the bad frames as "bad frames of 10 with no delay"

  @CDS-08
  Scenario: The rake takes its own sector's offset and no other
    Source: MX 9603371, claim 5
    Given 4 frames of random data at 9600 bit/s from sectors with PN offsets 0 and 12
    And a mobile hears sector 1, and sector 2 at -30 dB
    And noise brings the level G to 0 dB
    When the device's rake receives Walsh code 9 of sector 1
    Then exactly 0 frames are bad
    And the CRC flag is wrong in exactly 0 frames
    When the device's rake receives Walsh code 9 of sector 2
    Then the CRC flag is wrong in at most 1 frames

  @CDS-12
  Scenario: The rake receives one of 63 channels while the other polarization leaks the same codes
    Source: MX 9603371, Fig. 4, claim 30
    Given a sector gives 20 % of its power to the pilot, and shares 80 % among Walsh codes 1 to 63
    And 8 frames of random data at 9600 bit/s from sectors with PN offsets 0 and 0
    And a mobile hears sector 1, and sector 2 at -20 dB
    And noise brings the level G to 6 dB
    When the device's rake receives Walsh code 9 of sector 1
    Then exactly 0 frames are bad
