Feature: An IC card answers, and keeps its file behind its PIN

  SC-01 to SC-04 only read, and suit most cards of ISO/IEC 7816-4. Those tagged "pin" present the PIN, and the one tagged "write"
  changes the file 0101. Run those only on a card that you know: a few wrong PINs lock a card for good.
  Source: ISO/IEC 7816-3 and -4
  Basis: bench convention

  @SC-01
  Scenario: The answer to reset is well formed
    When the card is reset
    Then the answer to reset is well formed
    And its historical bytes are 80 *

  @SC-02
  Scenario Outline: The card selects what it has, and refuses the rest
    When the card is sent the APDU <command>
    Then the status word is <status>

    Examples:
      | command               | status |
      | 00A4000C [3F00]       | 9000   |
      | 00A4000C [1234]       | 6A82   |
      | 00A40400 [A000000099] | 6A82   |

  @SC-03
  Scenario: Each challenge is new, also after a reset
    When the card is sent the APDU 00840000 08
    Then the status word is 9000
    And the response data is kept as "first"
    When the card is reset
    And the card is sent the APDU 00840000 08
    Then the response data has exactly 8 bytes
    And the response data differs from {first}

  @SC-04
  Scenario: The card responds promptly
    When the card is sent the APDU 00A4000C [3F00]
    Then the status word is 9000
    And the card responds within 2 s

  @SC-05 @pin
  Scenario: The card takes its PIN, and no other
    When the card is sent the APDU 00200001 [30 30 30 30], which holds no secret
    Then the status word is 63??
    When the card is sent the APDU 00200001 [{pin}]
    Then the status word is 9000

  @SC-06 @pin @write
  Scenario: Only the holder of the PIN may write the file
    When the card is sent the APDU 00840000 C8
    And the response data is kept as "random"
    And the card is sent the APDU 00A40004 [0101] 00
    Then the response data is 62 [83 [0101]]
    When the card is sent the APDU 00D60000 [{random}]
    Then the status word is 6982
    When the card is sent the APDU 00200001 [{pin}]
    And the card is sent the APDU 00D60000 [{random}]
    Then the status word is 9000
    When the card is sent the APDU 00B00000 00
    Then the response data is {random} C8 C9 * FF
