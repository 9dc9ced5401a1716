@psk-tcm
Feature: The trellis decoder finds and removes odd rotations

  A rotation by an odd number of steps gives no codeword, so the best path metric grows fast. Growth is its rise over a
  window of 256 symbols, per symbol, in squared steps. When it is too fast, the rotator turns the input one step on.

  @PTC-06
  Scenario Outline: Path-metric growth tells odd rotations from even ones
    Source: US 5,233,630, detectors 38 and 128
    Basis: bench convention
    Given 102400 symbols of random data encoded for <M>-PSK
    And the channel rotates the carrier by <angle> degrees
    And the channel adds <noise>
    When the device synchronises to the signal with auto=off
    Then the mean growth of the best path metric is <growth>

    Examples: odd steps
      | M  | angle | noise                 | growth      |
      | 8  | 45    | no noise              | 0.25 ± 0.02 |
      | 8  | 135   | no noise              | 0.25 ± 0.02 |
      | 8  | 225   | no noise              | 0.25 ± 0.02 |
      | 8  | 315   | no noise              | 0.25 ± 0.02 |
      | 16 | 22.5  | no noise              | 0.25 ± 0.02 |
      | 16 | 67.5  | no noise              | 0.25 ± 0.02 |
      | 16 | 112.5 | no noise              | 0.25 ± 0.02 |
      | 16 | 157.5 | no noise              | 0.25 ± 0.02 |
      | 16 | 202.5 | no noise              | 0.25 ± 0.02 |
      | 16 | 247.5 | no noise              | 0.25 ± 0.02 |
      | 16 | 292.5 | no noise              | 0.25 ± 0.02 |
      | 16 | 337.5 | no noise              | 0.25 ± 0.02 |
      | 8  | 45    | noise at 5.5 dB Eb/N0 | 0.25 ± 0.02 |
      | 8  | 135   | noise at 5.5 dB Eb/N0 | 0.25 ± 0.02 |
      | 8  | 225   | noise at 5.5 dB Eb/N0 | 0.25 ± 0.02 |
      | 8  | 315   | noise at 5.5 dB Eb/N0 | 0.25 ± 0.02 |
      | 16 | 22.5  | noise at 9.5 dB Eb/N0 | 0.25 ± 0.02 |
      | 16 | 67.5  | noise at 9.5 dB Eb/N0 | 0.25 ± 0.02 |
      | 16 | 112.5 | noise at 9.5 dB Eb/N0 | 0.25 ± 0.02 |
      | 16 | 157.5 | noise at 9.5 dB Eb/N0 | 0.25 ± 0.02 |
      | 16 | 202.5 | noise at 9.5 dB Eb/N0 | 0.25 ± 0.02 |
      | 16 | 247.5 | noise at 9.5 dB Eb/N0 | 0.25 ± 0.02 |
      | 16 | 292.5 | noise at 9.5 dB Eb/N0 | 0.25 ± 0.02 |
      | 16 | 337.5 | noise at 9.5 dB Eb/N0 | 0.25 ± 0.02 |

    Examples: even steps
      | M  | angle | noise                 | growth       |
      | 8  | 0     | no noise              | at most 0.01 |
      | 8  | 90    | no noise              | at most 0.01 |
      | 8  | 180   | no noise              | at most 0.01 |
      | 8  | 270   | no noise              | at most 0.01 |
      | 16 | 0     | no noise              | at most 0.01 |
      | 16 | 45    | no noise              | at most 0.01 |
      | 16 | 90    | no noise              | at most 0.01 |
      | 16 | 135   | no noise              | at most 0.01 |
      | 16 | 180   | no noise              | at most 0.01 |
      | 16 | 225   | no noise              | at most 0.01 |
      | 16 | 270   | no noise              | at most 0.01 |
      | 16 | 315   | no noise              | at most 0.01 |
      | 8  | 0     | noise at 5.5 dB Eb/N0 | 0.125 ± 0.02 |
      | 8  | 90    | noise at 5.5 dB Eb/N0 | 0.125 ± 0.02 |
      | 8  | 180   | noise at 5.5 dB Eb/N0 | 0.125 ± 0.02 |
      | 8  | 270   | noise at 5.5 dB Eb/N0 | 0.125 ± 0.02 |
      | 16 | 0     | noise at 9.5 dB Eb/N0 | 0.125 ± 0.02 |
      | 16 | 45    | noise at 9.5 dB Eb/N0 | 0.125 ± 0.02 |
      | 16 | 90    | noise at 9.5 dB Eb/N0 | 0.125 ± 0.02 |
      | 16 | 135   | noise at 9.5 dB Eb/N0 | 0.125 ± 0.02 |
      | 16 | 180   | noise at 9.5 dB Eb/N0 | 0.125 ± 0.02 |
      | 16 | 225   | noise at 9.5 dB Eb/N0 | 0.125 ± 0.02 |
      | 16 | 270   | noise at 9.5 dB Eb/N0 | 0.125 ± 0.02 |
      | 16 | 315   | noise at 9.5 dB Eb/N0 | 0.125 ± 0.02 |

  @PTC-07
  Scenario Outline: The rotator steps once at each detectable angle
    Source: US 5,233,630, rotators 36 and 126
    Basis: the document for the angles; bench convention for the window
    Given 2048 symbols of random data encoded for <M>-PSK
    And the channel rotates the carrier by <angle> degrees
    When the device synchronises to the signal
    Then the rotator steps at symbol 256 if the golden table "detectable-angles.csv" calls <angle> degrees detectable, and never otherwise

    Examples:
      | M  | angle |
      | 8  | 0     |
      | 8  | 45    |
      | 8  | 90    |
      | 8  | 135   |
      | 8  | 180   |
      | 8  | 225   |
      | 8  | 270   |
      | 8  | 315   |
      | 16 | 0     |
      | 16 | 22.5  |
      | 16 | 45    |
      | 16 | 67.5  |
      | 16 | 90    |
      | 16 | 112.5 |
      | 16 | 135   |
      | 16 | 157.5 |
      | 16 | 180   |
      | 16 | 202.5 |
      | 16 | 225   |
      | 16 | 247.5 |
      | 16 | 270   |
      | 16 | 292.5 |
      | 16 | 315   |
      | 16 | 337.5 |

  @PTC-07
  Scenario Outline: The data is right soon after the rotator has stepped
    Source: US 5,233,630, rotators 36 and 126
    Basis: bench convention
    Given 2048 symbols of random data encoded for <M>-PSK
    And the channel rotates the carrier by <angle> degrees
    When the device decodes the signal
    Then it makes no bit error after the first 320 symbols

    Examples:
      | M  | angle |
      | 8  | 0     |
      | 8  | 45    |
      | 8  | 90    |
      | 8  | 135   |
      | 8  | 180   |
      | 8  | 225   |
      | 8  | 270   |
      | 8  | 315   |
      | 16 | 0     |
      | 16 | 22.5  |
      | 16 | 45    |
      | 16 | 67.5  |
      | 16 | 90    |
      | 16 | 112.5 |
      | 16 | 135   |
      | 16 | 157.5 |
      | 16 | 180   |
      | 16 | 202.5 |
      | 16 | 225   |
      | 16 | 247.5 |
      | 16 | 270   |
      | 16 | 292.5 |
      | 16 | 315   |
      | 16 | 337.5 |

  @PTC-07
  Scenario Outline: An odd rotation is detected even when the data never changes
    Source: US 5,233,630, detectors 38 and 128
    Basis: bench convention
    Given 2048 symbols of <data> data encoded for <M>-PSK
    And the channel rotates the carrier by <angle> degrees
    When the device synchronises to the signal
    Then the rotator takes exactly 1 step

    Examples:
      | M  | angle | data     |
      | 8  | 45    | all-zero |
      | 8  | 135   | all-zero |
      | 8  | 225   | all-zero |
      | 8  | 315   | all-zero |
      | 16 | 22.5  | all-zero |
      | 16 | 67.5  | all-zero |
      | 16 | 112.5 | all-zero |
      | 16 | 157.5 | all-zero |
      | 16 | 202.5 | all-zero |
      | 16 | 247.5 | all-zero |
      | 16 | 292.5 | all-zero |
      | 16 | 337.5 | all-zero |
      | 8  | 45    | all-one  |
      | 8  | 135   | all-one  |
      | 8  | 225   | all-one  |
      | 8  | 315   | all-one  |
      | 16 | 22.5  | all-one  |
      | 16 | 67.5  | all-one  |
      | 16 | 112.5 | all-one  |
      | 16 | 157.5 | all-one  |
      | 16 | 202.5 | all-one  |
      | 16 | 247.5 | all-one  |
      | 16 | 292.5 | all-one  |
      | 16 | 337.5 | all-one  |

  @PTC-08
  Scenario Outline: In noise the rotator steps once for an odd rotation and never for an even one
    Source: US 5,233,630, detectors 38 and 128
    Basis: bench convention
    Given 400000 symbols of random data encoded for <M>-PSK
    And the channel rotates the carrier by <angle> degrees
    And the channel adds noise at <Eb/N0> dB Eb/N0
    When the device synchronises to the signal
    Then the rotator takes exactly <steps> steps

    Examples: even steps
      | M  | angle | Eb/N0 | steps |
      | 8  | 0     | 5.5   | 0     |
      | 8  | 90    | 5.5   | 0     |
      | 8  | 180   | 5.5   | 0     |
      | 8  | 270   | 5.5   | 0     |
      | 16 | 0     | 9.5   | 0     |
      | 16 | 45    | 9.5   | 0     |
      | 16 | 90    | 9.5   | 0     |
      | 16 | 135   | 9.5   | 0     |
      | 16 | 180   | 9.5   | 0     |
      | 16 | 225   | 9.5   | 0     |
      | 16 | 270   | 9.5   | 0     |
      | 16 | 315   | 9.5   | 0     |

    Examples: odd steps
      | M  | angle | Eb/N0 | steps |
      | 8  | 45    | 5.5   | 1     |
      | 8  | 135   | 5.5   | 1     |
      | 8  | 225   | 5.5   | 1     |
      | 8  | 315   | 5.5   | 1     |
      | 16 | 22.5  | 9.5   | 1     |
      | 16 | 67.5  | 9.5   | 1     |
      | 16 | 112.5 | 9.5   | 1     |
      | 16 | 157.5 | 9.5   | 1     |
      | 16 | 202.5 | 9.5   | 1     |
      | 16 | 247.5 | 9.5   | 1     |
      | 16 | 292.5 | 9.5   | 1     |
      | 16 | 337.5 | 9.5   | 1     |

  @PTC-12
  Scenario Outline: The decoder recovers from an odd cycle slip
    Source: US 5,233,630, rotators 36 and 126
    Basis: bench convention
    Given the test is run <trials> times
    And 2112 symbols of random data encoded for <M>-PSK
    And the last 64 symbols only flush the decoder, and are not judged
    And noise may cause one stray error in one of the trials
    And the carrier slips by <angle> degrees at a random symbol from 512 to 767
    And the channel adds <noise>
    When the device decodes the signal
    Then it makes no bit error later than 576 symbols after the slip

    Examples:
      | M  | angle | trials | noise                |
      | 8  | 45    | 28     | no noise             |
      | 8  | 135   | 28     | no noise             |
      | 8  | 225   | 28     | no noise             |
      | 8  | 315   | 28     | no noise             |
      | 16 | 22.5  | 14     | no noise             |
      | 16 | 67.5  | 14     | no noise             |
      | 16 | 112.5 | 14     | no noise             |
      | 16 | 157.5 | 14     | no noise             |
      | 16 | 202.5 | 14     | no noise             |
      | 16 | 247.5 | 14     | no noise             |
      | 16 | 292.5 | 14     | no noise             |
      | 16 | 337.5 | 14     | no noise             |
      | 8  | 45    | 28     | noise at 9 dB Eb/N0  |
      | 8  | 135   | 28     | noise at 9 dB Eb/N0  |
      | 8  | 225   | 28     | noise at 9 dB Eb/N0  |
      | 8  | 315   | 28     | noise at 9 dB Eb/N0  |
      | 16 | 22.5  | 14     | noise at 13 dB Eb/N0 |
      | 16 | 67.5  | 14     | noise at 13 dB Eb/N0 |
      | 16 | 112.5 | 14     | noise at 13 dB Eb/N0 |
      | 16 | 157.5 | 14     | noise at 13 dB Eb/N0 |
      | 16 | 202.5 | 14     | noise at 13 dB Eb/N0 |
      | 16 | 247.5 | 14     | noise at 13 dB Eb/N0 |
      | 16 | 292.5 | 14     | noise at 13 dB Eb/N0 |
      | 16 | 337.5 | 14     | noise at 13 dB Eb/N0 |
