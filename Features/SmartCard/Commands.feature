@smart-card
Feature: Commands and responses

  A command is CLA, INS, P1 and P2; then perhaps Lc and that many bytes of data; then perhaps Le, the most bytes that the response
  may hold, where 00 means 256. A response is data and a status word. The reader repeats a command after 6Cxx with that Le, and
  sends GET RESPONSE after 61xx. Each list of commands begins with a reset. 5×A4 stands for five bytes A4, a name that no
  application has.

  A card need not have any file or application, nor give challenges. It may refuse a command with any checking error: 6700 to
  6FFF but for 6Cxx, or a SIM's 94xx.

  Basis: ISO/IEC 7816-4:2005, as quoted by others

  @CRD-05
  Scenario: Commands of all four cases get well-formed responses
    Source: ISO/IEC 7816-4:2005, 5.1 and 5.1.3
    When the reader sends these commands:
      | command                                      | bytes                                       |
      | case 1: an unassigned instruction            | 00020000                                    |
      | case 2: GET CHALLENGE, 1 byte                | 00840000 01                                 |
      | case 2: GET CHALLENGE, 8 bytes               | 00840000 08                                 |
      | case 2: GET CHALLENGE, 256 bytes             | 00840000 00                                 |
      | case 3: SELECT the master file               | 00A4000C 02 3F00                            |
      | case 3: SELECT with the most data            | 00A40400 FF 255×A4                          |
      | case 4: SELECT GlobalPlatform's card manager | 00A40400 08 A000000151000000 00             |
      | case 4: SELECT a bank card's directory       | 00A40400 0E 315041592E5359532E4444463031 00 |
    Then every response ends in a status word from 6100 to 6FFF or 9000 to 9FFF, and has no data if that is 6400 to 6FFF
    And no response is longer than Le allows, and the bytes that 61xx or 6Cxx announces are there to be had

  @CRD-05
  Scenario: The card is in working order
    Source: a card whose memory or program has failed still sends valid status words
    Basis: bench convention
    When the reader sends these commands:
      | command                       | bytes            |
      | an unassigned instruction     | 00020000         |
      | SELECT an unknown application | 00A40400 05 5×A4 |
      | SELECT the master file        | 00A4000C 02 3F00 |
      | GET CHALLENGE                 | 00840000 08      |
    Then some status word is another than 6F00, which gives no diagnosis
    And no response reports a failure of memory, 65xx

  @CRD-06
  Scenario Outline: A command that has no meaning is refused, and the card works on
    Source: ISO/IEC 7816-4:2005, 5.1.1 to 5.1.3, for the values and the errors; that the card must refuse is our reading
    Basis: bench convention
    When the reader sends these commands:
      | command                       | bytes            |
      | SELECT an unknown application | 00A40400 05 5×A4 |
      | <command>                     | <bytes>          |
      | SELECT an unknown application | 00A40400 05 5×A4 |
    Then the card refuses command 2 with a checking error, which is named from "status-words.csv"
    And it answers command 3 as it did command 1

    Examples:
      | command                   | bytes            |
      | an unassigned instruction | 00020000         |
      | the invalid class FF      | FFA4000C 02 3F00 |
      | SELECT with a reserved P1 | 00A4F00C 02 3F00 |

  @CRD-07
  Scenario Outline: What is not there cannot be selected or read
    Source: ISO/IEC 7816-4:2005, 5.1.3, for the errors; that the card must refuse is our reading
    Basis: bench convention
    When the reader sends these commands:
      | command                | bytes            |
      | SELECT the master file | 00A4000C 02 3F00 |
      | <command>              | <bytes>          |
      | SELECT the master file | 00A4000C 02 3F00 |
    Then the card refuses command 2 with a checking error, which is named from "status-words.csv"
    And it answers command 3 as it did command 1

    Examples:
      | command                             | bytes                |
      | SELECT the reserved identifier FFFF | 00A4000C 02 FFFF     |
      | SELECT an unknown name of 5 bytes   | 00A40400 05 5×A4     |
      | SELECT an unknown name of 16 bytes  | 00A40400 10 16×A4 00 |
      | READ BINARY with no file selected   | 00B00000 01          |

  @CRD-08
  Scenario Outline: A command of a wrong length is refused, and the card works on
    T=0 cannot carry a command whose Lc disagrees with its data, so those rows are not tested there.

    Source: ISO/IEC 7816-4:2005, 5.1 and 5.1.3, for the lengths and the errors; that the card must refuse is our reading
    Basis: bench convention
    When the reader sends these commands:
      | command                       | bytes            |
      | SELECT an unknown application | 00A40400 05 5×A4 |
      | <command>                     | <bytes>          |
      | SELECT an unknown application | 00A40400 05 5×A4 |
    Then the card refuses command 2 with a checking error, which is named from "status-words.csv"
    And it answers command 3 as it did command 1

    Examples:
      | command                            | bytes                 |
      | SELECT with less data than Lc says | 00A4000C 05 3F00      |
      | SELECT with more data than Lc says | 00A4000C 02 3F00 A4A4 |
      | SELECT an identifier of 3 bytes    | 00A4000C 03 3F00A4    |
      | SELECT a name of 255 bytes         | 00A40400 FF 255×A4    |

  @CRD-11
  Scenario: Challenges are whole, and neither repeat nor lean
    The limits are seven standard deviations from the mean of 540 fair challenges of 8 bytes.

    Source: a challenge that can be foreseen lets an old authentication be played again
    Basis: bench convention
    Given the test is run 2 times
    When the reader sends the command 00840000 08, 270 times
    Then each challenge has the length that was asked for, or that the card asked for with 6Cxx
    And no challenge comes twice
    And each of their bits takes both values
    And the share of ones is between 48 and 52 %
    And the share of bits that change from one challenge to the next is between 48 and 52 %

  @CRD-12
  Scenario: The card answers alike beyond the wrap of a counter of 8 bits
    Source: a session may hold any number of commands
    Basis: bench convention
    When the reader sends the command 00A4000C 02 3F00, 300 times
    Then it answers all the commands alike
    And every response ends in a status word from 6100 to 6FFF or 9000 to 9FFF, and has no data if that is 6400 to 6FFF
