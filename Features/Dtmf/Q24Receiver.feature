@dtmf
Feature: A DTMF receiver by Q.24

  Each tone is at -10 dBm0 and on its nominal frequency unless a step says otherwise. Where a time is a range, each digit draws
  its own, so that the digits meet the receiver's blocks at every phase. A faultless digit before and after shows that it listens.

  Source: ITU-T Q.24, Table A-1, the column of AT&T
  Basis: Q.24, as quoted by thomasgilbert481/tt_um_loom

  Background:
    Given a receiver of the profile q24

  @DTMF-06
  Scenario: 160 digits are named at the highest rate, of one in 93 ms
    Given the sixteen digits in random order, 10 times over, as tones of 46.5 ms with pauses of 46.5 ms
    When it hears this between two faultless digits
    Then it names those two, and between them every digit

  @DTMF-06
  Scenario: Digits from another maker's sender are named
    Basis: bench convention
    Given the test is run 2 times
    And the golden recording "spandsp.wav" of the digits "123A456B789C*0#D"
    When it hears this between two faultless digits
    Then it names those two, and between them every digit

  @DTMF-06
  Scenario: A key that is held for seconds is one digit
    Basis: bench convention
    Given the digits "1D" as tones of 4500 ms with pauses of 100 ms
    When it hears this between two faultless digits
    Then it names those two, and between them every digit

  @DTMF-07
  Scenario Outline: Either tone may be off by 1.5 %
    Given the sixteen digits in random order, 2 times over, as tones of 60 ms with pauses of 60 to 75 ms
    And the low tone is off by <low> % and the high tone by <high> %
    When it hears this between two faultless digits
    Then it names those two, and between them every digit
    And the report plots the share named at <low> % as "Error of the low tone"

    Examples:
      | low  | high |
      | -1.5 | -1.5 |
      | -1.5 | 1.5  |
      | 1.5  | -1.5 |
      | 1.5  | 1.5  |

  @DTMF-07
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

  @DTMF-08
  Scenario Outline: A tone of 40 ms is a digit, and one of 23 ms is not
    Given the sixteen digits in random order, 4 times over, as tones of <tone> ms with pauses of 70 to 85 ms
    When it hears this between two faultless digits
    Then it names those two, and between them <which> digit
    And the report plots the share named at <tone> ms as "Length of the tone"

    Examples:
      | tone | which |
      | 40   | every |
      | 23   | no    |
      | 12   | no    |

  @DTMF-09
  Scenario: A pause of 40 ms parts two equal digits
    Given each of the sixteen digits 3 times running, as tones of 53 to 68 ms with pauses of 40 ms
    When it hears this between two faultless digits
    Then it names those two, and between them every digit

  @DTMF-09
  Scenario Outline: A break of up to 10 ms does not
    Given the sixteen digits in random order, 2 times over, as tones of 50 to 65 ms with pauses of 60 to 75 ms
    And each tone breaks off for <break> ms, and then sounds for as long again
    When it hears this between two faultless digits
    Then it names those two, and between them every digit

    Examples:
      | break |
      | 10    |
      | 4     |

  @DTMF-10
  Scenario Outline: The high tone may be from 8 dB below the low one to 4 dB above it
    Given the sixteen digits in random order, 2 times over, as tones of 60 ms with pauses of 60 to 75 ms
    And the low tone is at <low> dBm0 and the high tone at <high> dBm0
    When it hears this between two faultless digits
    Then it names those two, and between them every digit
    And the report plots the share named at <twist> dB as "Twist"

    Examples:
      | low | high | twist |
      | -8  | -16  | -8    |
      | -17 | -25  | -8    |
      | -12 | -8   | 4     |
      | -25 | -21  | 4     |

  @DTMF-10
  Scenario Outline: Each tone may be from -25 to -4 dBm0
    Basis: bench convention
    Given the sixteen digits in random order, 2 times over, as tones of 60 ms with pauses of 60 to 75 ms
    And the low tone is at <low> dBm0 and the high tone at <high> dBm0
    When it hears this between two faultless digits
    Then it names those two, and between them every digit

    Examples:
      | low | high |
      | -25 | -25  |
      | -4  | -4   |

  @DTMF-10
  Scenario: A weak digit is named just after a strong one
    Basis: bench convention
    Given the sixteen digits in random order, 2 times over, as tones of 50 ms with pauses of 50 to 65 ms
    And the low tone is at -4 dBm0 and the high tone at -4 dBm0
    And every second digit is 21 dB weaker
    When it hears this between two faultless digits
    Then it names those two, and between them every digit

  @DTMF-10
  Scenario: Digits at -55 dBm0 are refused
    Basis: bench convention
    Given the sixteen digits in random order, 1 time over, as tones of 60 ms with pauses of 60 to 75 ms
    And the low tone is at -55 dBm0 and the high tone at -55 dBm0
    When it hears this between two faultless digits
    Then it names those two, and between them no digit

  @DTMF-11
  Scenario: 160 digits are named through white noise that is 15 dB below the two tones
    Source: the receiver tests of libspandsp, which follow the Mitel CM7291 tape
    Basis: bench convention
    Given the sixteen digits in random order, 10 times over, as tones of 50 ms with pauses of 50 to 60 ms
    And the channel adds noise at 15 dB SNR
    When it hears this between two faultless digits
    Then it names those two, and between them every digit, with at most 1 error

  @DTMF-12
  Scenario: A tone alone, or two tones of one group, are no digit
    Source: ITU-T Q.24, section 2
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

  @DTMF-12
  Scenario: Nor are three tones, of two keys that are pressed together
    Source: ITU-T Q.24, section 2
    Given these sounds, each for 100 ms and with each tone at -10 dBm0:
      | tones (Hz)      |
      | 697, 852, 1336  |
      | 770, 941, 1477  |
      | 770, 1209, 1477 |
      | 852, 1336, 1633 |
    When it hears this between two faultless digits
    Then it names those two, and between them no digit

  @DTMF-12
  Scenario: Noise is no digit
    Basis: bench convention
    Given 10 s of silence
    And the channel adds noise of 0.1 rms
    When it hears this between two faultless digits
    Then it names those two, and between them no digit

  @DTMF-12
  Scenario: Speech is hardly ever taken for a digit
    Basis: bench convention
    Given 40 s of synthetic vowels
    When it hears this between two faultless digits
    Then it names those two, and between them no digit, with at most 2 errors
