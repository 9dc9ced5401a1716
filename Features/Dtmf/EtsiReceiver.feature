@dtmf
Feature: A DTMF receiver by ES 201 235-3

  Each tone is at -10 dBm0 and on its nominal frequency unless a step says otherwise. Where a time is a range, each digit draws
  its own, so that the digits meet the receiver's blocks at every phase. A faultless digit before and after shows that it listens.

  Source: ETSI ES 201 235-3 V1.3.1, section 4.2.2
  Basis: ES 201 235-3, as quoted by Asterisk's main/dsp.c

  Background:
    Given a receiver of the profile etsi

  @DTMF-13
  Scenario Outline: Tones and pauses of more than 40 ms are enough
    Given each of the sixteen digits 3 times running, as tones of <tone> ms with pauses of <pause> ms
    When it hears this between two faultless digits
    Then it names those two, and between them every digit

    Examples:
      | tone     | pause    |
      | 41       | 41 to 56 |
      | 41 to 56 | 41       |

  @DTMF-13
  Scenario Outline: Either tone may be off by 1.5 % and 2 Hz
    Basis: ES 201 235-3, as quoted in public source code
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

  @DTMF-13
  Scenario Outline: Each tone may be from -25 to -4 dBm0, and 6 dB from the other
    Basis: bench convention
    Given the sixteen digits in random order, 2 times over, as tones of 60 ms with pauses of 60 to 75 ms
    And the low tone is at <low> dBm0 and the high tone at <high> dBm0
    When it hears this between two faultless digits
    Then it names those two, and between them every digit

    Examples:
      | low | high |
      | -25 | -25  |
      | -4  | -4   |
      | -8  | -14  |
      | -14 | -8   |

  @DTMF-13
  Scenario: A key that is held for seconds is one digit
    Basis: bench convention
    Given the digits "1D" as tones of 4500 ms with pauses of 100 ms
    When it hears this between two faultless digits
    Then it names those two, and between them every digit

  @DTMF-13
  Scenario: 160 digits are named through white noise that is 15 dB below the two tones
    Basis: bench convention
    Given the sixteen digits in random order, 10 times over, as tones of 50 ms with pauses of 50 to 60 ms
    And the channel adds noise at 15 dB SNR
    When it hears this between two faultless digits
    Then it names those two, and between them every digit, with at most 1 error

  @DTMF-14
  Scenario: A tone of less than 20 ms is no digit
    Given the sixteen digits in random order, 4 times over, as tones of 19 ms with pauses of 70 to 85 ms
    When it hears this between two faultless digits
    Then it names those two, and between them no digit

  @DTMF-14
  Scenario: A break of less than 20 ms does not make two digits of one
    Given the sixteen digits in random order, 2 times over, as tones of 50 to 65 ms with pauses of 60 to 75 ms
    And each tone breaks off for 19 ms, and then sounds for as long again
    When it hears this between two faultless digits
    Then it names those two, and between them every digit

  @DTMF-14
  Scenario: Digits at -55 dBm0 are refused
    Basis: bench convention
    Given the sixteen digits in random order, 1 time over, as tones of 60 ms with pauses of 60 to 75 ms
    And the low tone is at -55 dBm0 and the high tone at -55 dBm0
    When it hears this between two faultless digits
    Then it names those two, and between them no digit

  @DTMF-14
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

  @DTMF-14
  Scenario: Speech is hardly ever taken for a digit
    Basis: bench convention
    Given 40 s of synthetic vowels
    When it hears this between two faultless digits
    Then it names those two, and between them no digit, with at most 2 errors
