@contactless-card
Feature: The card lives on the reader's field

  The carrier comes on at 0 ms, the command starts at 5 ms and the reply at 7.88 ms. Unless a scenario says otherwise,
  the coupling factor is 0.02, the field is continuous and the reply is PSK.
  Basis: the document for 5 V and 2.5 V; bench convention for all else

  @ICC-06
  Scenario Outline: The field charges the supply to 5 V and no further
    Source: EP 0 730 251 B1, [0064] and [0065], claim 3
    Given the coupling factor is <k>
    When the scope records VDD while the reader reads 4 bytes from address 0
    Then VDD reaches 5 V after <time> ms ± 15 %
    And the highest VDD is at most 5.05 V
    And the report plots VDD as "k = <k>"

    Examples:
      | k     | time |
      | 0.02  | 0.79 |
      | 0.005 | 4.3  |

  @ICC-06
  Scenario: A weak field does not start the card
    The supply goes on rising during the exchange, but never to the 5 V at which the card starts.
    Source: EP 0 730 251 B1, [0064] and [0065], claim 3
    Given the coupling factor is 0.002
    When the scope records VDD while the reader reads 4 bytes from address 0
    Then the highest VDD before the command is at most 2.5 V
    And the highest VDD is at most 4.9 V
    And the report plots VDD as "k = 0.002"
    When the reader reads 4 bytes from address 0
    Then the reader gets no reply

  @ICC-09
  Scenario: A PSK reply leaves the supply steady, and shows in the reader's own carrier
    Source: EP 0 730 251 B1, [0068] and [0071]
    When the scope records VDD while the reader reads 4 bytes from address 0
    Then the lowest VDD from the command on is at least 4.9 V
    And the report plots VDD as "PSK"
    When the scope records y while the reader reads 4 bytes from address 0
    Then the envelope of y swells by between 0.5 and 1.2 % in the start bit

  @ICC-09
  Scenario: An FSK reply of zeros detunes the tank, and the supply sags
    Source: EP 0 730 251 B1, [0070] and [0071]
    Given the card's pins and the reader are set to PFSEL 0 and TXSEL 1
    When the scope records VDD while the reader reads 4 bytes from address 4
    Then the lowest VDD from the command on is between 4.0 and 4.4 V
    And the report plots VDD as "FSK, four zero bytes"

  @ICC-10
  Scenario: The reservoir lasts for the ID
    Source: EP 0 730 251 B1, [0079]
    Given the field is pulsed
    When the scope records VDD while the reader reads 4 bytes from address 0
    Then VDD at the end of the reply is between 2.9 and 3.5 V

  @ICC-10
  Scenario: The reservoir does not last for 12 bytes
    Source: EP 0 730 251 B1, [0079]
    Given the field is pulsed
    When the scope records VDD while the reader reads 12 bytes from address 0
    Then VDD falls to 2.5 V 5.2 ± 0.5 ms into the reply
    And the report plots VDD as "12 bytes"
    When the reader reads 12 bytes from address 0
    Then the reader gets no reply
