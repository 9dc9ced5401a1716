@dtmf
Feature: A DTMF receiver with an MT8870

  Each tone is at -10 dBm0 and on its nominal frequency unless a step says otherwise. Where a time is a range, each digit draws
  its own, so that the digits meet the receiver's blocks at every phase. A faultless digit before and after shows that it listens.

  Source: Zarlink's data sheet of the MT8870D, AC characteristics
  Basis: the data sheet, as read in its text

  Background:
    Given a receiver of the profile mt8870

  @DTMF-15
  Scenario: Tones and pauses of 40 ms are enough
    Given each of the sixteen digits 3 times running, as tones of 40 ms with pauses of 40 ms
    When it hears this between two faultless digits
    Then it names those two, and between them every digit

  @DTMF-15
  Scenario Outline: Either tone may be off by 1.5 % and 2 Hz
    Given the sixteen digits in random order, 2 times over, as tones of 60 ms with pauses of 60 to 75 ms
    And the low tone is off by <low> % and the high tone by <high> %, and each by 2 Hz more
    When it hears this between two faultless digits
    Then it names those two, and between them every digit

    Examples:
      | low  | high |
      | -1.5 | -1.5 |
      | -1.5 | 1.5  |
      | 1.5  | -1.5 |
      | 1.5  | 1.5  |

  @DTMF-15
  Scenario Outline: Each tone may be as weak as -29 dBm0, and 8 dB from the other
    Given the sixteen digits in random order, 2 times over, as tones of 60 ms with pauses of 60 to 75 ms
    And the low tone is at <low> dBm0 and the high tone at <high> dBm0
    When it hears this between two faultless digits
    Then it names those two, and between them every digit

    Examples:
      | low | high |
      | -29 | -29  |
      | -4  | -4   |
      | -8  | -16  |
      | -16 | -8   |

  @DTMF-15
  Scenario: 160 digits are named through white noise that is 12 dB below each tone
    Given the sixteen digits in random order, 10 times over, as tones of 50 ms with pauses of 50 to 60 ms
    And the channel adds noise at 15 dB SNR
    When it hears this between two faultless digits
    Then it names those two, and between them every digit, with at most 1 error

  @DTMF-15
  Scenario Outline: A third tone does no harm that is 16 dB below each of the two
    Basis: the data sheet, as read in its text; the frequencies are a bench convention
    Given the sixteen digits in random order, 2 times over, as tones of 60 ms with pauses of 60 to 75 ms
    And a steady tone of <third> Hz is added at -26 dBm0
    When it hears this between two faultless digits
    Then it names those two, and between them every digit

    Examples:
      | third |
      | 1070  |
      | 2000  |

  @DTMF-15
  Scenario: Nor does dial tone that is 22 dB above the weakest valid level
    Basis: the data sheet, as read in its text; the digits' level is a bench convention
    Given the sixteen digits in random order, 2 times over, as tones of 60 ms with pauses of 60 to 75 ms
    And the low tone is at -14 dBm0 and the high tone at -14 dBm0
    And a steady tone of 350 Hz is added at -10 dBm0
    And a steady tone of 440 Hz is added at -10 dBm0
    When it hears this between two faultless digits
    Then it names those two, and between them every digit

  @DTMF-16
  Scenario Outline: A digit with a tone that is off by 3.5 % is refused
    Given the sixteen digits in random order, 2 times over, as tones of 60 ms with pauses of 60 to 75 ms
    And the low tone is off by <low> % and the high tone by <high> %
    When it hears this between two faultless digits
    Then it names those two, and between them no digit

    Examples:
      | low  | high |
      | -3.5 | 0    |
      | 3.5  | 0    |
      | 0    | -3.5 |
      | 0    | 3.5  |
      | -3.5 | -3.5 |
      | 3.5  | 3.5  |

  @DTMF-16
  Scenario: A tone of 12 ms is no digit
    Basis: bench convention
    Given the sixteen digits in random order, 2 times over, as tones of 12 ms with pauses of 70 to 85 ms
    When it hears this between two faultless digits
    Then it names those two, and between them no digit

  @DTMF-16
  Scenario: Digits at -55 dBm0 are refused
    Basis: bench convention
    Given the sixteen digits in random order, 1 time over, as tones of 60 ms with pauses of 60 to 75 ms
    And the low tone is at -55 dBm0 and the high tone at -55 dBm0
    When it hears this between two faultless digits
    Then it names those two, and between them no digit

  @DTMF-16
  Scenario: A tone alone, or two tones of one group, are no digit
    Basis: bench convention
    Given these sounds, each for 100 ms and with each tone at -10 dBm0:
      | tones (Hz) |
      | 697        |
      | 770        |
      | 852        |
      | 941        |
      | 1209       |
      | 1336       |
      | 1477       |
      | 1633       |
      | 697, 852   |
      | 770, 941   |
      | 1209, 1477 |
      | 1336, 1633 |
      | 350, 440   |
    When it hears this between two faultless digits
    Then it names those two, and between them no digit

  @DTMF-16
  Scenario: Speech is hardly ever taken for a digit
    Basis: bench convention
    Given 40 s of synthetic vowels
    When it hears this between two faultless digits
    Then it names those two, and between them no digit, with at most 2 errors
