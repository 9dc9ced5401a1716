@dect-multimod
Feature: The burst's spectrum and modulation

  Adjacent channels lie 1.728 MHz apart and are 1 MHz wide; the worse side counts.
  Scenarios without the tag "digital" also hold for a transmitter that is captured with an SDR.

  Basis: bench convention

  @DMM-04
  Scenario: The junction does not splatter
    Source: priority ES 97 01 167, description, first object
    Basis: ETS 300 175-2, 5.5.1, as quoted by others, for channels 1 and 2; bench convention for 3 and 4
    Given the test is run 100 times
    And the analyser fades the first and last 8 symbols of the burst
    And a frame of the format "gfsk 96, dqpsk 320" with the sync word and random data
    When the device transmits it
    Then the power in adjacent channels 1, 2, 3, 4 is at most -32, -54, -66, -68 dB of the total

  @DMM-04 @digital
  Scenario: The whole burst, ramps included, is cleaner than the prior art's
    Source: priority ES 97 01 167, description, first object
    Basis: ETS 300 175-2, 5.5.1, as quoted by others, for channels 1 and 2; bench convention for the rest
    Given dect-multimod/tx is reached by a digital route
    And the test is run 100 times
    And a frame of the format "gfsk 96, dqpsk 320" with the sync word and random data
    When the device transmits it
    Then the power in adjacent channels 1, 2, 3, 4 is at most -32, -54, -66, -68 dB of the total
    And adjacent channel 2 is at least 12 dB cleaner than with the prior art on the same data
    And adjacent channel 3 is at least 12 dB cleaner than with the prior art on the same data
    And the report shows the burst's spectrum as "A filter for each modulator", beside the prior art's

  @DMM-05
  Scenario: With one common filter the modulation meets the whole DECT mask
    Source: priority ES 97 01 167, description, single filter
    Basis: ETS 300 175-2, 5.5.1, as quoted by others
    Given the test is run 10 times
    And the analyser fades the first and last 8 symbols of the burst
    And a frame of the format "gfsk 96, dqpsk 320" with the sync word and random data
    When the device transmits it with filter=single
    Then the power in each adjacent channel is within the golden table "dect-mask.csv"

  @DMM-05 @digital
  Scenario: With one common filter the whole burst meets it too
    Source: priority ES 97 01 167, description, single filter
    Basis: ETS 300 175-2, 5.5.1, as quoted by others
    Given dect-multimod/tx with filter=single is reached by a digital route
    And the test is run 100 times
    And a frame of the format "gfsk 96, dqpsk 320" with the sync word and random data
    When the device transmits it with filter=single
    Then the power in each adjacent channel is within the golden table "dect-mask.csv"
    And the report shows the burst's spectrum as "One common filter"

  @DMM-06
  Scenario Outline: The first interval is GFSK
    A run of ones deviates by h/2T; the Gaussian filter takes some of that from alternating bits.
    Source: priority ES 97 01 167, claim 2
    Given a frame of the format "gfsk 96, dqpsk 320" whose first interval repeats <pattern> after the sync word
    When the device transmits it
    Then over symbols 40 to 90 the envelope stays within 1 % of its mean
    And over symbols 40 to 90 the peak deviation is <deviation> kHz

    Examples:
      | pattern | deviation |
      | 1       | 288 ± 3   |
      | 10      | 253 ± 6   |

  @DMM-07
  Scenario Outline: The second interval matches the first in delay, phase and amplitude
    The analyser takes delay, gain and phase from the GFSK interval, and does not fit them again.
    Source: priority ES 97 01 167, claim 2; description, equal delay and modulus
    Given a frame of the format "gfsk <length>, dqpsk 321" with the sync word and random data
    When the device transmits it with filter=<filter>
    Then after the matched filter, symbols 100 to 415 have an EVM of at most 2 %
    And symbols 96 to 99 lie within 0.1 of their points
    And the mean power of the second interval is 0 ± 0.3 dB from that of the first

    Examples:
      | filter | length |
      | split  | 96     |
      | split  | 95     |
      | single | 96     |
