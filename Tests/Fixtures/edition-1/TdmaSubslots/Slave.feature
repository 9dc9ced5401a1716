@tdma-subslots
Feature: A slave station divides its burst among its terminals

  Only the abstract of EP 0 700 175 was available. It gives the 64 kbit/s area and the three rates; the burst format is ours.

  Basis: bench convention

  @TSS-01
  Scenario: One burst carries 2, 4 or 8 messages where an undivided area serves one terminal
    Source: EP 0 700 175 A3, abstract
    Basis: the abstract for the rates; bench convention for the 4 ms frame and the burst
    When the device builds a full burst at each rate of the golden table "rates.csv"
    Then each burst is 360 bits long, and holds its messages one after the other from bit 40

  @TSS-02
  Scenario: Every field of a burst is in its place
    Unique word EB90, control 1680, its CRC 77, the message, 24 idle bytes FF, the message's CRC C5, 7 bytes FF.
    Source: EP 0 700 175 A3, abstract, second means
    Given station 5 has only the message 0123456789ABCDEF, for sub-area 0 at 16 kbit/s
    When the device builds the burst
    Then the output equals the golden vector "station-5.bits"

  @TSS-02
  Scenario Outline: Any pattern of idle sub-areas is announced and filled
    Source: EP 0 700 175 A3, abstract, second means
    Given the test is run 20 times
    And a station has random messages at <rate> kbit/s, with about half its sub-areas idle
    When the device builds the burst
    Then the output equals the reference's

    Examples:
      | rate |
      | 32   |
      | 16   |
      | 8    |

  @TSS-07
  Scenario Outline: Messages that do not divide the area equally are refused
    Source: EP 0 700 175 A3, abstract
    Given a station has 4 random messages of 64 bits to send at 16 kbit/s
    When the device builds the burst
    Then the output holds exactly 360 bits
    When the device is then asked for <count> messages of <length> bits at <rate> kbit/s
    Then it refuses, and sends no bit

    Examples:
      | wrong  | count | length | rate |
      | rate   | 1     | 256    | 64   |
      | rate   | 4     | 64     | 12   |
      | count  | 3     | 64     | 16   |
      | count  | 8     | 32     | 16   |
      | length | 4     | 63     | 16   |
      | length | 4     | 65     | 16   |
