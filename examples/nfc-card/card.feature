Feature: A 13.56 MHz card answers and keeps data

  For a MIFARE Classic card or an NFC Forum Type 2 tag. It overwrites block 4.
  Source: ISO/IEC 14443-3 type A
  Basis: bench convention

  @CARD-01
  Scenario: The card is found
    When the reader looks for a card
    Then a card is present
    And its UID has between 4 and 10 bytes

  @CARD-02
  Scenario: The UID is the same at every power-up
    Given the test is run 10 times
    When the reader looks for a card
    Then every trial finds the same UID

  @CARD-03
  Scenario: A block keeps its data while the field is off
    Given the test is run 3 times
    When the reader writes random data to block 4
    And the reader reads block 4
    Then the block holds what was written

  @CARD-04
  Scenario: The card answers promptly
    When the reader reads block 4
    Then the card answers the read within 250 ms

  @CARD-05
  Scenario: The card does not answer from afar
    When the reader looks for a card
    Then a card is present
    When the operator is asked to "hold the card 20 cm above the reader"
    And the reader looks for a card
    Then no card is present
    When the operator is asked to "put the card back"
    And the reader looks for a card
    Then a card is present
