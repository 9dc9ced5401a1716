@multires-qam
Feature: A cell holds more calls where its handsets are near

  A frame has 1710 symbols. A call takes 171 of them with 4 points, 90 with 16 and 63 with 64, which need a C/N of 10, 17
  and 23 dB.

  Source: EP 0 562 875 B1, [0312] to [0322]
  Basis: the document for the rules; bench convention for the numbers

  @MRQ-21
  Scenario Outline: Capacity grows to 90 % of threefold
    Given 40 calls at a C/N of <C/N> dB from handsets that can send 64 points
    When the device plans the downlink
    Then it admits exactly <calls> calls and refuses the others
    And their slots do not overlap, and lie within 1710 symbols

    Examples:
      | C/N | calls |
      | 25  | 27    |
      | 20  | 19    |
      | 12  | 10    |
      | 9   | 0     |

  @MRQ-21
  Scenario Outline: A handset's capability limits its mode, and one that saves its battery sends four points
    Given this message:
      """
      { "calls": [
        { "cn": 25, "maxM": 16 },
        { "cn": 9.9, "maxM": 64 },
        { "cn": 25, "maxM": 4 },
        { "cn": 17, "maxM": 64 },
        { "cn": 23, "maxM": 64, "saver": true } ] }
      """
    When the device plans the <link>
    Then the answer is:
      """
      { "slots": [
        { "m": 16, "start": 0, "length": 90 },
        "refused",
        { "m": 4, "start": 90, "length": 171 },
        { "m": 16, "start": 261, "length": 90 },
        { "m": <m>, "start": 351, "length": <length> } ] }
      """

    Examples:
      | link     | m  | length |
      | downlink | 64 | 63     |
      | uplink   | 4  | 171    |

  @MRQ-21
  Scenario Outline: All modes can share one peak power
    Given <m>-QAM with a shift of 1.5
    And the points are scaled to a peak of 1
    And each label once
    When the device maps the data
    Then the largest magnitude is 1 ± 1e-3

    Examples:
      | m  |
      | 4  |
      | 16 |
      | 64 |
