@dect-multimod @edition-2
Feature: Bursts of any format, over the whole range of the transmitter and the receiver

  A format lists a frame's intervals, each as a modulation and a number of symbols. The longest list below holds every
  junction of two modulations. h is the modulation index of GFSK. With "split" each modulator has its own filter, and with
  "single" they share one.
  Basis: bench convention

  @DMM-01
  Scenario Outline: The phase runs on through every kind of junction, at any index and from 0 in each call
    Source: priority ES 97 01 167, claims 1 and 4; description, more than two modulations
    Given the test is run <calls> times
    And the setting h=<h>
    And a frame of the format "<format>" with the sync word and <data>
    When the device maps it
    Then each point is within 1e-3 of the running sum of the phase changes

    Examples:
      | h    | calls | data               | format                                                                                    |
      | 0.25 | 4     | random data        | gfsk 41, gfsk 9, dqpsk 31, dqpsk 1, d8psk 25, d8psk 8, gfsk 1, d8psk 1, dqpsk 20, gfsk 15 |
      | 0.75 | 4     | random data        | gfsk 41, gfsk 9, dqpsk 31, dqpsk 1, d8psk 25, d8psk 8, gfsk 1, d8psk 1, dqpsk 20, gfsk 15 |
      | 0.47 | 4     | random data        | dqpsk 17, gfsk 21, d8psk 60                                                               |
      | 0.53 | 4     | random data        | d8psk 11, gfsk 21, dqpsk 60                                                               |
      | 0.5  | 1     | data that is all 0 | gfsk 333, dqpsk 300, d8psk 300                                                            |
      | 0.5  | 1     | data that is all 1 | gfsk 66001, dqpsk 300, d8psk 300                                                          |
      | 0.5  | 1     | random data        | gfsk 97, dqpsk 66001, d8psk 66001                                                         |

  @DMM-13 @digital
  Scenario Outline: Every sample of a burst is right in level and phase, the ramps and each junction included
    Source: priority ES 97 01 167, claims 1 to 4; description, single filter and more than two modulations
    Given dect-multimod/tx with filter=<filter>, h=<h> is reached by a digital route
    And the test is run <calls> times
    And a frame of the format "<format>" with the sync word and <data>
    When the device transmits it with filter=<filter>, h=<h>
    Then the waveform differs from the reference's by at most 1 % rms and 3 % peak

    Examples:
      | filter | h    | calls | data               | format                                                                                    |
      | split  | 0.25 | 4     | random data        | gfsk 41, gfsk 9, dqpsk 31, dqpsk 1, d8psk 25, d8psk 8, gfsk 1, d8psk 1, dqpsk 20, gfsk 15 |
      | split  | 0.75 | 4     | random data        | gfsk 41, gfsk 9, dqpsk 31, dqpsk 1, d8psk 25, d8psk 8, gfsk 1, d8psk 1, dqpsk 20, gfsk 15 |
      | single | 0.25 | 4     | random data        | gfsk 41, gfsk 9, dqpsk 31, dqpsk 1, d8psk 25, d8psk 8, gfsk 1, d8psk 1, dqpsk 20, gfsk 15 |
      | single | 0.75 | 4     | random data        | gfsk 41, gfsk 9, dqpsk 31, dqpsk 1, d8psk 25, d8psk 8, gfsk 1, d8psk 1, dqpsk 20, gfsk 15 |
      | split  | 0.47 | 4     | random data        | dqpsk 17, gfsk 21, d8psk 60                                                               |
      | split  | 0.53 | 4     | random data        | d8psk 11, gfsk 21, dqpsk 60                                                               |
      | single | 0.53 | 4     | random data        | d8psk 11, gfsk 21, dqpsk 60                                                               |
      | split  | 0.5  | 4     | random data        | gfsk 40                                                                                   |
      | split  | 0.5  | 1     | data that is all 0 | gfsk 333, dqpsk 100, d8psk 100                                                            |
      | split  | 0.5  | 1     | data that is all 1 | gfsk 333, dqpsk 100, d8psk 100                                                            |
      | single | 0.5  | 1     | random data        | gfsk 97, dqpsk 4200                                                                       |
      | split  | 0.5  | 1     | random data        | gfsk 4201, d8psk 20500                                                                    |

  @DMM-13
  Scenario Outline: A burst of any format is received without error, whatever its data and the sender's index
    Source: priority ES 97 01 167, claim 5; description, more than two modulations
    Given the test is run <calls> times
    And a frame of the format "<format>" with the sync word and <data>
    And the reference transmits it with h=<h>
    And the signal arrives after a random delay of up to 399 samples, at a random phase
    When the device receives it
    Then it makes no bit error

    Examples:
      | h    | calls | data               | format                                                                                    |
      | 0.5  | 8     | random data        | gfsk 41, gfsk 9, dqpsk 31, dqpsk 1, d8psk 25, d8psk 8, gfsk 1, d8psk 1, dqpsk 20, gfsk 15 |
      | 0.47 | 4     | random data        | gfsk 32, dqpsk 100                                                                        |
      | 0.53 | 4     | random data        | gfsk 33, dqpsk 100                                                                        |
      | 0.5  | 4     | random data        | gfsk 32                                                                                   |
      | 0.5  | 1     | data that is all 0 | gfsk 333, dqpsk 100, d8psk 100                                                            |
      | 0.5  | 1     | data that is all 1 | gfsk 333, dqpsk 100, d8psk 100                                                            |
      | 0.5  | 1     | random data        | gfsk 4201, dqpsk 30700                                                                    |

  @DMM-08 @digital
  Scenario: The sync word in the data does not move the frame
    A frame that began at a later copy of the word would not fit into this capture. Over the air, a capture has no such end.
    Source: priority ES 97 01 167, claim 5
    Given dect-multimod/rx is reached by a digital route
    And the test is run 4 times
    And a frame of the format "gfsk 96, dqpsk 320" whose first interval repeats 10101010101010101110100110001010 after the sync word
    And the reference transmits it
    And the signal arrives after a random delay of up to 399 samples, at a random phase
    When the device receives it
    Then it makes no bit error

  @DMM-11
  Scenario Outline: At the corners of delay, level, carrier, clock and preset gain, the samples and the bits are right
    The preset gain holds for every interval but the first.
    Source: priority ES 97 01 167, Fig. 5, claims 5 and 6
    Given the test is run 2 times
    And a frame of the format "gfsk 96, dqpsk 200, gfsk 40, d8psk 80" with the sync word and random data
    And the reference transmits it
    And the later intervals are sent at <amplitude> times the amplitude of the first
    And the capture runs on for <after> samples after the burst
    And the sender's clock is off by <clock> ppm
    And the signal arrives after a delay of <delay> samples
    And the sender's carrier is off by <offset> kHz
    And the channel rotates the carrier by <phase> degrees
    And the channel changes the level by <level> dB
    When the device receives it with gain=<gain>
    Then it makes no bit error
    When the device samples it with gain=<gain>
    Then the mean modulus of symbols 0 to 95 is 1 ± 0.03
    And the mean modulus of symbols 100 to 290 is 1 ± 0.04
    And the mean modulus of symbols 340 to 410 is 1 ± 0.04

    Examples:
      | delay | after | level | offset | clock | phase | amplitude | gain |
      | 0     | 9000  | -30   | 50     | -25   | 100   | 4         | 0.25 |
      | 62000 | 0     | 20    | -50    | 25    | -170  | 0.25      | 4    |
      | 7     | 0     | 20    | 50     | 25    | 0     | 1         | 1    |
      | 5001  | 3000  | -30   | -50    | -25   | -60   | 1         | 1    |
      | 62000 | 9000  | 0     | 50     | 0     | 45    | 1         | 1    |
      | 66000 | 0     | 0     | -50    | 0     | 45    | 1         | 1    |

  @DMM-12 @digital
  Scenario Outline: Every sample that the detector sees is right, with the carrier's offset taken out
    A turn is a sample times the conjugate of the one before it.
    Source: priority ES 97 01 167, Fig. 5, claim 6
    Given dect-multimod/rx-symbols with gain=<gain> is reached by a digital route
    And the test is run 3 times
    And a frame of the format "gfsk 97, dqpsk <symbols>, gfsk 40, d8psk 80" with the sync word and random data
    And the reference transmits it
    And the signal arrives after a delay of <delay> samples
    And the sender's carrier is off by <offset> kHz
    When the device samples it with gain=<gain>
    Then the turns from each sample to the next are the reference's within 10 % rms and 30 % peak

    Examples:
      | symbols | delay | offset | gain |
      | 100     | 0     | 50     | 1.5  |
      | 4100    | 11    | -50    | 0.6  |

  @DMM-09
  Scenario Outline: In noise and off frequency, each modulation is received within 1 dB of the reference
    Bits 32 to 95 are GFSK, 96 to 415 DQPSK, 416 to 575 GFSK again, and 576 to 875 D8PSK.
    Source: priority ES 97 01 167, Fig. 5
    Given an error rate may take up to 3000000 bits to decide
    And errors come in bursts of at most 8
    And the test is run 40 times
    And a frame of the format "gfsk 96, dqpsk 160, gfsk 160, d8psk 100" with the sync word and random data
    And the reference transmits it
    And the signal arrives after a random delay of up to 399 samples, at a random phase
    And the sender's carrier is off by <offset> kHz
    And the channel adds noise at <Es/N0> dB Es/N0
    When the device receives it
    Then the bit error rate of bits <first> to <last> is at most <limit>

    Examples:
      | offset | Es/N0 | first | last | limit  |
      | 50     | 11    | 96    | 415  | 9e-3   |
      | -50    | 11    | 96    | 415  | 9e-3   |
      | 50     | 11    | 416   | 575  | 6e-3   |
      | -50    | 16    | 576   | 875  | 1.2e-2 |

  @DMM-08
  Scenario: The noise of an idle channel is not taken for the sync word
    A frame that is missed has over 100 wrong bits.
    Source: priority ES 97 01 167, Fig. 5
    Given the test is run 10 times
    And a frame of the format "gfsk 40, dqpsk 160" with the sync word and random data
    And the reference transmits it
    And the capture runs on for 6000 samples after the burst
    And the signal arrives after a delay of 9000 samples
    And the channel adds noise at 16 dB Es/N0
    When the device receives it
    Then it makes at most 6 bit errors

  @DMM-09
  Scenario Outline: In noise, GFSK is received within 1 dB of the reference at either end of the sender's index and level
    Source: priority ES 97 01 167, Fig. 5
    Given an error rate may take up to 3000000 bits to decide
    And errors come in bursts of at most 8
    And the test is run 20 times
    And a frame of the format "gfsk 400" with the sync word and random data
    And the reference transmits it with h=<h>
    And the signal arrives after a random delay of up to 399 samples, at a random phase
    And the channel adds noise at 10 dB Es/N0
    And the channel changes the level by <level> dB
    When the device receives it
    Then the bit error rate of bits 32 to 399 is at most <limit>

    Examples:
      | h    | level | limit |
      | 0.47 | -30   | 2e-2  |
      | 0.53 | 20    | 1e-2  |

  @DMM-08 @digital
  Scenario: The receiver answers when the burst is missing
    Source: priority ES 97 01 167, Fig. 5
    Given dect-multimod/rx is reached by a digital route
    And a frame of the format "gfsk 40, dqpsk 20" with the sync word and random data
    And the reference transmits it
    And the signal is lost, so that only silence arrives
    When the device receives it
    Then the output holds exactly 80 bits
    When the device samples it
    Then the output holds exactly 60 samples
