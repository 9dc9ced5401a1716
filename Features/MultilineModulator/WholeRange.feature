@multiline-modulator @edition-2
Feature: Every modulator keeps every sample in place, in every mode and for any length

  Long streams, constant data, repeated calls, lines that start and stop, and the gain of the line filter.
  Source: CA 1081848, Figs. 2-10, claims 1-8
  Basis: bench convention

  @MLM-01
  Scenario Outline: FSK follows random and constant data, and starts each call at phase 0 and on the space tone
    Given the test is run <calls> times
    And <bits> random data bits with runs of 48 all zeros and all ones
    When the device sends it as <lcw> with shaped=<shaped>
    Then the output matches the reference's within 0.008

    Examples:
      | lcw          | shaped | bits  | calls |
      | bell103o     | true   | 300   | 2     |
      | bell103a     | true   | 300   | 2     |
      | v21l         | true   | 300   | 2     |
      | v21h         | true   | 300   | 2     |
      | v23back      | true   | 300   | 2     |
      | v23_600      | true   | 300   | 2     |
      | v23          | true   | 300   | 2     |
      | bell202      | true   | 300   | 2     |
      | bell202_1800 | true   | 300   | 2     |
      | bell103o     | false  | 300   | 2     |
      | bell103a     | false  | 300   | 2     |
      | v21l         | false  | 300   | 2     |
      | v21h         | false  | 300   | 2     |
      | v23back      | false  | 300   | 2     |
      | v23_600      | false  | 300   | 2     |
      | v23          | false  | 300   | 2     |
      | bell202      | false  | 300   | 2     |
      | bell202_1800 | false  | 300   | 2     |
      | bell202_1800 | true   | 66000 | 1     |

  @MLM-01
  Scenario Outline: A first bit of 1 is reached from the space tone, through the whole transition
    Given the data bits 1101 0010
    When the device sends it as <lcw>
    Then the output matches the reference's within 0.008

    Examples:
      | lcw          |
      | bell103a     |
      | v23back      |
      | bell202_1800 |

  @MLM-07
  Scenario Outline: DPSK follows random and constant data in every shape, inverted or not
    Given the test is run <calls> times
    And <bits> random data bits with runs of 48 all zeros and all ones
    When the device sends it as <lcw> with shape=<shape>, invert=<invert>
    Then the output matches the reference's within 0.008

    Examples:
      | lcw   | shape  | invert | bits   | calls |
      | dpsk4 | full   | true   | 606    | 2     |
      | dpsk4 | phase  | true   | 606    | 2     |
      | dpsk4 | am     | true   | 606    | 2     |
      | dpsk4 | abrupt | true   | 606    | 2     |
      | dpsk8 | full   | true   | 606    | 2     |
      | dpsk8 | phase  | true   | 606    | 2     |
      | dpsk8 | am     | true   | 606    | 2     |
      | dpsk8 | abrupt | true   | 606    | 2     |
      | dpsk4 | full   | false  | 132000 | 1     |
      | dpsk8 | full   | false  | 15000  | 2     |

  @MLM-12
  Scenario Outline: Both phases run on from symbol to symbol, and rest during a pause
    Given the test is run 2 times
    And the symbols -1, 0, 5, 10, 15, 15, -1, -1, 1, 4, 11, 14, -1, 2, 7, 8, 13, 3, 6, -1, 9, 12
    When the device sends it as <lcw> with samplesPerSymbol=<length>
    Then the output matches the reference's within 0.008

    Examples:
      | lcw  | length |
      | dtmf | 1      |
      | dtmf | 901    |
      | mf2  | 7      |
      | mf2  | 257    |

  @MLM-12
  Scenario Outline: Neither many symbols nor long ones make a count wrap
    Given <symbols> random symbols from 0 to 15
    When the device sends it as <lcw> with samplesPerSymbol=<length>
    Then the output matches the reference's within 0.008

    Examples:
      | lcw  | symbols | length |
      | mf2  | 66000   | 2      |
      | dtmf | 3       | 72000  |

  @MLM-13
  Scenario: A line is silent before its first write and after its data, and so is one with no write
    Line 1 is written three times with one control word, each of which clears its registers. Line 6 is not in the message.
    Given the test is run 2 times
    And this message:
      """
      [
        [{"at": 0, "lcw": "v23", "data": "1101"}, {"at": 37, "lcw": "v23", "data": "1011"}, {"at": 400, "lcw": "v23", "data": "10"}],
        [],
        [{"at": 101, "lcw": "dpsk8", "data": "110001011100"}, {"at": 123, "lcw": "dpsk4", "data": "10001101"}],
        [{"at": 1, "lcw": "mf2", "data": [3, -1, 12]}, {"at": 2950, "lcw": "v21h", "data": "101"}],
        [{"at": 7, "lcw": "bell103a", "data": "11"}, {"at": 90, "lcw": "dtmf", "data": [-1, 15]}]
      ]
      """
    When the device serves 6 lines with those writes for 3000 samples
    Then the output matches the reference's within 0.008

  @MLM-13
  Scenario Outline: One line alone is served for a short run, and for four seconds
    Given the message [[{"at": 0, "lcw": "v23back", "data": "1011"}, {"at": 70001, "lcw": "dtmf", "data": [5, 10]}]]
    When the device serves 1 line with those writes for <samples> samples
    Then the output matches the reference's within 0.008

    Examples:
      | samples |
      | 15      |
      | 72000   |

  @MLM-13
  Scenario: Lines that send for four seconds keep their symbol clocks
    Given lines with the control words v21l, dpsk8, mf2
    When the device serves them all for 72000 samples of random data
    Then the output matches the reference's within 0.008

  @MLM-13
  Scenario Outline: Sixteen lines of one kind do not share a register, and the first and last can be rewritten
    Given lines with the control words <a>, <b>, <a>, <b>, <a>, <b>, <a>, <b>
    And lines with the control words <b>, <b>, <b>, <b>, <a>, <a>, <a>, <a>
    And line 1 is rewritten to <b> at sample 256
    And line 16 is rewritten to <a> at sample 1001
    And line 16 is rewritten to <b> at sample 1002
    When the device serves them all for 2000 samples of random data
    Then the output matches the reference's within 0.008
    And each line equals, sample for sample, what the device sends for its control words on a line alone

    Examples:
      | a       | b     |
      | bell202 | v21l  |
      | dpsk8   | dpsk4 |
      | dtmf    | mf2   |

  @MLM-13
  Scenario: Writes act in the order of time, and of two at one sample the later in the list counts
    Line 1 is written out of order, and line 2 twice at one sample. Line 3 gets a write with no data, and one that is too late.
    Given this message:
      """
      [
        [{"at": 700, "lcw": "dpsk8", "data": "110001011100"}, {"at": 0, "lcw": "v23", "data": "0110100111"}],
        [{"at": 33, "lcw": "bell202", "data": "1111"}, {"at": 33, "lcw": "mf2", "data": [3]}],
        [{"at": 0, "lcw": "dtmf", "data": [5]}, {"at": 500, "lcw": "dpsk4", "data": ""}, {"at": 5000, "lcw": "v23", "data": "1"}]
      ]
      """
    When the device serves 3 lines with those writes for 1000 samples
    Then the output matches the reference's within 0.008

  @MLM-13
  Scenario: A write clears both registers, from each kind of modulation to each other kind
    Given lines with the control words dtmf, mf2, dpsk8, dpsk4, v23, bell202_1800
    And line 1 is rewritten to v23_600 at sample 451
    And line 2 is rewritten to dpsk8 at sample 452
    And line 3 is rewritten to v21l at sample 457
    And line 4 is rewritten to mf2 at sample 459
    And line 5 is rewritten to dtmf at sample 463
    And line 6 is rewritten to dpsk4 at sample 1
    When the device serves them all for 1500 samples of random data
    Then the output matches the reference's within 0.008

  @MLM-14
  Scenario Outline: The line filter has the gain of a hold and one pole at 4 kHz, for a tone and for its first image
    Basis: theory; bench convention for the tolerances
    Given 1800 samples of a full-scale tone of <tone> Hz
    When the device runs multiline-modulator/line-filter
    Then in its last 50 ms the output has a tone of <tone> Hz at <gain> ± 0.15 dB of full scale
    And in its last 50 ms the output has a tone of <image> Hz at <image gain> ± 1 dB of full scale

    Examples:
      | tone | gain  | image | image gain |
      | 300  | -0.03 | 17700 | -48.12     |
      | 1000 | -0.31 | 17000 | -37.06     |
      | 2000 | -1.14 | 16000 | -30.19     |
      | 3400 | -2.86 | 14600 | -24.44     |

  @MLM-14
  Scenario: The line filter passes DC, starts each call at rest and keeps its state through a long one
    The limit of the peak leaves room for a step that comes one sample late.
    Given the test is run 2 times
    And 66000 samples of a full-scale tone of 0 Hz
    When the device runs multiline-modulator/line-filter
    Then in its last 50 ms the output has a tone of 0 Hz at 0 ± 0.1 dB of full scale
    And the waveform differs from the reference's by at most 1.2 % rms and 20 % peak

  @MLM-14
  Scenario: The line filter keeps the shape and the sign of a signal
    Given 300 bits of the PN15 sequence
    And the reference sends it as v21l
    When the device runs multiline-modulator/line-filter
    Then the waveform differs from the reference's by at most 7 % rms and 20 % peak

  @MLM-14
  Scenario Outline: The line filter follows an input that swings across the full scale from sample to sample
    Given <input>
    When the device runs multiline-modulator/line-filter
    Then but for a lag of up to one sample, every sample is within 0.04 of the reference's

    Examples:
      | input                                                                  |
      | the real samples 1, -1, 1, -1, 1, 1, 1, 1, -1, -1, -1, -1, 1, 1, -1, 0 |
      | 500 random real samples within ±1                                      |

  @MLM-01
  Scenario Outline: The first transition after hundreds of equal bits is like any other
    Given 1300 random data bits with runs of 300 all zeros and all ones
    When the device sends it as <lcw>
    Then the output matches the reference's within 0.008

    Examples:
      | lcw          |
      | v21h         |
      | bell202_1800 |

  @MLM-12
  Scenario: Both phases outlast a pause of four seconds
    Given the symbols 6, -1, 9
    When the device sends it as dtmf with samplesPerSymbol=71999
    Then the output matches the reference's within 0.008
