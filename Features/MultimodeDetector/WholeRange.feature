@multimode-detector @edition-2
Feature: The detector and its blocks over their whole range

  "n" is the factor of interpolation. The oscillator has the frequency "f" in Hz, the amplitude "BL" and a "phase" in radians, and is
  advanced by "shift" interpolated samples. The smoother gives one output for each block of "M" samples.

  Source: EP 0 774 850, [0028] to [0045]
  Basis: bench convention

  @MMD-01
  Scenario Outline: Each interpolator follows its formula in every sample, to both ends of the block
    Given the test is run <calls> times
    And <count> random real samples within ±1
    When the device runs multimode-detector/interpolate with n=<n>, method=<method>
    Then the waveform differs from the reference's by at most 0.1 % rms and 1 % peak

    Examples:
      | method    | n  | count | calls |
      | fft       | 32 | 64    | 2     |
      | fft       | 3  | 375   | 1     |
      | fft       | 1  | 100   | 1     |
      | fft       | 2  | 66000 | 1     |
      | linear    | 32 | 100   | 2     |
      | linear    | 3  | 66000 | 1     |
      | quadratic | 5  | 100   | 2     |
      | quadratic | 2  | 66000 | 1     |
      | adaptive  | 7  | 500   | 2     |
      | adaptive  | 2  | 66000 | 1     |
      | fft       | 31 | 101   | 1     |
      | linear    | 31 | 100   | 1     |
      | quadratic | 29 | 100   | 1     |
      | quadratic | 32 | 100   | 1     |
      | adaptive  | 31 | 100   | 1     |

  @MMD-01
  Scenario: The adaptive interpolator follows a carrier at a low level
    Given 2048 samples of a carrier at 150 kHz with a phase of -2 rad
    And the channel changes the level by -40 dB
    When the device runs multimode-detector/interpolate with n=8, method=adaptive
    Then the waveform differs from the reference's by at most 0.1 % rms and 1 % peak

  @MMD-02 @MMD-04
  Scenario Outline: The mixer is right in every sample, with each interpolator and each decimation
    Given the test is run <calls> times
    And <count> random real samples within ±1
    And the settings method=<method>, decimation=<decimation>
    When the device mixes it with an oscillator at <kHz> kHz of amplitude <BL> and phase <phase> rad, at <n> times the sample rate and advanced by <shift> of those samples
    Then the waveform differs from the reference's by at most 0.5 % rms and 2 % peak

    Examples:
      | method    | decimation | kHz     | BL  | phase | n  | shift  | count | calls |
      | fft       | mean       | 252     | 0.5 | -7    | 32 | 100000 | 256   | 2     |
      | linear    | mean       | 4       | 8   | 7     | 3  | 5      | 300   | 2     |
      | quadratic | mean       | 175.7   | 2   | -1    | 4  | 300    | 300   | 1     |
      | adaptive  | mean       | 207.9   | 1   | 3     | 5  | 1      | 300   | 1     |
      | linear    | simple     | 80.3    | 3   | -2.5  | 1  | 7      | 66000 | 1     |
      | fft       | simple     | 131.313 | 2   | 0     | 8  | 13     | 300   | 1     |
      | linear    | simple     | 80.3    | 2   | 0.4   | 1  | 70001  | 300   | 1     |
      | fft       | mean       | 251.003 | 7.3 | -6.1  | 31 | 99991  | 101   | 1     |
      | quadratic | mean       | 131.313 | 0.7 | 5.9   | 7  | 33001  | 300   | 1     |

  @MMD-07
  Scenario Outline: The fixed smoothers take both rails and any block length, and drop a last part of a block
    Given the test is run <calls> times
    And <count> random IQ samples within ±1 on each rail
    When the device runs multimode-detector/smooth with M=<M>, smoothing=<smoothing>, weights=<weights>
    Then the waveform differs from the reference's by at most 0.1 % rms and 0.5 % peak

    Examples:
      | smoothing | M   | weights              | count | calls |
      | mean      | 1   | []                   | 66000 | 1     |
      | mean      | 3   | []                   | 66002 | 1     |
      | mean      | 256 | []                   | 2815  | 2     |
      | extract   | 7   | []                   | 66002 | 1     |
      | extract   | 256 | []                   | 2600  | 2     |
      | weighted  | 5   | [1.5,-0.25,0,0.7,-2] | 66004 | 1     |
      | weighted  | 2   | [-1,0.5]             | 101   | 2     |
      | mean      | 7   | []                   | 700   | 1     |
      | mean      | 100 | []                   | 4000  | 1     |
      | mean      | 187 | []                   | 7500  | 1     |
      | mean      | 255 | []                   | 10200 | 1     |
      | extract   | 255 | []                   | 2600  | 1     |

  @MMD-07
  Scenario Outline: The adaptive smoother cancels a tone on either side, at other block lengths
    Given the test is run 2 times
    And 400 QPSK symbols, each held for <hold> samples, under a tone of amplitude 3 at <frequency> cycles a sample
    And the channel adds noise of 0.01 rms per rail
    When the device smooths them adaptively, trained on the first <training> symbols
    Then after the first 0, the symbols come out with an error of at most -35 dB

    Examples:
      | hold | frequency | training |
      | 3    | -0.23     | 40       |
      | 8    | -0.07     | 100      |
      | 16   | 0.04      | 128      |
      | 37   | 0.013     | 300      |

  @MMD-05
  Scenario Outline: The oscillator finds a carrier at the ends of the ranges of frequency, level and length
    Given <count> samples of a carrier at <carrier> kHz with a phase of <phase> degrees
    And the channel changes the level by <level> dB
    When the device runs multimode-detector/sync with f=<f>, n=<n>
    Then it finds the frequency within <tolerance> Hz
    And in the middle of the block its oscillator is within half a shift step and 1 degrees of the carrier

    Examples:
      | f      | carrier | n  | phase | level | count | tolerance |
      | 8000   | 6.01    | 32 | 350   | -40   | 4096  | 2         |
      | 8000   | 9.99    | 3  | -100  | 20    | 4096  | 2         |
      | 248000 | 249.99  | 32 | 181   | 0     | 4096  | 2         |
      | 248000 | 246.01  | 5  | 77    | -40   | 66000 | 0.5       |
      | 130000 | 131.2   | 8  | 250   | 20    | 256   | 20        |

  @MMD-06
  Scenario Outline: n is raised until the phase error is under 2.56 degrees, and at most to 32
    Given the test is run 2 times
    And 4096 samples of a carrier at <carrier> kHz with a phase of <phase> degrees
    When the device runs multimode-detector/sync with f=<f>, auto=true
    Then the answer is {"n": <n>, "shift": <shift>}
    And it finds the frequency within 2 Hz

    Examples:
      | carrier | f      | phase  | n  | shift |
      | 80      | 81000  | 2.3    | 1  | 0     |
      | 80      | 79000  | 2.8    | 16 | 1     |
      | 80      | 80000  | 281.25 | 1  | 5     |
      | 80      | 80000  | 323.44 | 4  | 23    |
      | 240     | 240000 | 5.27   | 32 | 1     |
      | 240     | 240000 | 2.64   | 32 | 1     |

  @MMD-14
  Scenario Outline: The controller serves a carrier just inside the band, and raises n just above 128 kHz
    Given the message {"modulation": "<modulation>", "B": <B>, "f": <f>}
    When the device runs multimode-detector/control
    Then the output matches the reference's within 1e-6
    And the answer's "n" is <n>

    Examples:
      | modulation | B     | f      | n |
      | bpsk       | 8000  | 6001   | 1 |
      | qpsk       | 8000  | 249999 | 2 |
      | qpsk       | 16000 | 12001  | 1 |
      | 16qam      | 16000 | 243999 | 4 |
      | 16qam      | 32000 | 24001  | 4 |
      | bpsk       | 32000 | 231999 | 2 |
      | qpsk       | 16000 | 128000 | 1 |
      | qpsk       | 16000 | 128001 | 2 |

  @MMD-14
  Scenario Outline: The controller refuses a carrier at the edge of the band for every rate, and a rate beyond the three
    Given the message {"modulation": "<modulation>", "B": <B>, "f": <f>}
    When the device runs multimode-detector/control
    Then it answers with an error and no variables

    Examples:
      | modulation | B     | f      |
      | bpsk       | 8000  | 6000   |
      | 16qam      | 8000  | 250000 |
      | 16qam      | 16000 | 12000  |
      | qpsk       | 16000 | 244000 |
      | qpsk       | 16000 | -80300 |
      | qpsk       | 4000  | 80300  |
      | qpsk       | 24000 | 80300  |
      | qpsk       | 64000 | 128000 |

  @MMD-09
  Scenario Outline: The detector takes one segment or hundreds, at both ends of the band and with either polarity
    Near the ends and the middle of the band, the mean lets some of the image through at 32 kBd, for an EVM of up to 4.5 %.
    Given <count> segments of 4 ms that cycle through <modulations> at <rates> kBd on <carriers> kHz
    And the channel scales the signal by <gain>
    When the device detects the bits
    Then it makes no bit error
    When the device detects the symbols
    Then the EVM of every segment is at most 6 %
    And no symbol is off by more than 0.2

    Examples:
      | count | modulations       | rates | carriers    | gain  |
      | 1     | 16qam             | 32    | 128         | -1    |
      | 260   | bpsk, qpsk, 16qam | 8, 32 | 32.1, 223.9 | -0.02 |

  @MMD-08
  Scenario Outline: Constant data is detected in every mode
    Given 9 segments of 4 ms whose data is all <bit>, which cycle through bpsk, qpsk, 16qam at 8, 16, 32 kBd on 80.3 kHz
    When the device detects the bits
    Then it makes no bit error

    Examples:
      | bit |
      | 0   |
      | 1   |

  @MMD-11
  Scenario Outline: The AGC is set afresh for each segment, at every rate
    Given 12 segments of 4 ms that cycle through qpsk, bpsk at 8, 16, 32 kBd on 175.7 kHz
    And the level steps by <step> dB at sample 13312
    When the device detects the bits
    Then it makes no bit error
    When the device detects the segments
    Then in every segment the AGC brings the peak to 1 ± 0.02 times the mode's amax
    And it drops no frame

    Examples:
      | step |
      | -12  |
      | 12   |

  @MMD-12
  Scenario Outline: The filter rejects a stronger neighbour on either side, at the other rates
    Given 9 segments of 4 ms that cycle through qpsk, 16qam, bpsk at <rate> kBd on <carrier> kHz
    And a neighbour sends qpsk at <rate> kBd on <neighbour> kHz, 20 dB stronger
    When the device detects the symbols
    Then the EVM of every segment is at most 3 %

    Examples:
      | rate | carrier | neighbour |
      | 8    | 150.3   | 134.3     |
      | 32   | 60.3    | 124.3     |

  @MMD-13
  Scenario Outline: Each kind of bad header costs its own frame only, on any carrier
    A header ends in two bits for the modulation, two for the rate, and the parity of each pair. The rows have a wrong parity of
    the modulation, of the rate, and of both, and then the code 11 for the modulation and for the rate.
    Given 12 frames whose headers announce random choices of bpsk, qpsk, 16qam at 8, 16, 32 kBd on <carrier> kHz, but that of frame <frame> ends in the bits <bits>
    When the device detects the segments
    Then it drops that frame and no other
    And a dropped frame has no gain, and every other frame has one
    When the device detects the bits
    Then it makes no bit error
    When the device detects the symbols
    Then the EVM of every segment is at most 6 %

    Examples:
      | bits     | frame | carrier |
      | 01 10 01 | 1     | 32.1    |
      | 10 00 11 | 12    | 223.9   |
      | 00 01 10 | 5     | 175.7   |
      | 11 01 01 | 2     | 48.1    |
      | 01 11 10 | 7     | 128.5   |

  @MMD-07
  Scenario Outline: The weighted smoother has a weight of its own for each sample of a long block
    Given 8000 random IQ samples within ±1 on each rail
    When the device smooths them in blocks of <M>, with random weights within ±1
    Then the waveform differs from the reference's by at most 0.1 % rms and 0.5 % peak

    Examples:
      | M   |
      | 67  |
      | 256 |

  @MMD-07
  Scenario: The mean of the longest block holds a steady signal at full scale
    Given 1024 random IQ samples within ±0.01 on each rail
    And the channel adds a DC offset of 0.99
    When the device runs multimode-detector/smooth with M=256, smoothing=mean
    Then the waveform differs from the reference's by at most 0.1 % rms and 0.5 % peak

  @MMD-01
  Scenario: The adaptive interpolator takes up a carrier after a long silence
    Given 6000 samples of a carrier at 150 kHz with a phase of 1 rad
    And samples 500 to 5000 are lost in silence
    When the device runs multimode-detector/interpolate with n=3, method=adaptive
    Then the waveform differs from the reference's by at most 0.1 % rms and 1 % peak

  @MMD-05
  Scenario Outline: The oscillator finds a carrier in noise, in short and long blocks and at both ends of the band
    Each tolerance is six standard deviations of an estimate under a Hann window.
    Given <count> samples of a carrier within 1.5 kHz of <f> Hz, at each of <phases> phases
    And the channel adds noise at <SNR> dB SNR
    When the device runs multimode-detector/sync with f=<f>, n=<n>
    Then it finds the frequency within <Hz> Hz
    And in the middle of the block its oscillator is within half a shift step and <degrees> degrees of the carrier

    Examples:
      | f      | n  | count | SNR | phases | Hz | degrees |
      | 8000   | 5  | 4096  | 0   | 8      | 10 | 7       |
      | 248000 | 31 | 4096  | 0   | 8      | 10 | 7       |
      | 130000 | 13 | 256   | 20  | 8      | 65 | 3       |
      | 80300  | 32 | 20000 | -10 | 3      | 3  | 10      |

  @MMD-05
  Scenario: The oscillator answers when there is no carrier
    Given 1000 samples of a carrier at 80 kHz with a phase of 0 rad
    And the signal is lost, so that only silence arrives
    When the device runs multimode-detector/sync with n=4
    Then the answer's "n" is 4

  @MMD-10
  Scenario Outline: At the lower rates and on other carriers too, the bit error rate is within about 1 dB of theory
    Given an error rate may take up to 400000 bits to decide
    And errors come in bursts of at most 4
    And 40 segments of 4 ms that cycle through <modulation> at <rate> kBd on <carrier> kHz
    And the channel adds noise at <level> dB Eb/N0
    When the device detects the bits
    Then the bit error rate is at most <limit>

    Examples:
      | modulation | rate | carrier | level | limit  |
      | qpsk       | 8    | 32.1    | 2     | 6.5e-2 |
      | 16qam      | 16   | 223.9   | 6     | 5e-2   |

  @MMD-11
  Scenario: The detector answers through a second of silence, and is right again in the next segment
    Each segment has 14 bits. Those from the second to the 258th are lost.
    Given 260 segments of 4 ms that cycle through bpsk at 8 kBd on 80.3 kHz
    And samples 3072 to 529407 are lost in silence
    When the device detects the bits
    Then it makes no bit error after the first 3612 bits

  @MMD-13
  Scenario: A good header counts after hundreds of bad ones
    Given 260 frames whose headers announce random choices of bpsk, qpsk, 16qam at 8, 16, 32 kBd on 80.3 kHz, but those of frames 2 to 258 have a wrong parity bit
    When the device detects the bits
    Then it makes no bit error

  @MMD-08
  Scenario: A second call starts at the top of the schedule, with nothing left of the first
    Given the test is run 2 times
    And 4 segments of 4 ms that cycle through qpsk, 16qam, bpsk at 16 kBd on 80.3 kHz
    When the device detects the bits
    Then it makes no bit error
