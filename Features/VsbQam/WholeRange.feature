@vsb-qam @edition-2
Feature: The vestigial-sideband modem over its whole range

  Whole waveforms, long streams, constant data, repeated calls, and the ends of each range in both constellations.
  Basis: bench convention

  @VSB-01
  Scenario Outline: Every sample of the burst is right, also between the symbol instants and in the lead-in
    Source: US 4,730,345, filters 102 and 103
    Given the test is run <calls> times
    And the setting M=<M>
    And <bits> random data bits with runs of <run> all zeros and all ones
    When the device modulates the payload at <sps> samples a symbol, with <train> training symbols
    Then the waveform differs from the reference's by at most 0.3 % rms and 0.6 % peak

    Examples:
      | M  | sps | train | bits   | run | calls |
      | 16 | 4   | 33    | 264000 | 240 | 1     |
      | 16 | 1   | 65536 | 1000   | 240 | 1     |
      | 16 | 4   | 0     | 4      | 0   | 3     |
      | 16 | 1   | 1     | 1004   | 240 | 3     |
      | 4  | 4   | 7     | 1002   | 240 | 3     |
      | 4  | 1   | 17000 | 132000 | 240 | 1     |

  @VSB-05
  Scenario: The correction table also serves the Q rail
    Source: US 4,730,345, FIG. 7 and 8, claims 4 and 8
    Given letters stand for the sets of the golden table "set-key.csv"
    And each row of the golden table "fig7-8.csv", as the Q rail meets it
    When the device looks each up
    Then exactly 50 of its answers agree with the table, and none differs

  @VSB-10
  Scenario Outline: The decoder follows its rules on any levels, also at the slicer's thresholds and in overload
    Such levels reach every entry of both tables, and those that only an error leads to.
    Source: US 4,730,345, FIG. 5 and 9
    Given the test is run <calls> times
    And <count> random levels I and Q for <M>-QAM, in eighths up to ±<peak>
    When the device decodes the levels
    Then the output equals the reference's

    Examples:
      | M  | peak | count | calls |
      | 16 | 6    | 66000 | 1     |
      | 16 | 12   | 1001  | 4     |
      | 4  | 1    | 66000 | 1     |
      | 4  | 12   | 1001  | 4     |

  @VSB-08
  Scenario Outline: The decoder starts from the state that it is given
    Source: US 4,730,345, FIG. 5 and 9
    Given the test is run <rounds> times
    And 6 random levels I and Q for <M>-QAM, in eighths up to ±<peak>
    When the device decodes the levels once from each possible state
    Then from each state, the output equals the reference's

    Examples:
      | M  | peak | rounds |
      | 16 | 3    | 2      |
      | 4  | 0    | 1      |

  @VSB-13
  Scenario Outline: A clean burst is received without error at any level, phase, timing and length of training
    Source: US 4,730,345, equations 3 and 4, claim 12
    Given the test is run <calls> times
    And the setting M=<M>
    And <bits> random data bits with runs of <run> all zeros and all ones
    And the payload is sent as a burst with <train> training symbols
    And the burst lies <delay> samples late in its capture
    And the channel rotates the carrier by <phase> degrees
    And the channel changes the level by <level> dB
    When the device receives the burst
    Then it makes no bit error

    Examples:
      | M  | train | delay | phase | level | bits   | run | calls |
      | 16 | 32    | -2    | 180   | -20   | 2004   | 240 | 3     |
      | 16 | 101   | 2     | -135  | 20    | 264000 | 240 | 1     |
      | 16 | 256   | -1    | 90    | 0     | 4      | 0   | 3     |
      | 4  | 32    | 2     | -90   | -20   | 2002   | 240 | 3     |
      | 4  | 65536 | -2    | 135   | 20    | 2000   | 240 | 1     |

  @VSB-09
  Scenario Outline: The equaliser holds its taps through a payload that arrives as zeros
    Source: US 4,730,345, equations 9 and 10
    Given a payload in which each <M>-QAM point starts a run of 40 symbols that turns by 90 degrees a symbol
    And the payload is sent as a burst with 256 training symbols
    And the channel rotates the carrier by 40 degrees
    When the device receives the burst
    Then it makes no bit error

    Examples:
      | M  |
      | 16 |
      | 4  |

  @VSB-13
  Scenario Outline: The equaliser removes an echo from half a symbol before the main path to three symbols after it
    Source: US 4,730,345, equations 3 and 4, claim 12
    Given a payload of 4000 random <M>-QAM symbols
    And the payload is sent as a burst with 256 training symbols
    And the channel has these paths:
      | delay (samples) | gain | phase (rad) |
      | <main>          | 1    | -2          |
      | <echo>          | 0.25 | <phase>     |
    When the device receives the burst
    Then it makes no bit error

    Examples:
      | M  | main | echo | phase |
      | 16 | 0    | 12   | 1     |
      | 16 | 2    | 0    | -1    |
      | 4  | 0    | 12   | -1    |

  @VSB-14
  Scenario Outline: In noise and with a carrier that drifts either way, the receiver is within 1 dB of the reference
    Source: US 4,730,345, equalisers 112 and 113
    Given an error rate may take up to 8000000 bits to decide
    And a payload of 20000 random <M>-QAM symbols
    And the payload is sent as a burst with 256 training symbols
    And the channel has these paths:
      | delay (samples) | gain | phase (rad) |
      | 1               | 0.5  | 0.7         |
      | 4               | 0.15 | 1.7         |
    And the carrier is off by <drift> cycles per symbol
    And the channel adds noise at <Es/N0> dB Es/N0
    When the device receives the burst
    Then the bit error rate is at most <limit>

    Examples:
      | M  | drift | Es/N0 | limit  |
      | 16 | 0     | 26    | 2.5e-3 |
      | 16 | -1e-5 | 27    | 4e-3   |
      | 4  | 1e-5  | 16    | 1e-2   |
      | 4  | -1e-5 | 16    | 1e-2   |

  @VSB-09
  Scenario: The equaliser holds its taps through hundreds of symbols that arrive as zeros
    Source: US 4,730,345, equations 9 and 10
    Given a payload in which each 16-QAM point starts a run of 300 symbols that turns by 90 degrees a symbol
    And the payload is sent as a burst with 256 training symbols
    And the channel rotates the carrier by -70 degrees
    When the device receives the burst
    Then it makes no bit error

  @VSB-13
  Scenario: The equaliser trains afresh for a second burst on another channel
    Source: US 4,730,345, claim 12
    Given a payload of 300 random 16-QAM symbols
    And the payload is sent as a burst with 64 training symbols
    And the channel changes the level by 20 dB
    When the device receives the burst
    Then it makes no bit error
    Given a payload of 300 random 16-QAM symbols
    And the payload is sent as a burst with 64 training symbols
    And the channel rotates the carrier by 150 degrees
    And the channel changes the level by -20 dB
    When the device receives the burst
    Then it makes no bit error

  @VSB-14
  Scenario Outline: In noise, the receiver is within 1 dB of the reference after a short or a long training, at any level
    Source: US 4,730,345, equalisers 112 and 113
    Given an error rate may take up to 8000000 bits to decide
    And a payload of 5000 random 4-QAM symbols
    And the payload is sent as a burst with <train> training symbols
    And the channel adds noise at 14 dB Es/N0
    And the channel changes the level by <level> dB
    When the device receives the burst
    Then the bit error rate is at most <limit>

    Examples:
      | train | level | limit |
      | 61    | -20   | 3e-2  |
      | 1001  | 20    | 3e-2  |

  @VSB-13
  Scenario: The receiver answers when the burst is missing
    Source: US 4,730,345, claim 12
    Given a payload of 100 random 16-QAM symbols
    And the payload is sent as a burst with 32 training symbols
    And the signal is lost, so that only silence arrives
    When the device receives the burst
    Then the output holds exactly 400 bits
