@voice-fax-relay
Feature: The terminal has V.29, V.27ter and V.21 modems

  20 ms of ones follow each payload. At 300 bit/s, eight flags go before it and two after, and it may start anywhere in
  the first 100 bits of the answer. Bits after the payload are not judged.
  Source: EP 0 496 427 B1, [0021]
  Basis: an outside program, libspandsp

  @VFR-04
  Scenario Outline: libspandsp reads the device's burst
    When the device modulates 1 s of random data at <rate> bit/s
    And libspandsp demodulates its output
    Then it makes no bit error

    Examples:
      | rate |
      | 9600 |
      | 7200 |
      | 4800 |
      | 2400 |
      | 300  |

  @VFR-04
  Scenario Outline: The burst has the right level, and the reference reads it
    Basis: bench convention
    When the device modulates 2 s of random data at <rate> bit/s
    Then the level of the data is -14 ± 0.5 dBm0
    And the report shows the spectrum as "The burst at <rate> bit/s"
    And the report shows its symbols, as the reference equalises them, as "The symbols at <rate> bit/s"
    When the reference demodulates its output
    Then it makes no bit error

    Examples:
      | rate |
      | 9600 |
      | 7200 |
      | 4800 |
      | 2400 |
      | 300  |

  @VFR-04
  Scenario Outline: The device reads libspandsp's burst
    Given 50 ms of silence
    And a burst from libspandsp with 1 s of random data at <rate> bit/s
    When the device demodulates it
    Then it makes no bit error

    Examples:
      | rate |
      | 9600 |
      | 7200 |
      | 4800 |
      | 2400 |
      | 300  |

  @VFR-04
  Scenario Outline: The device reads a stored burst of libspandsp
    Given 50 ms of silence
    And the golden burst "spandsp-<rate>.wav" at <rate> bit/s, which carries "payload.bits"
    When the device demodulates it
    Then it makes no bit error

    Examples:
      | rate |
      | 9600 |
      | 7200 |
      | 4800 |
      | 2400 |
      | 300  |

  @VFR-05
  Scenario Outline: The error rate on a poor line
    Differential decoding and the descrambler make about six errors of one. V.21 has neither.
    Source: EP 0 496 427 B1, [0023] and [0025]
    Basis: bench convention
    Given errors come in bursts of at most <burst>
    And an error rate may take up to 1000000 bits to decide
    And 50 ms of silence
    And a burst with 2 s of random data at <rate> bit/s
    And 20 ms of silence
    And it passes the line with noise at <SNR> dB SNR
    When the device demodulates it
    Then the bit error rate is at most 1e-3

    Examples:
      | rate | SNR | burst |
      | 9600 | 24  | 24    |
      | 7200 | 20  | 24    |
      | 4800 | 17  | 16    |
      | 2400 | 12  | 16    |
      | 300  | 6   | 2     |
