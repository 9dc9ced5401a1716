@multires-qam
Feature: Shifted QAM on every carrier of OFDM

  384 carriers of a 512-point transform at 8 MHz, with a guard of 8 µs. A frame has two reference symbols, a header symbol
  and its payload. The receiver is not told m or n, nor where a frame starts. The document's C/N is Es/N0 on each carrier.
  m is the number of points and n the shift. The layout THREE has 5 packets with both codes and 10 with Reed-Solomon alone
  on stream D1, and 10 with both codes on D2.

  Basis: bench convention

  Background:
    Given frames on OFDM

  @MRQ-22
  Scenario: A short frame
    Source: EP 0 562 875 B1, [0325] to [0329]
    Given 16-QAM with a shift of 2
    And each frame holds these layers:
      | stream | code | packets |
      | D1     | none | 1       |
      | D2     | none | 1       |
    And the golden vector "two-packets.bin" as input
    When the device transmits them
    Then the output matches the golden vector "frame-ofdm.cf32" within 1e-3

  @MRQ-22
  Scenario: Three layers take 46 symbols of 576 samples
    Source: EP 0 562 875 B1, [0325] to [0329]
    Given 16-QAM with a shift of 2
    And the layout THREE
    And random packets for one frame
    When the device transmits them
    Then the output matches the reference's within 1e-3
    And the output holds exactly 26496 samples
    And each OFDM prefix equals its symbol's tail within 1e-3
    And each unused OFDM bin holds at most -60 dB of a carrier's mean power
    And the report shows the spectrum as "The OFDM spectrum"

  @MRQ-23
  Scenario Outline: A ghost within the guard leaves the steps in place
    Source: EP 0 562 875 B1, [0331] to [0335], Fig. 130
    Basis: the document for the ghost of 2 µs; bench convention for the rest
    Given 16-QAM with a shift of 2
    And the layout THREE
    And the test is run 2 times
    And a frame of random packets
    And the signal begins after a random pause of up to 2000 samples
    And a ghost of -8 dB arrives <delay> µs late, at 1 rad
    And the sender's carrier is off by <offset> Hz
    And the channel adds noise at <C/N> dB Es/N0
    When the device receives the signal
    Then the first <layers> layers deliver at least 90 % of their packets
    And no wrong packet is flagged good

    Examples:
      | delay | offset | C/N | layers |
      | 2     | 0      | 6   | 1      |
      | 2     | 0      | 15  | 2      |
      | 2     | 0      | 19  | 3      |
      | 7.5   | 0      | 6   | 1      |
      | 7.5   | 0      | 15  | 2      |
      | 7.5   | 0      | 19  | 3      |
      | 2     | 3000   | 6   | 1      |
      | 2     | -3000  | 19  | 3      |

  @MRQ-24
  Scenario: The receiver follows the mode of each frame
    Source: EP 0 562 875 B1, claim 1
    Basis: the document
    Given each frame holds these layers:
      | stream | code                     | packets |
      | D1     | Reed-Solomon and trellis | 4       |
      | D2     | Reed-Solomon and trellis | 4       |
    And frames of random packets, back to back, in these modes:
      | m  | n   |
      | 4  | 1   |
      | 16 | 2   |
      | 64 | 2.8 |
      | 16 | 1.5 |
      | 4  | 1   |
    And the signal begins after a random pause of up to 2000 samples
    And a ghost of -8 dB arrives 2 µs late, at 1 rad
    And the channel adds noise at 28 dB Es/N0
    When the device receives the signal
    Then it reports the m of each frame, and its n within 1/256
    And layer D1-1 delivers at least 90 % of its packets
    And layer D2-1 delivers at least 90 % of its packets
    And layer D2-1 is "absent" from exactly the frames with m = 4
    And no wrong packet is flagged good

  @MRQ-24
  Scenario: On a poor channel it still reads D1, and flags D2
    Source: EP 0 562 875 B1, claim 1
    Basis: the document
    Given each frame holds these layers:
      | stream | code                     | packets |
      | D1     | Reed-Solomon and trellis | 4       |
      | D2     | Reed-Solomon and trellis | 4       |
    And frames of random packets, back to back, in these modes:
      | m  | n   |
      | 4  | 1   |
      | 16 | 2   |
      | 64 | 2.8 |
      | 16 | 1.5 |
      | 4  | 1   |
    And the signal begins after a random pause of up to 2000 samples
    And a ghost of -8 dB arrives 2 µs late, at 1 rad
    And the channel adds noise at 8 dB Es/N0
    When the device receives the signal
    Then it reports the m of each frame, and its n within 1/256
    And layer D1-1 delivers at least 90 % of its packets
    And every packet of layer D2-1 is flagged bad
    And no wrong packet is flagged good
