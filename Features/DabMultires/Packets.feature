@dab-multires
Feature: Every receiver gets stream 1, and a good channel adds stream 2

  The interleavers hold 15 CIFs and 11 packets back. So 91 packets fill 8 frames in profile 3A, and 37 of them come out.
  A packet is good if it is correct and flagged so.

  Basis: bench convention

  @DAB-09
  Scenario Outline: The picture degrades in two steps
    No receiver can read stream 2 at 7 dB: the overlay then holds under 0.3 bit a carrier, and its codes need 0.92.
    Source: EP 0 869 649 B1, claims 4 and 8, [0003]
    Given 91 random transport packets in each stream, encoded and modulated
    And the channel adds noise at <SNR> dB SNR per carrier
    When the device demodulates the signal and decodes both streams
    Then stream 1 gives at least 36 good packets
    And stream 2 gives <second> good packets
    And no wrong packet is flagged good

    Examples:
      | SNR | second      |
      | 7   | exactly 0   |
      | 23  | at least 36 |

  @DAB-10
  Scenario: A moving receiver gets stream 1 with the overlay on
    Source: EP 0 869 649 B1, [0003], [0012]
    Given 91 random transport packets in each stream, encoded and modulated
    And the signal passes equal Rayleigh paths at 0, 3 and 10 samples, with a Doppler shift of up to 25 Hz
    And the channel adds noise at 14 dB SNR per carrier
    When the device demodulates the signal and decodes stream 1
    Then stream 1 gives at least 35 good packets
    And no wrong packet is flagged good

  @DAB-11
  Scenario: A fixed receiver gets twice 1.824 Mbit/s
    In profile 4B, 537 packets fill 5 frames, and 123 of them come out.
    Source: EP 0 869 649 B1, [0012]
    Basis: the document for the rate; bench convention for the level
    Given the setting profile=4B
    And 537 random transport packets in each stream, encoded and modulated
    And the channel adds noise at 28 dB SNR per carrier
    When the device demodulates the signal and decodes both streams
    Then stream 1 gives at least 121 good packets
    And stream 2 gives at least 121 good packets
    And no wrong packet is flagged good

  @DAB-12
  Scenario: The time interleaver bridges two lost CIFs
    Source: EP 0 869 649 B1, claim 8
    Basis: theory
    Given 91 random transport packets
    And they are encoded, and CIFs 18 to 19 are erased
    When the device decodes the soft bits
    Then stream 1 gives exactly 37 good packets
    And no wrong packet is flagged good

  @DAB-12
  Scenario Outline: The outer code corrects a burst of 12 × 8 bytes, and flags a longer one
    Source: EP 0 869 649 B1, claim 8
    Basis: theory
    Given 91 random transport packets
    And they are encoded, but <bytes> bytes in a row from byte 4000 are inverted between the outer and the inner code
    When the device decodes the soft bits
    Then stream 1 gives <good> good packets
    And stream 1 gives <bad> packets flagged bad
    And no wrong packet is flagged good

    Examples:
      | bytes | good        | bad        |
      | 96    | exactly 37  | exactly 0  |
      | 120   | at least 24 | at least 1 |
