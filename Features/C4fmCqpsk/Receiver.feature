@c4fm-cqpsk
Feature: One discriminator receiver decodes C4FM and CQPSK

  The receiver is never told the mode. Its answer is aligned with the data once, so a slipped symbol counts in full.

  Basis: bench convention

  Background:
    Given an error rate may take up to 4000000 bits to decide

  @CFM-10
  Scenario Outline: Either mode is decoded without error, at any delay
    Source: WO 94/00943, claims 2 and 3
    Given the test is run 3 times
    And 12000 random data bits sent as <mode>
    And the answer may start at any time, and the first 300 and last 50 symbols sent are not judged
    And the signal arrives after a random delay of up to 2000 samples, at a random phase
    When the device receives the signal
    Then it makes no bit error

    Examples:
      | mode  |
      | C4FM  |
      | CQPSK |

  @CFM-10
  Scenario Outline: The soft symbols are clean, but for the C4FM sidebands that the narrow filter cuts off
    Source: WO 94/00943, claims 2 and 3
    Given 12000 random data bits sent as <mode>
    And the answer may start at any time, and the first 300 and last 50 symbols sent are not judged
    And the signal arrives after a random delay of up to 2000 samples, at a random phase
    When the device receives the signal with soft=true
    Then the rms error of its soft symbols is at most <limit> % of the outer level
    And the report shows its soft symbols as "<mode> through the narrow IF filter"

    Examples:
      | mode  | limit |
      | C4FM  | 12    |
      | CQPSK | 2.5   |

  @CFM-11
  Scenario Outline: Any roll-off is decoded without error
    Source: WO 94/00943, claim 1
    Given 12000 random data bits sent as <mode> with a roll-off of <roll-off>
    And the answer may start at any time, and the first 300 and last 50 symbols sent are not judged
    When the device receives the signal with IF=wide
    Then it makes no bit error

    Examples:
      | mode  | roll-off |
      | C4FM  | 0.1      |
      | C4FM  | 0.2      |
      | C4FM  | 0.35     |
      | C4FM  | 0.5      |
      | CQPSK | 0.1      |
      | CQPSK | 0.2      |
      | CQPSK | 0.35     |
      | CQPSK | 0.5      |

  @CFM-11
  Scenario Outline: No roll-off causes intersymbol interference
    Source: WO 94/00943, claim 1
    Given 12000 random data bits sent as <mode> with a roll-off of <roll-off>
    And the answer may start at any time, and the first 300 and last 50 symbols sent are not judged
    When the device receives the signal with IF=wide, soft=true
    Then the rms error of its soft symbols is at most <limit> % of the outer level

    Examples:
      | mode  | roll-off | limit |
      | C4FM  | 0.1      | 3     |
      | C4FM  | 0.2      | 3     |
      | C4FM  | 0.35     | 3     |
      | C4FM  | 0.5      | 3     |
      | CQPSK | 0.1      | 1.5   |
      | CQPSK | 0.2      | 1.5   |
      | CQPSK | 0.35     | 1.5   |
      | CQPSK | 0.5      | 1.5   |

  @CFM-12
  Scenario Outline: The bit error rate in white noise
    Source: WO 94/00943, Fig. 3c
    Given 40000 random data bits sent as <mode>
    And the answer may start at any time, and the first 300 and last 50 symbols sent are not judged
    And the channel adds noise at <Eb/N0> dB Eb/N0
    When the device receives the signal
    Then the bit error rate is at most <limit>
    And the report plots it against the theory of uncoded QPSK

    Examples:
      | mode  | Eb/N0 | limit  |
      | C4FM  | 7     | 5.5 %  |
      | C4FM  | 10    | 1.8 %  |
      | CQPSK | 7     | 2.2 %  |
      | CQPSK | 10    | 0.25 % |

  @CFM-13
  Scenario Outline: The receiver follows a sender whose clock and carrier are off
    Source: WO 94/00943, bit recovery 361
    Given 12000 random data bits sent as <mode>
    And the answer may start at any time, and the first 300 and last 50 symbols sent are not judged
    And the sender's clock is off by <clock> ppm
    And the sender's carrier is off by <carrier> Hz
    And the channel adds noise at 18 dB Eb/N0
    And the channel changes the level by -40 dB
    When the device receives the signal
    Then the bit error rate is at most <limit>

    Examples:
      | mode  | clock | carrier | limit |
      | C4FM  | 100   | 300     | 4e-3  |
      | C4FM  | -100  | -300    | 4e-3  |
      | CQPSK | 100   | 300     | 1e-3  |
      | CQPSK | -100  | -300    | 1e-3  |

  @CFM-14
  Scenario Outline: A far stronger neighbour in the next channel does no harm
    Source: WO 94/00943, Fig. 4, claim 3
    Given 12000 random data bits sent as <mode>
    And the answer may start at any time, and the first 300 and last 50 symbols sent are not judged
    And a like transmitter <offset> kHz away is <excess> dB stronger
    When the device receives the signal
    Then the bit error rate is at most 1e-3

    Examples:
      | mode  | offset | excess |
      | CQPSK | 6.25   | 50     |
      | CQPSK | -6.25  | 50     |
      | C4FM  | 12.5   | 40     |
      | C4FM  | -12.5  | 40     |
