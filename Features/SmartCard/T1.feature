@smart-card
Feature: The block protocol T=1

  A block is an address (NAD), a control byte, a length, that many bytes, and their XOR or CRC. I-blocks carry commands and
  responses, and each side numbers its own 0, 1, 0 and so on. What does not fit into one is sent as a chain of links. An R-block
  asks for the I-block of some number, and S-blocks carry requests and their responses. The card takes blocks of IFSC bytes, which
  its ATR states, and the reader of IFSD bytes, at first 32. The reader grants the card's requests for time and for another IFSC.

  00A40400 0C 12×A4 selects an application that does not exist. The other commands ask for challenges, and select the master file
  and some common applications.

  Basis: ISO/IEC 7816-3:2006, as quoted by others

  @CRD-17
  Scenario: Commands of all four cases pass in well-formed blocks
    Source: ISO/IEC 7816-3:2006, 11.3 and rules 1 and 2 of 11.6, as libese and libccid apply them
    Given the test is run 2 times
    When the reader sends these commands by T=1:
      | command                                      | bytes                                       |
      | case 1: an unassigned instruction            | 00020000                                    |
      | case 2: GET CHALLENGE, 1 byte                | 00840000 01                                 |
      | case 2: GET CHALLENGE, 8 bytes               | 00840000 08                                 |
      | case 2: GET CHALLENGE, 256 bytes             | 00840000 00                                 |
      | case 3: SELECT the master file               | 00A4000C 02 3F00                            |
      | case 4: SELECT the master file, for its FCP  | 00A40004 02 3F00 00                         |
      | case 4: SELECT GlobalPlatform's card manager | 00A40400 08 A000000151000000 00             |
      | case 4: SELECT a bank card's directory       | 00A40400 0E 315041592E5359532E4444463031 00 |
    Then each block of the card has the NAD 00, the right length and the right check, and its I-blocks alternate from 0
    And every response ends in a status word from 6100 to 6FFF or 9000 to 9FFF, and has no data if that is 6400 to 6FFF
    And no response is longer than Le allows, and the bytes that 61xx or 6Cxx announces are there to be had

  @CRD-18
  Scenario: A command means the same in a chain as in one block
    Source: ISO/IEC 7816-3:2006, rules 2.2 and 5 of 11.6, as libese applies them
    When the reader sends by T=1:
      | what      | bytes             | bytes a block |
      | a command | 00A40400 0C 12×A4 |               |
      | a command | 00A40400 0C 12×A4 | 5             |
      | a command | 00A40400 0C 12×A4 | 16            |
    Then the card acknowledges each link but the last with an R-block that asks for the next
    And it answers all the commands alike

  @CRD-18
  Scenario: The card takes blocks as long as its IFSC
    The command has 260 bytes, so its first link is full whatever IFSC is.

    Source: ISO/IEC 7816-3:2006, 11.4.2, as openemv/emv-utils has it
    When the reader sends by T=1:
      | what      | bytes              |
      | a command | 00A40400 0C 12×A4  |
      | a command | 00A40400 FF 255×A4 |
      | a command | 00A40400 0C 12×A4  |
    Then the card acknowledges each link but the last with an R-block that asks for the next
    And it answers command 3 as it did command 1

  @CRD-19
  Scenario: Until it is told otherwise, the card sends at most 32 bytes in a block
    Source: ISO/IEC 7816-3:2006, 11.4.2 and rule 5 of 11.6, as libese applies them
    When the reader sends by T=1:
      | what      | bytes                                       |
      | a command | 00840000 40                                 |
      | a command | 00840000 00                                 |
      | a command | 00A40004 02 3F00 00                         |
      | a command | 00A40400 08 A000000151000000 00             |
      | a command | 00A40400 0E 315041592E5359532E4444463031 00 |
    Then the card chains each response that is longer than IFSD, in blocks that are not

  @CRD-19
  Scenario: The card takes a larger and a smaller IFSD, and keeps to the last
    Source: ISO/IEC 7816-3:2006, rule 4 of 11.6, as libese applies it
    When the reader sends by T=1:
      | what           | bytes                                       |
      | S(IFS request) | FE                                          |
      | a command      | 00840000 00                                 |
      | S(IFS request) | 10                                          |
      | a command      | 00840000 40                                 |
      | a command      | 00840000 00                                 |
      | a command      | 00A40004 02 3F00 00                         |
      | a command      | 00A40400 08 A000000151000000 00             |
      | a command      | 00A40400 0E 315041592E5359532E4444463031 00 |
    Then the card answers each S-block with its response, which holds the same bytes
    And the card chains each response that is longer than IFSD, in blocks that are not

  @CRD-20
  Scenario: The card asks again for a damaged block, whether first, later or in a chain
    Source: ISO/IEC 7816-3:2006, rule 7.1 of 11.6, as libese applies it
    When the reader sends by T=1:
      | what                                               | bytes             | bytes a block |
      | a command, its last block first with a wrong check | 00A40400 0C 12×A4 |               |
      | a command, its last block first with a wrong check | 00A40400 0C 12×A4 |               |
      | a command, its last block first with a wrong check | 00A40400 0C 12×A4 | 9             |
      | a command                                          | 00A40400 0C 12×A4 |               |
    Then the card answers each spoilt block with an R-block that reports an error and asks for it again
    And it answers all the commands alike

  @CRD-20
  Scenario: The card does not take a block with the wrong number
    Source: ISO/IEC 7816-3:2006, rules 1 and 7.1 of 11.6, as libese applies them
    When the reader sends by T=1:
      | what                                                  | bytes             |
      | a command, its last block first with the wrong number | 00A40400 0C 12×A4 |
      | a command                                             | 00A40400 0C 12×A4 |
    Then the card answers each spoilt block with an R-block that reports an error and asks for it again
    And it answers all the commands alike

  @CRD-20
  Scenario: The card repeats a block that the reader has missed, and does not run the command again
    Source: ISO/IEC 7816-3:2006, rule 7.1 of 11.6, as libese and libccid rely on it
    When the reader sends by T=1:
      | what                                           | bytes             |
      | a command                                      | 00A40400 0C 12×A4 |
      | an R-block that asks for the card's last block |                   |
      | a command                                      | 00840000 08       |
      | an R-block that asks for the card's last block |                   |
      | a command                                      | 00A40400 0C 12×A4 |
    Then the card sends its last block again, unchanged
    And it answers command 3 as it did command 1

  @CRD-21
  Scenario: After a resynchronisation, both sides number their blocks from 0 again
    It comes once after an odd and once after an even number of commands.

    Source: ISO/IEC 7816-3:2006, rules 6.2 and 6.3 of 11.6, as libccid applies them
    When the reader sends by T=1:
      | what               | bytes             |
      | a command          | 00A40400 0C 12×A4 |
      | S(RESYNCH request) |                   |
      | a command          | 00A40400 0C 12×A4 |
      | a command          | 00A40400 0C 12×A4 |
      | S(RESYNCH request) |                   |
      | a command          | 00A40400 0C 12×A4 |
    Then the card answers each S-block with its response, which holds the same bytes
    And each block of the card has the NAD 00, the right length and the right check, and its I-blocks alternate from 0
    And it answers all the commands alike

  @CRD-22
  Scenario: Each block comes within the block waiting time
    That time is 11 bits and 2^BWI × 960 × 372 clock cycles, with BWI from the ATR.
    A request for time multiplies it for one block.

    Source: ISO/IEC 7816-3:2006, 11.4.3, as openemv/emv-utils has it, and rule 3 of 11.6
    When the reader sends these commands by T=1:
      | command                              | bytes                                       |
      | SELECT an unknown application        | 00A40400 05 5×A4                            |
      | GET CHALLENGE                        | 00840000 08                                 |
      | SELECT the master file, for its FCP  | 00A40004 02 3F00 00                         |
      | SELECT GlobalPlatform's card manager | 00A40400 08 A000000151000000 00             |
      | SELECT a bank card's directory       | 00A40400 0E 315041592E5359532E4444463031 00 |
    Then the card is silent for at most 100 % of the waiting time that it has
