@smart-card
Feature: The answer to reset

  After a reset, a contact card sends its ATR: the byte TS, the format byte T0, interface bytes (TA1, TB1, TC1, TD1, TA2 and so
  on), historical bytes, and the check byte TCK unless it offers only T=0. The high half of T0 and of each TD says which
  interface bytes follow. A contactless card's ATS and the CIP of a chip on SPI are held to their own lengths instead.

  Basis: ISO/IEC 7816-3:2006, as quoted by others

  @CRD-01
  Scenario: The answer has the length that it announces, and the right check byte
    Source: ISO/IEC 7816-3:2006, 8.1, 8.2 and 8.2.5, as openemv/emv-utils has them
    Given the test is run 2 times
    When the reader resets the card
    Then its answer is whole: TS is 3B or 3F, the length is as announced and at most 33 bytes, and TCK is right

  @CRD-02
  Scenario: No interface byte has a reserved value
    Source: ISO/IEC 7816-3:2006, 8.2.3, 8.3, 10.2, 11.4.2 and 11.4.3, as openemv/emv-utils and a reader's firmware quote them
    When the reader resets the card
    Then the codes of Fi and Di in TA1 are among those of "rate-codes.csv"
    And WI is not 0, IFSC is from 1 to 254, and BWI is at most 9
    And the protocols are named in ascending order, and TD1 does not name T=15
    And a class indicator, if there is one, names at least one class of supply

  @CRD-03
  Scenario: Historical bytes that claim the standard's format have it
    Source: ISO/IEC 7816-4:2005, 8.1.1, as openemv/emv-utils has it
    Basis: ISO/IEC 7816-4:2005, as quoted by others
    When the reader resets the card
    Then historical bytes that begin with 00 or 80 are whole compact TLV objects, and after 00 three bytes of status end them

  @CRD-04
  Scenario: The card keeps to one answer for a cold reset and one for a warm reset
    Source: programs know a card by its ATR
    Basis: bench convention
    Given the test is run 6 times
    When the reader resets the card
    Then the card gives at most 2 different answers
