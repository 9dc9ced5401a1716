@multires-qam
Feature: Shifted QAM bunches its points into groups

  On each axis the inner level is the shift n, and the outer level stays where uniform QAM (n = 1) has it. The two bits
  of D1 pick the quadrant. Each finer stream adds a bit on I and one on Q, mirrored about the axes, where 1 is outwards.

  @MRQ-01
  Scenario: D1 picks the quadrant
    Source: EP 0 562 875 B1, [0042]
    Basis: the document
    Given 4-QAM with a shift of 1
    And the labels of the golden table "d1-quadrants.csv"
    When the device maps the data
    Then each lies in the quadrant of the golden table "d1-quadrants.csv"

  @MRQ-01
  Scenario Outline: Every label maps to its point
    Source: EP 0 562 875 B1, [0042], [0072], [0073], [0091], [0200]
    Basis: the document for 4, 8, 16 and 64 points; bench convention for the labels of 32 and the spacing of 256
    Given <m>-QAM with a shift of <n>
    And the points are not scaled
    And each label once
    When the device maps the data
    Then the points are those of the golden table "srqam<m>.csv" within 0.01

    Examples:
      | m   | n    |
      | 4   | 1    |
      | 8   | 1.5  |
      | 16  | 1.5  |
      | 32  | 2    |
      | 64  | 1.75 |
      | 256 | 4.5  |

  @MRQ-01
  Scenario Outline: A worked label
    Source: EP 0 562 875 B1, [0072], [0091]
    Basis: the document
    Given <m>-QAM with a shift of <n>
    And the points are not scaled
    And the data bits <bits>
    When the device maps the data
    Then the output is the IQ samples <point> within 0.01

    Examples:
      | m  | n    | bits     | point        |
      | 16 | 1.5  | 01 10    | (-3, 1.5)    |
      | 64 | 1.75 | 10 01 10 | (3.5, -5.25) |

  @MRQ-02
  Scenario Outline: Less peak power asks for a larger antenna to read D2
    The inner points stay where QPSK has them, so that existing receivers lose nothing.
    Source: EP 0 562 875 B1, [0057] to [0065]
    Basis: the document
    Given 16-QAM with a shift of <n>
    And the points are scaled to an inner level of 1
    And each label once
    When the device maps the data
    Then the peak energy and the antenna ratio are those of row <row> of the golden table "energy-antenna.csv", within 0.5 %

    Examples:
      | n      | row |
      | 1      | 1   |
      | 1.5    | 2   |
      | 2.1213 | 3   |

  @MRQ-03
  Scenario Outline: The sets are those of hierarchical DVB-T
    Source: EP 0 562 875 B1, [0168]
    Basis: theory, for the hierarchy α of DVB-T
    Given <m>-QAM with a shift of <n>
    And each DVB-T word once, translated to its label
    When the device maps the data
    Then the points are those of the golden table "dvbt<m>-alpha<α>.csv" within 1e-3

    Examples:
      | m  | n    | α |
      | 16 | 1    | 1 |
      | 16 | 1.5  | 2 |
      | 16 | 2    | 4 |
      | 64 | 1    | 1 |
      | 64 | 1.75 | 2 |
      | 64 | 2.8  | 4 |

  @MRQ-04
  Scenario Outline: A simpler receiver reads the coarse streams of a richer signal
    With m=4 the receiver is one for QPSK. With a depth, it reads only that many streams.
    Source: EP 0 562 875 B1, [0056], [0070], [0275]
    Basis: the document
    Given <m>-QAM with a shift of <n>
    And 4000 symbols of random data, mapped
    When the device demaps the signal with <receiver>
    Then the answer is the first <bits> bits of each symbol

    Examples:
      | m   | n   | receiver | bits |
      | 8   | 1.5 | m=4      | 2    |
      | 16  | 1.5 | m=4      | 2    |
      | 32  | 2   | m=4      | 2    |
      | 64  | 2.8 | m=4      | 2    |
      | 256 | 4.5 | m=4      | 2    |
      | 64  | 2.8 | depth=2  | 4    |
      | 256 | 4.5 | depth=2  | 4    |
      | 8   | 1.5 | depth=2  | 3    |
      | 256 | 4.5 | depth=4  | 8    |

  @MRQ-10
  Scenario: At n = 3·tan(π/8) the 16th power removes the modulation
    Source: EP 0 562 875 B1, [0054], [0112] to [0115]
    Basis: the document
    Given 16-QAM with a shift of 1.2426407
    And each label once
    When the device maps the data
    Then the 16th power of every point has a phase of 0 ± 0.02 rad
