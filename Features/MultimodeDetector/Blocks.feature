@multimode-detector
Feature: The detector's blocks, one at a time

  The converter runs at 512 kHz. "n" is the factor of interpolation, "f" the oscillator's frequency in Hz, and "shift" the number
  of interpolated samples by which the oscillator is advanced. The smoother gives one output for each block of "M" samples.

  Basis: theory, with tolerances by bench convention

  @MMD-01
  Scenario Outline: Each interpolator is as good as its kind allows
    Source: EP 0 774 850, [0031] to [0033]
    Given 4096 samples of a carrier at <carrier> kHz with a phase of 0.7 rad
    When the device runs multimode-detector/interpolate with n=4, method=<method>
    Then over the middle half, the output differs from the carrier by <error> dB

    Examples:
      | method    | carrier | error       |
      | linear    | 48      | -30.1 ± 1   |
      | quadratic | 48      | -40.7 ± 1   |
      | fft       | 48      | at most -90 |
      | fft       | 208     | at most -90 |
      | adaptive  | 48      | at most -60 |
      | adaptive  | 208     | at most -60 |

  @MMD-02
  Scenario Outline: The mixer gives the carrier's phase less its own
    Source: EP 0 774 850, eq. 7 and 8, with the sign of the exponent corrected
    Given 4096 samples of a carrier at 80 kHz with a phase of 0.7 rad
    When the device mixes it with an oscillator at 80 kHz of amplitude <BL> and phase <phase> rad, at <n> times the sample rate and advanced by <shift> of those samples
    Then the mean of the output is within 1e-3 of <magnitude> at <angle> rad

    Examples:
      | BL | phase | n | shift | magnitude | angle   |
      | 2  | 0     | 1 | 0     | 1         | 0.7     |
      | 3  | 1.2   | 1 | 0     | 1.5       | -0.5    |
      | 2  | 0     | 4 | 1     | 1         | 0.45456 |

  @MMD-03
  Scenario Outline: Simple decimation undoes the interpolation
    Source: EP 0 774 850, eq. 9 to 12
    Basis: the document
    Given 512 samples of white noise
    When the device runs multimode-detector/quad-demod with n=<n>, method=fft
    Then the output is that of the mixer alone, with no interpolation, within 1e-3
    When the device runs multimode-detector/quad-demod with n=<n>, method=linear
    Then the output is that of the mixer alone, with no interpolation, within 1e-3
    When the device runs multimode-detector/quad-demod with n=<n>, method=quadratic
    Then the output is that of the mixer alone, with no interpolation, within 1e-3
    When the device runs multimode-detector/quad-demod with n=<n>, method=adaptive
    Then the output is that of the mixer alone, with no interpolation, within 1e-3

    Examples:
      | n |
      | 2 |
      | 3 |
      | 4 |
      | 8 |

  @MMD-04
  Scenario Outline: Decimation by the mean weakens the image
    By sin w / (n sin(w/n)), where w is the carrier's turn in one sample.
    Source: EP 0 774 850, [0035]
    Given 4096 samples of a carrier at 208 kHz with a phase of 0.7 rad
    When the device runs multimode-detector/quad-demod with f=208000, n=<n>, decimation=mean
    Then the image at twice the carrier is <level> ± 0.2 dB from the wanted output

    Examples:
      | n | level  |
      | 2 | -10.74 |
      | 4 | -12.65 |
      | 8 | -13.10 |

  @MMD-05
  Scenario Outline: Interpolation refines the oscillator's phase
    One step of the shift is 360 degrees times f / (n fs).
    Source: EP 0 774 850, [0029], [0030]
    Given 4096 samples of a carrier within 1.5 kHz of 80.3 kHz, at each of 32 phases
    And the channel adds noise at 20 dB SNR
    When the device runs multimode-detector/sync with f=80300, n=<n>
    Then it finds the frequency within 2 Hz
    And in the middle of the block its oscillator is within half a shift step and 1 degrees of the carrier

    Examples:
      | n  |
      | 1  |
      | 4  |
      | 16 |

  @MMD-06
  Scenario Outline: n is raised only as far as the phase needs
    Each phase is one interpolated sample of the carrier at that n, so no smaller n can match it.
    Source: EP 0 774 850, [0030]
    Given 4096 samples of a carrier at 80 kHz with a phase of <phase> degrees
    When the device runs multimode-detector/sync with f=80000, auto=true
    Then the answer is {"n": <n>, "shift": 1}

    Examples:
      | phase   | n |
      | 56.25   | 1 |
      | 28.125  | 2 |
      | 14.0625 | 4 |
      | 7.03125 | 8 |

  @MMD-07
  Scenario Outline: The fixed smoothers
    Source: EP 0 774 850, [0037]
    Given the IQ samples (1, 0), (2, 0), (3, 0), (4, 0), (5, 0), (6, 0), (7, 0), (8, 0)
    When the device runs multimode-detector/smooth with M=4, <settings>
    Then the output is the IQ samples (<first>, 0), (<second>, 0) within 1e-3

    Examples:
      | settings                                      | first | second |
      | smoothing=extract                             | 1     | 5      |
      | smoothing=mean                                | 2.5   | 6.5    |
      | smoothing=weighted, weights=[0.4,0.3,0.2,0.1] | 3     | 7      |

  @MMD-07
  Scenario: The adaptive smoother cancels a tone that the mean lets through
    The mean would leave an error of +7 dB.
    Source: EP 0 774 850, [0038]
    Basis: bench convention
    Given 512 QPSK symbols, each held for 4 samples, under a tone of amplitude 3 at 0.1 cycles a sample
    And the channel adds noise of 0.01 rms per rail
    When the device smooths them adaptively, trained on the first 64 symbols
    Then after the first 64, the symbols come out with an error of at most -30 dB
