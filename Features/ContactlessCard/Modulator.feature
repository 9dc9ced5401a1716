@contactless-card
Feature: One switched capacitor gives both PSK and FSK

  Tr1 adds C2 to the tank's C1, which halves its resonance. Closed for one carrier period it reverses the phase;
  closed for whole bits it shifts the frequency. A bit lasts 32 periods, 80 µs.

  @ICC-01
  Scenario: FSK rings at 400 kHz for a 1, and at 200 kHz and half the height for a 0
    Source: EP 0 730 251 B1, [0031] and [0037], claim 1
    Basis: the document for the frequencies; theory, √(C1/(C1+C2)), for the height; bench convention for the tolerances
    When the card sends 110010 in FSK, with sustain
    Then in its 1 bits the tank rings at the frequency that "tank.csv" prints for Tr1 off, ± 0.5 %
    And in its 0 bits the tank rings at the frequency that "tank.csv" prints for Tr1 on, ± 0.5 %
    And the peaks in its 0 bits are 0.5 ± 0.05 of those in its 1 bits
    And the report plots the tank's voltage from 145 to 185 µs

  @ICC-02
  Scenario: PSK reverses the ring in one slow half-wave, and keeps its energy
    Source: EP 0 730 251 B1, [0036], claim 1
    Basis: theory (energy is kept); bench convention for the tolerances
    When the card sends 11 in PSK, without sustain
    And the card sends 10 in PSK, without sustain
    Then exactly one half-wave is drawn out, to 2.5 ± 0.125 µs
    And that half-wave has 0.5 ± 0.05 of the height of the earlier ring at that time
    And in the second bit the phase differs from the earlier ring's by 180 ± 10 degrees
    And in the second bit the amplitude is at least 0.95 of the earlier ring's
    And the report plots the tank's voltage from 72 to 92 µs

  @ICC-03
  Scenario Outline: The pins select when Tr1 is driven, alike in every frame
    Source: EP 0 730 251 B1, [0035] to [0047], claims 2 and 4
    Basis: the document for the logic; bench convention for the FSK polarity and the start state
    Given the settings pfsel=<PFSEL>, txsel=<TXSEL>, ticksPerBit=2
    And the data bits 100110
    When the device runs contactless-card/gate
    Then the output is the bits <drive>
    When the device runs contactless-card/gate
    Then the output is the bits <drive>

    Examples:
      | PFSEL | TXSEL | drive             |
      | 1     | 1     | 00 10 00 10 00 10 |
      | 1     | 0     | 00 10 10 00 00 10 |
      | 0     | 1     | 00 11 11 00 00 11 |
      | 0     | 0     | 00 11 00 00 00 11 |

  @ICC-04
  Scenario: Left to itself, the ring decays at a Q of 40
    Source: EP 0 730 251 B1, [0078]
    Basis: theory, 8.686·32π/Q dB a bit; bench convention for Q
    When the card sends 11 in PSK, without sustain
    Then its ring falls by 21.8 ± 1 dB in one bit
    And the report plots the tank's voltage from 0 to 160 µs
