@c4fm-cqpsk @edition-2
Feature: The receiver over its whole range

  Each IF filter and each integrate-and-dump filter, in both modes and at the corners of level, clock and carrier.
  The plain box sums a symbol's samples, and "si" is that box cut off at its first spectral null.
  Basis: bench convention

  Background:
    Given an error rate may take up to 4000000 bits to decide
    And the answer may start at any time, and the first 300 and last 50 symbols sent are not judged

  @CFM-10
  Scenario Outline: The receiver makes no error in a long stream, in constant data, or after a long silence
    Source: WO 94/00943, claims 2 and 3
    Given <bits> random data bits with runs of 240 all zeros and all ones
    And the data is sent as <mode>
    And the signal arrives after a delay of <delay> samples
    And the channel changes the level by <level> dB
    When the device receives the signal with IF=<IF>, integrator=<integrator>
    Then it makes no bit error

    Examples:
      | mode  | IF     | integrator | bits   | delay | level |
      | CQPSK | narrow | box        | 132000 | 0     | 20    |
      | C4FM  | narrow | box        | 6000   | 20000 | 0     |
      | C4FM  | narrow | si         | 6000   | 3.5   | 20    |
      | CQPSK | narrow | si         | 6000   | 5     | -40   |
      | C4FM  | wide   | si         | 6000   | 6.5   | -40   |
      | CQPSK | wide   | si         | 6000   | 20000 | 20    |

  @CFM-13
  Scenario Outline: Soft symbols keep their levels when the clock and the carrier are off, each either way
    Source: WO 94/00943, bit recovery 361
    Given 12000 random data bits sent as <mode>
    And the sender's clock is off by <clock> ppm
    And the sender's carrier is off by <carrier> Hz
    And the channel changes the level by <level> dB
    When the device receives the signal with IF=<IF>, integrator=<integrator>, soft=true
    Then the rms error of its soft symbols is at most <limit> % of the outer level

    Examples:
      | mode  | IF     | integrator | clock | carrier | level | limit |
      | C4FM  | wide   | box        | 100   | -300    | 20    | 3     |
      | C4FM  | wide   | si         | -100  | 300     | -40   | 3     |
      | CQPSK | wide   | si         | 100   | -300    | 0     | 7     |
      | CQPSK | narrow | box        | -100  | 300     | -40   | 3     |

  @CFM-12
  Scenario Outline: In noise, with each filter and with offsets, the receiver is within 1 dB of the reference
    The channel holds only noise for the first 2000 samples.
    Source: WO 94/00943, Fig. 3c
    Given 20000 random data bits sent as <mode>
    And the signal arrives after a delay of 2000 samples
    And the sender's clock is off by <clock> ppm
    And the sender's carrier is off by <carrier> Hz
    And the channel adds noise at 10 dB Eb/N0
    When the device receives the signal with IF=<IF>, integrator=<integrator>
    Then the bit error rate is at most <limit>

    Examples:
      | mode  | IF     | integrator | clock | carrier | limit  |
      | C4FM  | narrow | si         | 100   | -300    | 2.3e-2 |
      | CQPSK | narrow | box        | -100  | 300     | 3e-3   |
      | C4FM  | wide   | box        | 0     | 0       | 1.6e-2 |
      | CQPSK | wide   | si         | 0     | 0       | 1.7e-2 |

  @CFM-14
  Scenario Outline: The wide IF filter keeps out a stronger C4FM neighbour
    Source: WO 94/00943, Fig. 4, claim 3
    Given 6000 random data bits sent as C4FM
    And a like transmitter <offset> kHz away is 20 dB stronger
    When the device receives the signal with IF=wide
    Then it makes no bit error

    Examples:
      | offset |
      | 12.5   |
      | -12.5  |

  @CFM-13
  Scenario Outline: The receiver follows a carrier that drifts during the signal
    Source: WO 94/00943, bit recovery 361
    Given 16000 random data bits sent as <mode>
    And the sender's carrier drifts by <drift> Hz from the start of the signal to its end
    When the device receives the signal with IF=wide, soft=true
    Then the rms error of its soft symbols is at most 4 % of the outer level

    Examples:
      | mode  | drift |
      | C4FM  | 300   |
      | CQPSK | -300  |

  @CFM-10
  Scenario Outline: A sudden fade of 20 dB costs only the few symbols that the IF filter smears it over
    Source: WO 94/00943, claims 2 and 3
    Given 6000 random data bits sent as <mode>
    And the level steps by -20 dB at sample 16000
    When the device receives the signal with IF=wide
    Then it makes at most 12 bit errors

    Examples:
      | mode  |
      | C4FM  |
      | CQPSK |

  @CFM-13
  Scenario Outline: At any timing and at the corners of carrier and clock, the receiver is right 300 symbols after the signal starts
    The channel holds faint noise before the signal.
    Source: WO 94/00943, bit recovery 361
    Given the test is run 4 times
    And 1000 random data bits sent as <mode>
    And the signal arrives after a random delay of up to 4000 samples, at a random phase
    And the sender's clock is off by <clock> ppm
    And the sender's carrier is off by <carrier> Hz
    And the channel adds noise at 35 dB Eb/N0
    And the channel changes the level by <level> dB
    When the device receives the signal with IF=<IF>
    Then it makes no bit error

    Examples:
      | mode  | IF     | clock | carrier | level |
      | C4FM  | wide   | 100   | -300    | -40   |
      | C4FM  | wide   | -100  | 300     | 20    |
      | CQPSK | narrow | 100   | 300     | 20    |
      | CQPSK | narrow | -100  | -300    | -40   |

  @CFM-10
  Scenario Outline: The receiver answers silence or noise alone, and with nothing from the call before
    Source: WO 94/00943, claims 2 and 3
    Given 1000 random data bits sent as C4FM
    When the device receives the signal
    Then it makes no bit error
    Given the signal is lost, so that only silence arrives
    And the channel adds <noise>
    When the device receives the signal
    Then no 64 bits in a row of that data are in its answer

    Examples:
      | noise            |
      | no noise         |
      | noise of 0.1 rms |
