@smart-card
Feature: Selection of protocol and rate

  Straight after the ATR, a reader may send a PPS request: FF, a byte that names the protocol, perhaps a rate in the code of TA1,
  and the XOR of these. The card agrees by sending the request back. If it leaves the rate out, both stay at the default of 372
  clock cycles a bit. A card in its specific mode takes no PPS.

  @CRD-13
  Scenario Outline: The card agrees to a protocol that it offers, and works at the rate that it confirms
    Source: ISO/IEC 7816-3:2006, clause 9, as libccid applies it
    Basis: ISO/IEC 7816-3:2006, as quoted by others
    When the reader sends a PPS request for <protocol> with <rate>, and then:
      | command                       | bytes            |
      | SELECT an unknown application | 00A40400 05 5×A4 |
      | SELECT an unknown application | 00A40400 05 5×A4 |
    Then the card sends the request back, with its rate or without any
    And it answers all the commands alike
    And every response ends in a status word from 6100 to 6FFF or 9000 to 9FFF, and has no data if that is 6400 to 6FFF

    Examples:
      | protocol | rate                |
      | T=0      | no rate             |
      | T=0      | the default rate    |
      | T=0      | the card's own rate |
      | T=1      | no rate             |
      | T=1      | the default rate    |
      | T=1      | the card's own rate |

  @CRD-14
  Scenario Outline: The card does not agree to a request that is damaged or that it cannot follow
    It must stay silent after a damaged request. To one for a reserved protocol, it may also answer with another protocol.

    Source: ISO/IEC 7816-3:2006, 9.1, from memory
    Basis: bench convention
    When a card that offers <protocol> is sent a PPS request with <flaw>
    Then the card does not confirm the request

    Examples:
      | protocol | flaw                       |
      | T=0      | a wrong check byte         |
      | T=0      | the reserved protocol T=13 |
      | T=1      | a wrong check byte         |
      | T=1      | the reserved protocol T=13 |
