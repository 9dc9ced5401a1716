@multimode-detector
Feature: The detector changes modulation, rate and carrier from one segment to the next

  Every data bit counts, from a segment's first symbol on. A loop that needs milliseconds to lock would fail.

  Basis: bench convention

  @MMD-08
  Scenario: The modulation changes every 4 ms
    Source: EP 0 774 850, [0039], [0041]
    Basis: the document for the 4 ms and the roll-offs; bench convention for the EVM
    Given 30 segments of 4 ms that cycle through qpsk, 16qam, bpsk at 16 kBd on 80.3 kHz
    When the device detects the bits
    Then it makes no bit error
    When the device detects the symbols
    Then the EVM of every segment is at most 1.2 %
    And the report shows the constellation of the output as "QPSK, 16QAM and BPSK in turn"

  @MMD-09
  Scenario Outline: The rate or the carrier changes every 4 ms
    Source: EP 0 774 850, [0040], [0041]
    Given 24 segments of 4 ms that cycle through 16qam at <rates> kBd on <carriers> kHz
    When the device detects the bits
    Then it makes no bit error
    When the device detects the symbols
    Then the EVM of every segment is at most 3 %
    And no symbol is off by more than 0.12

    Examples:
      | rates     | carriers                 |
      | 8, 16, 32 | 80.3                     |
      | 16        | 48.1, 80.3, 175.7, 207.9 |

  @MMD-09
  Scenario: All three change at once
    Source: EP 0 774 850, [0040], [0041]
    Given a segment of 4 ms for each combination of bpsk, qpsk, 16qam at 8, 16, 32 kBd on 48.1, 80.3, 175.7, 207.9 kHz, in random order
    When the device detects the bits
    Then it makes no bit error
    When the device detects the symbols
    Then the EVM of every segment is at most 3 %
    And no symbol is off by more than 0.12
    And the report shows the spectrum of the stimulus as "The four carriers"

  @MMD-10
  Scenario Outline: The bit error rate is within 1 dB of theory
    Source: EP 0 774 850, [0020]
    Basis: theory, with 1 dB allowed by bench convention
    Given an error rate may take up to 2000000 bits to decide
    And errors come in bursts of at most 4
    And 100 segments of 4 ms that cycle through <modulation> at 32 kBd on 175.7 kHz
    And the channel adds noise at <level> dB Eb/N0
    When the device detects the bits
    Then the bit error rate is at most <limit>
    And the report plots it against the theory of uncoded <theory>

    Examples:
      | modulation | theory | level | limit  |
      | bpsk       | BPSK   | 6     | 6.0e-3 |
      | qpsk       | QPSK   | 6     | 6.0e-3 |
      | 16qam      | 16-QAM | 10    | 4.4e-3 |

  @MMD-11
  Scenario Outline: The AGC covers 90 dB
    Source: EP 0 774 850, [0017], [0052]
    Given 30 segments of 4 ms that cycle through qpsk, 16qam, bpsk at 16 kBd on 80.3 kHz
    And the channel scales the signal by <gain>
    When the device detects the bits
    Then it makes no bit error
    When the device detects the symbols
    Then the EVM of every segment is at most 1.5 %
    When the device detects the segments
    Then in every segment the AGC brings the peak to 1 ± 0.02 times the mode's amax

    Examples:
      | gain  |
      | 0.001 |
      | 30    |

  @MMD-12
  Scenario: The filter rejects a stronger neighbour
    Source: EP 0 774 850, [0036]
    Given 30 segments of 4 ms that cycle through qpsk, 16qam, bpsk at 16 kBd on 80.3 kHz
    And a neighbour sends qpsk at 16 kBd on 112.3 kHz, 20 dB stronger
    When the device detects the bits
    Then it makes no bit error
    When the device detects the symbols
    Then the EVM of every segment is at most 2 %
    And the report shows the spectrum of the stimulus as "The signal and its neighbour"

  @MMD-13
  Scenario: Headers in the signal set the mode, and a bad one costs its own frame only
    Source: EP 0 774 850, [0045], Fig. 14
    Given 30 frames whose headers announce random choices of bpsk, qpsk, 16qam at 8, 16, 32 kBd on 80.3 kHz, one of them with a wrong parity bit
    And the channel adds noise of 0.05 rms
    When the device detects the segments
    Then it drops that frame and no other
    When the device detects the bits
    Then it makes no bit error

  @MMD-14
  Scenario: The controller knows the variables of every mode and service
    Source: EP 0 774 850, [0042], [0053]
    Basis: the document for the roll-offs, the services and the 4 samples; bench convention for the rest
    When the controller is asked for each modulation and service of "modes.csv" at 8, 16, 32 kBd on 48.1, 80.3, 175.7, 207.9 kHz
    Then it gives these variables, raises n to 4 samples a carrier cycle, and smooths down to 8 samples a symbol:
      | modulation | service | AGC peak | least n | smoothing | roll-off |
      | bpsk       |         | 0.7      | 1       | mean      | 0.5      |
      | qpsk       | audio   | 0.7      | 1       | mean      | 0.5      |
      | 16qam      | image   | 0.9      | 4       | mean      | 0.3      |

  @MMD-14
  Scenario Outline: The controller refuses what cannot be received
    Source: EP 0 774 850, [0042]
    Given the message {<mode>, "B": <B>, "f": <f>}
    When the device runs multimode-detector/control
    Then it answers with an error and no variables

    Examples:
      | mode                 | B     | f      |
      | "modulation": "8psk" | 16000 | 80300  |
      | "service": "video"   | 16000 | 80300  |
      | "modulation": "qpsk" | 9600  | 80300  |
      | "modulation": "qpsk" | 32000 | 24000  |
      | "modulation": "qpsk" | 32000 | 232000 |
