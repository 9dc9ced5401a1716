@voice-fax-relay
Feature: The terminal decides unaided whether it hears speech or a fax modem

  The line loses 3 dB and delays by 0.5 ms at the edges of the band. It shifts the carrier by 7 Hz and the clock by
  100 ppm, adds noise, and ends in a µ-law codec.
  Basis: bench convention

  @VFR-01
  Scenario Outline: 100 ms of a burst are enough
    Source: EP 0 496 427 B1, [0021] and [0026]
    Basis: the document for the 100 ms; bench convention for the onset
    Given the test is run 8 times
    And 50 to 90 ms of silence
    And a burst with 100 ms of random data at <rate> bit/s
    And it is cut off 100 ms after the onset of the burst
    When the device classifies it
    Then it reports that one burst at its rate, in all trials but exactly 0
    And it places the onset within 35 ms

    Examples:
      | rate |
      | 9600 |
      | 7200 |
      | 4800 |
      | 2400 |
      | 300  |

  @VFR-02
  Scenario: They are enough on a poor line too
    Source: EP 0 496 427 B1, [0022] and [0024]
    Given the test is run 160 times
    And 50 to 90 ms of silence
    And a burst with 100 ms of random data at each of the five rates in turn
    And it is cut off 120 ms after the onset of the burst
    And it passes the line with noise at 20 dB SNR, and gains of +8, 0 and -21 dB in turn
    And it is cut off 100 ms after the onset of the burst
    When the device classifies it
    Then it reports that one burst at its rate, in all trials but at most 1

  @VFR-03
  Scenario Outline: Speech, noise and tones give no burst
    Source: EP 0 496 427 B1, [0019], claim 3
    Given 10 s of speech
    And 5 s of white noise at the level of a burst
    And the 16 DTMF pairs
    And tones of 1100, 1650, 1700, 1750, 1800, 1850 and 2100 Hz, each for 0.5 s with a pause as long
    And it passes <line>
    When the device classifies it
    Then it reports no burst

    Examples:
      | line                             |
      | no line                          |
      | the line with noise at 20 dB SNR |

  @VFR-03
  Scenario Outline: Recorded speech gives no burst
    Source: EP 0 496 427 B1, [0019], claim 3
    Given the recorded speech <recording> of codec2
    When the device classifies it
    Then it reports no burst

    Examples:
      | recording  |
      | hts        |
      | ve9qrp_10s |
      | kristoff   |

  @VFR-13
  Scenario Outline: A burst with its echo-protection tone is one burst
    Source: EP 0 496 427 B1, [0022]
    Basis: an outside program, libspandsp
    Given 50 ms of silence
    And the golden burst "spandsp-<rate>.wav" at <rate> bit/s, which carries "payload.bits"
    When the device classifies it
    Then it reports that one burst at its rate, in all trials but exactly 0

    Examples:
      | rate |
      | 9600 |
      | 7200 |
      | 4800 |
      | 2400 |
