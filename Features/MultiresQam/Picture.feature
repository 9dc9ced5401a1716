@multires-qam
Feature: A picture is split into layers of rising resolution

  @MRQ-19
  Scenario Outline: Each of four layers adds 250 lines
    Source: EP 0 562 875 B1, [0294] to [0299], [0304]
    Basis: the document for the bands; bench convention for the share
    Given a picture of 64 pixels square with a horizontal grating of <lines> lines in 1000
    When the device splits it into 4 layers
    Then layer <layer> holds at least 55 % of the picture's energy

    Examples:
      | lines | layer |
      | 125   | 1     |
      | 375   | 2     |
      | 625   | 3     |
      | 875   | 4     |

  @MRQ-20
  Scenario Outline: The bands of a split
    Source: EP 0 562 875 B1, [0150] to [0156], [0302]
    Basis: the document for the tree; bench convention for the filters
    Given a picture of 256 pixels square of white noise
    When the device splits it into <layers> layers
    Then the output matches the reference's within 1e-3

    Examples:
      | layers |
      | 3      |
      | 4      |

  @MRQ-20
  Scenario Outline: All layers together restore the picture
    Source: EP 0 562 875 B1, [0150] to [0156], [0302]
    Basis: theory
    Given a picture of 256 pixels square of white noise
    When the device merges the first <layers> of the <layers> layers that the reference splits it into
    Then the output is the picture within 1e-3

    Examples:
      | layers |
      | 3      |
      | 4      |

  @MRQ-20
  Scenario Outline: The leading layers keep their share of white noise
    At this size the tolerance is over five standard deviations.
    Source: EP 0 562 875 B1, [0150] to [0156], [0302]
    Basis: theory
    Given a picture of 384 pixels square of white noise
    When the device merges the first <kept> of the <layers> layers that the reference splits it into
    Then the output keeps <share> ± 0.01 of the picture's energy
    And the output matches the reference's within 1e-3

    Examples:
      | layers | kept | share  |
      | 3      | 1    | 0.25   |
      | 3      | 2    | 0.8125 |
      | 4      | 1    | 0.0625 |
      | 4      | 2    | 0.25   |
      | 4      | 3    | 0.4375 |
