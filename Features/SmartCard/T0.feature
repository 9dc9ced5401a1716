@smart-card
Feature: The character protocol T=0

  The reader sends a header of five bytes, and the card answers with a procedure byte. 60 asks for more time. The command's INS
  lets all the remaining data pass, and INS XOR FF one byte of it. Any other 6x or 9x begins the status word, after which the
  card is silent.

  Basis: ISO/IEC 7816-3:2006, as quoted by others

  @CRD-15
  Scenario: Commands of all four cases pass, from no data to the most
    Source: ISO/IEC 7816-3:2006, 10.3 and 12.2, as libccid applies them
    Given the test is run 2 times
    When the reader sends these commands by T=0:
      | command                                      | bytes                                       |
      | case 1: an unassigned instruction            | 00020000                                    |
      | case 2: GET CHALLENGE, 1 byte                | 00840000 01                                 |
      | case 2: GET CHALLENGE, 8 bytes               | 00840000 08                                 |
      | case 2: GET CHALLENGE, 256 bytes             | 00840000 00                                 |
      | case 3: SELECT the master file               | 00A4000C 02 3F00                            |
      | case 3: SELECT with the most data            | 00A40400 FF 255×A4                          |
      | case 4: SELECT the master file, for its FCP  | 00A40004 02 3F00 00                         |
      | case 4: SELECT GlobalPlatform's card manager | 00A40400 08 A000000151000000 00             |
      | case 4: SELECT a bank card's directory       | 00A40400 0E 315041592E5359532E4444463031 00 |
    Then the card steers each command with the procedure bytes 60, INS and INS XOR FF, and ends it with a status word
    And every response ends in a status word from 6100 to 6FFF or 9000 to 9FFF, and has no data if that is 6400 to 6FFF
    And no response is longer than Le allows, and the bytes that 61xx or 6Cxx announces are there to be had

  @CRD-16
  Scenario: Each character comes within the waiting time
    The waiting time is 960 × WI × Fi clock cycles, with WI and Fi from the ATR.

    Source: ISO/IEC 7816-3:2006, 10.2, as openemv/emv-utils has it
    When the reader sends these commands by T=0:
      | command                              | bytes                                       |
      | SELECT an unknown application        | 00A40400 05 5×A4                            |
      | GET CHALLENGE                        | 00840000 08                                 |
      | SELECT the master file, for its FCP  | 00A40004 02 3F00 00                         |
      | SELECT GlobalPlatform's card manager | 00A40400 08 A000000151000000 00             |
      | SELECT a bank card's directory       | 00A40400 0E 315041592E5359532E4444463031 00 |
    Then the card is silent for at most 100 % of the waiting time that it has
