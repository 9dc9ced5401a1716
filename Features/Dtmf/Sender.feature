@dtmf
Feature: A DTMF sender

  The sender works at its own pace and level. A sine wave at full scale is +3.14 dBm0.
  For a keypad of twelve keys, leave out the tag fourth-column.

  Source: ITU-T Q.23, sections 6 and 7
  Basis: Q.23, as quoted by thomasgilbert481/tt_um_loom

  @DTMF-01
  Scenario Outline: Each digit gives one burst, of the tones of its row and its column
    Source: ITU-T Q.23, section 6
    Given the test is run 2 times
    When the sender is asked for the digits "<digits>"
    Then it sends one pair of tones for each, which is nearest to that digit's

    Examples:
      | digits       |
      | 123456789*0# |
      | 1100**##99   |

    @fourth-column
    Examples:
      | digits |
      | ABCDD  |

  @DTMF-02
  Scenario Outline: Each frequency is within 1.8 %
    Source: ITU-T Q.23, section 7.1
    When the sender is asked for the digits "<digits>"
    Then each tone is within 1.8 % of the golden table "keypad.csv"

    Examples:
      | digits       |
      | 123456789*0# |

    @fourth-column
    Examples:
      | digits |
      | ABCDD  |

  @DTMF-03
  Scenario Outline: All distortion products together are 20 dB below the tones
    Source: ITU-T Q.23, section 7.2
    When the sender is asked for the digits "<digits>"
    Then in each digit, all else together is at most -20 dB against the two tones

    Examples:
      | digits       |
      | 123456789*0# |

    @fourth-column
    Examples:
      | digits |
      | ABCDD  |

  @DTMF-04
  Scenario Outline: Tones and pauses are as long as a receiver needs, and the pauses are quiet
    Source: what a receiver must take by ITU-T Q.24, Table A-1
    Basis: bench convention
    When the sender is asked for the digits "<digits>"
    Then each tone lasts for at least 40 ms, to the nearest ms
    And each pause lasts for at least 40 ms, to the nearest ms
    And the middle of each pause is at most -30 dB against the digits

    Examples:
      | digits       |
      | 123456789*0# |
      | 1100**##99   |

    @fourth-column
    Examples:
      | digits |
      | ABCDD  |

  @DTMF-05
  Scenario Outline: Level and twist are within what a receiver must take
    Source: what a receiver must take by ITU-T Q.24, Table A-1
    Basis: bench convention
    When the sender is asked for the digits "<digits>"
    Then the level of each tone is between -25 and 0 dBm0
    And the high tone's level less the low tone's is between -8 and 4 dB

    Examples:
      | digits       |
      | 123456789*0# |

    @fourth-column
    Examples:
      | digits |
      | ABCDD  |
