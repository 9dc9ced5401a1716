@smart-card
Feature: Responses that hold data

  A card need not have any particular file or application, so the reader tries the common ones. SELECT may bring file control
  information (FCI) or parameters (FCP), which are objects of tag, length and value (BER-TLV). The last byte of each command is
  Le, the most bytes that the response may hold, where 00 means 256. The reader repeats a command after 6Cxx with that Le, and
  sends GET RESPONSE after 61xx.

  Basis: ISO/IEC 7816-4:2005, as quoted by others

  @CRD-09
  Scenario: What a file or an application says of itself can be parsed
    Source: ISO/IEC 7816-4:2005, 5.3.3, as OpenSC reads such templates
    When the reader sends these commands:
      | command                              | bytes                                       |
      | SELECT the master file, for its FCI  | 00A40000 02 3F00 00                         |
      | SELECT the master file, for its FCP  | 00A40004 02 3F00 00                         |
      | SELECT GlobalPlatform's card manager | 00A40400 08 A000000151000000 00             |
      | SELECT the older card manager        | 00A40400 08 A000000003000000 00             |
      | SELECT a bank card's directory       | 00A40400 0E 315041592E5359532E4444463031 00 |
      | SELECT its contactless directory     | 00A40400 0E 325041592E5359532E4444463031 00 |
      | SELECT the PIV application           | 00A40400 09 A00000030800001000 00           |
    Then data that begins with the tag 62, 64 or 6F is BER-TLV whose lengths add up
    And every response ends in a status word from 6100 to 6FFF or 9000 to 9FFF, and has no data if that is 6400 to 6FFF
    And the card completes at least one of the commands with data, or else this is not tested

  @CRD-10
  Scenario: The card sends no more than it is asked for, and all that it announces
    Source: ISO/IEC 7816-4:2005, 5.1 and 5.1.3
    When the reader sends these commands:
      | command                              | bytes                                       |
      | GET CHALLENGE, 4 bytes               | 00840000 04                                 |
      | GET CHALLENGE, 16 bytes              | 00840000 10                                 |
      | GET CHALLENGE, 255 bytes             | 00840000 FF                                 |
      | SELECT the master file, for its FCI  | 00A40000 02 3F00 02                         |
      | SELECT the master file, for its FCP  | 00A40004 02 3F00 02                         |
      | SELECT GlobalPlatform's card manager | 00A40400 08 A000000151000000 02             |
      | SELECT the older card manager        | 00A40400 08 A000000003000000 02             |
      | SELECT a bank card's directory       | 00A40400 0E 315041592E5359532E4444463031 02 |
      | SELECT its contactless directory     | 00A40400 0E 325041592E5359532E4444463031 02 |
      | SELECT the PIV application           | 00A40400 09 A00000030800001000 02           |
    Then no response is longer than Le allows, and the bytes that 61xx or 6Cxx announces are there to be had
    And the card completes at least one of the commands with data, or else this is not tested
