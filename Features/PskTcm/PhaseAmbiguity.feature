@psk-tcm
Feature: Trellis-coded PSK survives a carrier phase ambiguity

  A rotation by an even number of steps turns one codeword into another, so the Viterbi decoder cannot see it.
  Two differential coders, selected by a coded bit, cancel it.

  @PTC-04
  Scenario Outline: The differential decoders cancel an even rotation
    Source: US 5,233,630, claims 25-41
    Basis: bench convention
    Given 2048 symbols of random data for <M>-PSK
    And a trellis decoder's decisions on them after a rotation of <angle> degrees
    When the device resolves the decisions
    Then the output equals the reference's
    And it makes no bit error after the first 64 symbols

    Examples:
      | M  | angle |
      | 8  | 0     |
      | 8  | 90    |
      | 8  | 180   |
      | 8  | 270   |
      | 16 | 0     |
      | 16 | 45    |
      | 16 | 90    |
      | 16 | 135   |
      | 16 | 180   |
      | 16 | 225   |
      | 16 | 270   |
      | 16 | 315   |

  @PTC-05
  Scenario Outline: The decoder makes no error without a rotation
    Source: US 5,233,630, Figs. 3 and 7
    Basis: the document
    Given 2048 symbols of random data encoded for <M>-PSK
    When the device decodes the signal
    Then it makes no bit error

    Examples:
      | M  |
      | 8  |
      | 16 |

  @PTC-05
  Scenario Outline: The decoder recovers the data at every even rotation
    Source: US 5,233,630, Figs. 3 and 7, claims 25-41
    Basis: the document for recovery; bench convention for how soon
    Given 2048 symbols of random data encoded for <M>-PSK
    And the channel rotates the carrier by <angle> degrees
    When the device decodes the signal
    Then it makes at most 20 bit errors
    And it makes no bit error after the first 64 symbols
    And for comparison, the report shows the error rate of the uncoded bits with one differential coder, at <angle> degrees

    Examples:
      | M  | angle |
      | 8  | 90    |
      | 8  | 180   |
      | 8  | 270   |
      | 16 | 45    |
      | 16 | 90    |
      | 16 | 135   |
      | 16 | 180   |
      | 16 | 225   |
      | 16 | 270   |
      | 16 | 315   |

  @PTC-11
  Scenario Outline: An even cycle slip costs only a short burst
    Source: US 5,233,630, phase shifts introduced by the channel
    Basis: bench convention
    Given the test is run <trials> times
    And 2112 symbols of random data encoded for <M>-PSK
    And the last 64 symbols only flush the decoder, and are not judged
    And noise may cause one stray error in one of the trials
    And the carrier slips by <angle> degrees at a random symbol from 512 to 767
    And the channel adds <noise>
    When the device decodes the signal
    Then it makes at most 40 bit errors
    And every bit error lies within 64 symbols of the slip

    Examples:
      | M  | angle | trials | noise                |
      | 8  | 90    | 38     | no noise             |
      | 8  | 180   | 38     | no noise             |
      | 8  | 270   | 38     | no noise             |
      | 16 | 45    | 16     | no noise             |
      | 16 | 90    | 16     | no noise             |
      | 16 | 135   | 16     | no noise             |
      | 16 | 180   | 16     | no noise             |
      | 16 | 225   | 16     | no noise             |
      | 16 | 270   | 16     | no noise             |
      | 16 | 315   | 16     | no noise             |
      | 8  | 90    | 38     | noise at 9 dB Eb/N0  |
      | 8  | 180   | 38     | noise at 9 dB Eb/N0  |
      | 8  | 270   | 38     | noise at 9 dB Eb/N0  |
      | 16 | 45    | 16     | noise at 13 dB Eb/N0 |
      | 16 | 90    | 16     | noise at 13 dB Eb/N0 |
      | 16 | 135   | 16     | noise at 13 dB Eb/N0 |
      | 16 | 180   | 16     | noise at 13 dB Eb/N0 |
      | 16 | 225   | 16     | noise at 13 dB Eb/N0 |
      | 16 | 270   | 16     | noise at 13 dB Eb/N0 |
      | 16 | 315   | 16     | noise at 13 dB Eb/N0 |

  @PTC-11
  Scenario Outline: A slip of 180 degrees costs one wrong symbol in each differential decoder
    Source: US 5,233,630, phase shifts introduced by the channel
    Basis: theory
    Given the test is run 16 times
    And 2048 symbols of random data encoded for <M>-PSK
    And the carrier slips by 180 degrees at a random symbol from 512 to 767
    When the device decodes the signal
    Then it makes exactly <errors> bit errors

    Examples:
      | M  | errors |
      | 8  | 2      |
      | 16 | 4      |
