@c4fm-cqpsk
Feature: The filters of the transmitter and the receiver

  @CFM-01
  Scenario: The shaping filter undoes an integrate-and-dump filter
    Its taps are f0 at the centre and f_k/2 at 6k samples to either side.
    Source: WO 94/00943, Table 1
    Basis: the document
    Given a unit impulse followed by 300 zeros
    When the device runs c4fm-cqpsk/shape
    Then its taps are those of the cosine series in the golden table "table1.csv" within 1e-4
    And its gain is within 1 % of πfT/sin πfT up to 2880 Hz

  @CFM-08
  Scenario: The narrow IF filter passes a 6.25 kHz channel and stops its neighbours
    Source: WO 94/00943, Table 2
    Basis: bench convention (what the document's 128 taps can reach; it prints 0.4 dB and 57.5 dB)
    Given tones of 1000 samples each, on both sides of the carrier:
      | from (Hz) | to (Hz) | step (Hz) |
      | 0         | 2880    | 20        |
      | 3000      | 3200    | 10        |
      | 3200      | 4800    | 40        |
      | 4800      | 19200   | 90        |
    When the device runs c4fm-cqpsk/if-filter with kind=narrow
    Then its ripple up to 2880 Hz is at most 0.9 dB peak to peak
    And its rejection from 3000 Hz on is at least 56 dB
    And its rejection from 4680 Hz on is at least 95 dB

  @CFM-09
  Scenario: The band-limited integrate-and-dump filter keeps the main lobe and nothing else
    Source: WO 94/00943, Fig. 5
    Basis: the document for the response; bench convention for the tolerances
    Given a unit impulse followed by 300 zeros
    When the device runs c4fm-cqpsk/integrate-dump with kind=si
    Then its largest tap is 1.179 ± 0.002
    And its gain over 8 is within 0.005 of sin πfT/πfT up to 2880 Hz
    And its gain over 8 is at most -45 dB above 5760 Hz
