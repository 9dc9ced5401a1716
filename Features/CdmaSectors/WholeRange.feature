@cdma-sectors @edition-2
Feature: The transmitter, the rake, the matrix and the controller over their whole range

  G is a sector's power over the noise in 1.2288 MHz. A frame is bad if its payload differs.

  Source: MX 9603371, Figs 1B to 16
  Basis: bench convention

  @CDS-01
  Scenario Outline: Channels of any code, mask, rate and power are right in every sample
    Given the test is run <calls> times
    And <frames> frames from a sector with PN offset <offset> and <pilot> % pilot, with runs of zeros and ones on these channels:
      | Walsh code | long-code mask | bit/s | power |
      | 63         | 3FFFFFFFFFF    | 9600  | 0.2   |
      | 1          | 2A5C3961E87    | 1200  | 0.4   |
      | 32         | 1              | 4800  | 0.1   |
      | 7          | 0              | 2400  | 0.2   |
      | 44         | 15A3C69E178    | 9600  | 0.02  |
      | 21         | 20000000000    | 4800  | 0     |
    When the device transmits them
    Then the waveform differs from the reference's by at most 1 % rms and 5 % peak

    Examples:
      | frames | offset | pilot | calls |
      | 1      | 257    | 0     | 2     |
      | 3      | 1      | 35    | 1     |
      | 1      | 64     | 100   | 1     |

  @CDS-01
  Scenario: All 63 channels stay right through five periods of the PN code
    Given a sector gives 20 % of its power to the pilot, and shares 80 % among Walsh codes 1 to 63
    And 7 frames of random data at 9600 bit/s from a sector with PN offset 170
    When the device transmits them
    Then the waveform differs from the reference's by at most 1 % rms and 5 % peak

  @CDS-03
  Scenario Outline: The rake receives any channel at the ends of the ranges of delay, frequency and level
    Given <frames> frames from a sector with PN offset <offset> and 20 % pilot, with runs of zeros and ones on these channels:
      | Walsh code | long-code mask | bit/s  | power |
      | <walsh>    | <mask>         | <rate> | 0.1   |
      | 17         | 31800000011    | 9600   | 0.7   |
    And a mobile hears one beam, <delay> samples late and <frequency> Hz high
    And noise brings the level G to 3 dB
    And the channel changes the level by <level> dB
    When the device's rake receives Walsh code <walsh> of sector 1
    Then the fingers are at <delay> samples
    And exactly 0 frames are bad
    And the CRC flag is wrong in exactly 0 frames
    And the soft symbols have an SNR of at least <SNR> dB

    Examples:
      | walsh | mask        | rate | offset | delay | frequency | level | frames | SNR  |
      | 63    | 3FFFFFFFFFF | 9600 | 511    | 127   | -100      | -30   | 3      | 8.5  |
      | 1     | 2A5C3961E87 | 4800 | 257    | 0     | -100      | 20    | 2      | 5.3  |
      | 32    | 1           | 2400 | 0      | 126   | 100       | 20    | 3      | 2.5  |
      | 44    | 15A3C69E178 | 1200 | 170    | 64    | 100       | -30   | 2      | -0.7 |

  @CDS-07
  Scenario Outline: The rake puts a finger on each of up to three paths, anywhere in its window, and combines them all
    Given 9 frames of random data at 9600 bit/s from a sector with PN offset 300
    And a mobile hears equal beams, <delays> samples late, each turned <angle> degrees further, and <frequency> Hz high
    And noise brings the level G to -6 dB
    When the device's rake receives Walsh code 9 of sector 1
    Then the fingers are at <delays> samples
    And the soft symbols have an SNR of at least <SNR> dB
    And at most 1 frames are bad

    Examples:
      | delays        | angle | frequency | SNR  |
      | 3, 70 and 127 | 120   | -100      | 0.6  |
      | 50, 55 and 60 | 90    | 100       | -0.3 |
      | 0 and 101     | 250   | 0         | 0    |

  @CDS-04
  Scenario Outline: At the lower rates the decoder adds up the repeated symbols
    The energy of a bit is the same at every rate.
    Given the test is run 2 times
    And 10 frames of random data at <rate> bit/s from a sector with PN offset 0
    And a mobile hears one beam, 0 samples late and 0 Hz high
    And noise brings the level G to -4.5 dB
    When the device's rake receives Walsh code 9 of sector 1
    Then at most 2 frames are bad

    Examples:
      | rate |
      | 4800 |
      | 2400 |
      | 1200 |

  @CDS-03
  Scenario Outline: The CRC tells the good frames of a call from the bad ones
    About half of the frames are lost. One bad frame in 256 passes the shorter CRC by chance.
    Given 10 frames of random data at <rate> bit/s from a sector with PN offset 0
    And a mobile hears one beam, 0 samples late and 0 Hz high
    And noise brings the level G to <G> dB
    When the device's rake receives Walsh code 9 of sector 1
    Then the CRC flag is wrong in at most <wrong> frames

    Examples:
      | rate | G    | wrong |
      | 9600 | -7.5 | 1     |
      | 4800 | -8.5 | 2     |

  @CDS-05
  Scenario Outline: With any delays and phases, every sample is right during a change
    Given a matrix of <beams> beams, with all attenuators off
    And the beams are delayed by <delays> samples
    When the device's matrix runs <time> ms of noise through <direction>, with random phases and attenuators that move by up to 30 dB
    Then every port differs from the reference's by at most -40 dB
    And the waveform differs from the reference's by at most 1 % rms and 10 % peak

    Examples:
      | beams | direction | delays                             | time |
      | 9     | tx        | 3, 0, 1000, 17, 256, 1, 64, 5, 129 | 16   |
      | 6     | rx        | 1000, 7, 0, 300, 2, 33             | 26   |

  @CDS-05
  Scenario Outline: An attenuator that is off passes -30 dB, and each call starts with empty delays
    Given the test is run 2 times
    And a matrix of <beams> beams, with all attenuators off
    And sector 3 is on beam <beams>
    When the device's matrix, as it is set, runs 0.2 ms of noise through <direction>
    Then every port differs from the reference's by at most -40 dB

    Examples:
      | beams | direction |
      | 6     | tx        |
      | 9     | rx        |

  @CDS-11
  Scenario Outline: The equalisers take out unequal cables, at any frequency and level of the tone
    Given the test is run <calls> times
    And <count> samples of a test tone at <frequency> cycles a sample on six beams, through cables of random phase that lose up to 10 dB
    And the channel adds noise at 30 dB SNR
    And the channel changes the level by <level> dB
    When the device runs cdma-sectors/calibrate
    Then every beam is then within 1 degrees of beam 1's cable

    Examples:
      | count | frequency | level | calls |
      | 512   | -0.2      | 20    | 8     |
      | 512   | 0         | 0     | 8     |
      | 11000 | 0.123     | -30   | 1     |

  @CDS-13
  Scenario Outline: The panel feeds all three beams at once, in every sample
    Given the test is run <calls> times
    And <count> random IQ samples within ±1 on each rail
    When the device runs cdma-sectors/panel
    Then the waveform differs from the reference's by at most 1 % rms and 3 % peak

    Examples:
      | count | calls |
      | 30    | 2     |
      | 66000 | 1     |

  @CDS-14
  Scenario Outline: Any demand is cut into the lightest sectors, and the pool is dealt by load
    Given the test is run <calls> times
    And <beams> beams, each with a random multiple of <step> erlangs up to <most>
    When the device runs cdma-sectors/control with sectors=<sectors>, pool=<pool>
    Then the output matches the reference's within 0.001

    Examples:
      | beams | step | most | sectors | pool  | calls |
      | 1     | 1    | 50   | 1       | 100   | 2     |
      | 6     | 1    | 3    | 3       | 1     | 20    |
      | 6     | 0.25 | 60   | 1       | 40    | 3     |
      | 6     | 0.25 | 60   | 2       | 0     | 10    |
      | 9     | 0.25 | 40   | 3       | 150   | 20    |
      | 9     | 10   | 40   | 4       | 61    | 20    |
      | 12    | 1    | 300  | 5       | 300   | 10    |
      | 24    | 0.5  | 20   | 6       | 200   | 3     |
      | 24    | 1    | 30   | 24      | 10000 | 1     |

  @CDS-03
  Scenario Outline: The rake receives paths that lie between two samples
    Given 6 frames from a sector with PN offset 77 and 20 % pilot, with runs of zeros and ones on these channels:
      | Walsh code | long-code mask | bit/s | power |
      | 21         | 15A3C69E178    | 9600  | 0.1   |
      | 17         | 31800000011    | 9600  | 0.7   |
    And a mobile hears equal beams, <delays> samples late, each turned 90 degrees further, and 50 Hz high
    And the signal arrives after a delay of <fraction> samples
    And noise brings the level G to 0 dB
    When the device's rake receives Walsh code 21 of sector 1
    Then exactly 0 frames are bad
    And the soft symbols have an SNR of at least <SNR> dB

    Examples:
      | delays    | fraction | SNR |
      | 37        | 0.5      | 6.2 |
      | 10 and 63 | 0.3      | 6.2 |

  @CDS-01 @CDS-03
  Scenario: Transmitter and rake keep their codes in step through 18 frames
    Given 18 frames from a sector with PN offset 509 and 20 % pilot, with runs of zeros and ones on these channels:
      | Walsh code | long-code mask | bit/s | power |
      | 37         | 2A5C3961E87    | 4800  | 0.3   |
    When the device transmits them
    Then the waveform differs from the reference's by at most 1 % rms and 5 % peak
    Given a mobile hears one beam, 11 samples late and -100 Hz high
    When the device's rake receives Walsh code 37 of sector 1
    Then exactly 0 frames are bad
    And the CRC flag is wrong in exactly 0 frames

  @CDS-03
  Scenario Outline: Silence gives no frame with a right CRC
    Given a sector gives 20 % of its power to the pilot, and shares 80 % among Walsh codes 1 to 16
    And 1 frame of random data at <rate> bit/s from a sector with PN offset 0
    And a mobile hears one beam, 0 samples late and 0 Hz high
    And the signal is lost, so that only silence arrives
    When the device's rake receives Walsh code 9 of sector 1
    Then the CRC flag is wrong in exactly 0 frames

    Examples:
      | rate |
      | 9600 |
      | 4800 |

  @CDS-05
  Scenario: A beam whose delay outlasts the call stays silent
    Given a matrix of 6 beams, with all attenuators off
    And the beams are delayed by 0, 1000, 5, 490, 999, 0 samples
    And sector 1 is on beam 2
    When the device's matrix, as it is set, runs 0.1 ms of noise through tx
    Then the waveform differs from the reference's by at most 1 % rms and 10 % peak

  @CDS-14
  Scenario: With no demand at all, ties settle the cut and the pool
    Given the message [0, 0, 0, 0, 0, 0, 0]
    When the device runs cdma-sectors/control with sectors=3, pool=100
    Then the output matches the reference's within 0.001
