@dab-multires
Feature: A second stream moves each DQPSK point a little

  Each stream gets the outer code of DVB and then the inner code of DAB, and fills four common interleaved frames (CIFs)
  of a mode I frame. Two bits of stream 2 choose an amplitude (am), a phase (psk) or one of four points (qam) around the
  point of stream 1. The spread d sets how far apart those are.

  Basis: the document for the order of the blocks; their values are those of DVB and of ETS 300 401

  @DAB-01
  Scenario: The first CIF that the time interleaver has filled
    Source: EP 0 869 649 B1, claims 1 and 6
    Given 51 empty transport packets
    When the device encodes them
    Then CIF 16, counted from 0, begins with hex DC16C405011D10A2

  @DAB-01
  Scenario Outline: The encoder is exact to the bit
    Source: EP 0 869 649 B1, claims 1 and 6
    Given the setting profile=<profile>
    And <packets> random transport packets
    When the device encodes them
    Then the output equals the reference's

    Examples:
      | profile | packets |
      | 3A      | 91      |
      | 4B      | 457     |

  @DAB-02
  Scenario Outline: Each type of overlay keeps the power of plain DAB
    Source: EP 0 869 649 B1, claims 1, 3 and 6, Fig. 3
    Basis: the document for the types; bench convention for their geometry
    Given the settings type=<type>, d=<d>
    And 1 frame of random bits in both streams
    When the device modulates them
    Then the output matches the reference's within 0.002
    And the mean power outside the null symbol is 0.75 ± 0.0075
    And the report shows the carriers of one symbol as "<type> at d = <d>"

    Examples:
      | type | d    |
      | am   | 0.1  |
      | qam  | 0.15 |
      | psk  | 0.07 |

  @DAB-02
  Scenario: With no spread the signal is plain DAB
    Source: EP 0 869 649 B1, claim 3
    Given the setting d=0
    And 1 frame of random bits in both streams
    When the device modulates them
    Then the output matches the reference's within 0.002
    And the reference symbol has the phases of the golden table "phase-reference.csv" within 0.005
    And the report shows the spectrum as "The spectrum of mode I"

  @DAB-03
  Scenario: Four Gray-coded amplitudes leave the phases alone
    Source: EP 0 869 649 B1, claim 2, Fig. 3a
    Basis: theory, for the bench's geometry
    Given the settings type=am, d=0.1
    And 1 frame of random bits in both streams
    When the device modulates them
    Then the carriers on which stream 2 sends 00 have a magnitude of 0.683 ± 0.005
    And the carriers on which stream 2 sends 01 have a magnitude of 0.878 ± 0.005
    And the carriers on which stream 2 sends 11 have a magnitude of 1.073 ± 0.005
    And the carriers on which stream 2 sends 10 have a magnitude of 1.269 ± 0.005
    And every carrier has the phase of plain DAB within 0.007 rad
    And the reference symbol and the FIC are those of plain DAB within 0.005

  @DAB-04
  Scenario Outline: An ordinary receiver reads stream 1 under a wide overlay
    Differential detection adds the phase shifts of two symbols. That bounds d at 0.293 for qam and at π/24 for psk.
    Source: EP 0 869 649 B1, claims 2, 7 and 9, [0015]
    Basis: theory
    Given the settings type=<type>, d=<d>
    And 1 frame of random bits in both streams
    When the device modulates them
    And an ordinary DAB receiver demodulates its signal
    Then stream 1 has no bit error

    Examples:
      | type | d     |
      | am   | 0.3   |
      | qam  | 0.28  |
      | psk  | 0.125 |

  @DAB-11
  Scenario: Each stream has the gross rate of DAB
    That is 221184 bits in 96 ms.
    Source: EP 0 869 649 B1, [0012]
    Basis: the document, which rounds it to 2.3 Mbit/s
    Given 1 frame of random bits in both streams
    When the device modulates them
    Then each stream carries 2304 ± 0.001 kbit/s
