@voice-fax-relay @edition-2
Feature: The terminal over its whole range

  Long calls, every rate in every function, the ends of the range of levels, and each way in which a packet can go wrong.
  Packets count from 0. The frame number wraps after 5.12 s.

  Source: EP 0 496 427 B1, [0019] to [0036]
  Basis: bench convention

  @VFR-01
  Scenario: Every burst of a long call is found, from its onset to its end
    Given the test is run 3 times
    And a burst with 0.2 s of random data at 7200 bit/s
    And 8 s of speech
    And 60 to 80 ms of silence
    And a burst with 0.3 s of random data at 300 bit/s
    And 55 ms of silence
    And a burst with 0.2 s of random data at 2400 bit/s
    And 55 ms of silence
    And a burst with 0.2 s of random data at 9600 bit/s
    And 55 ms of silence
    And a burst with 0.2 s of random data at 9600 bit/s
    And 55 ms of silence
    And a burst with 0.2 s of random data at 4800 bit/s
    And 100 ms of silence
    And it passes the line with noise at 30 dB SNR, and gains of +8, 0 and -21 dB in turn
    When the device classifies it
    Then it reports every burst at its rate, with its onset and end within 35 ms

  @VFR-02
  Scenario Outline: A burst at -41 dBm0 is found
    Given 50 ms of silence
    And a burst with 0.2 s of random data at <rate> bit/s
    And 50 ms of silence
    And the channel changes the level by -27 dB
    When the device classifies it
    Then it reports every burst at its rate, with its onset and end within 35 ms

    Examples:
      | rate |
      | 9600 |
      | 7200 |
      | 4800 |
      | 2400 |
      | 300  |

  @VFR-03
  Scenario: A burst at -48 dBm0 is no modem
    Given the test is run 5 times
    And 50 ms of silence
    And a burst with 0.2 s of random data at each of the five rates in turn
    And the channel changes the level by -34 dB
    When the device classifies it
    Then it reports no burst

  @VFR-03
  Scenario: One line of a training alone is no burst
    Given tones of 500, 1000, 1200, 2400, 2600 and 2900 Hz, each for 0.2 s with a pause as long
    When the device classifies it
    Then it reports no burst

  @VFR-04
  Scenario Outline: A burst stays in its band, has no click, and carries long and constant data
    Given the test is run <calls> times
    When the device modulates <count> bits at <rate> bit/s, with runs of zeros and ones
    Then the power outside <low> Hz to <high> Hz is at most <leak> dB of the total
    And but for its first and last 20 ms, no click above the voice band passes 12 % of the burst's rms level
    When the reference demodulates its output
    Then it makes no bit error

    Examples:
      | rate | count | low  | high | leak | calls |
      | 9600 | 82001 | 150  | 3250 | -30  | 1     |
      | 7200 | 2002  | 150  | 3250 | -30  | 2     |
      | 4800 | 20002 | 550  | 3050 | -30  | 1     |
      | 2400 | 2001  | 850  | 2750 | -30  | 2     |
      | 300  | 600   | 1250 | 2250 | -24  | 2     |

  @VFR-04
  Scenario Outline: The whole training and the data are the specified symbols, on the right carrier
    When the device modulates 0.3 s of random data at <rate> bit/s
    Then every 40 ms of its training and data correlate with the reference's by at least 0.9, on a carrier within 1 Hz

    Examples:
      | rate |
      | 9600 |
      | 7200 |
      | 4800 |
      | 2400 |

  @VFR-05
  Scenario Outline: A demodulator follows the line through a long burst with constant data
    Given 50 ms of silence
    And a burst with <length> s of data at <rate> bit/s, with runs of zeros and ones
    And 20 ms of silence
    And it passes the line with noise at 35 dB SNR
    When the device demodulates it
    Then it makes no bit error

    Examples:
      | rate | length |
      | 9600 | 8.5    |
      | 7200 | 3      |
      | 4800 | 3      |
      | 2400 | 3      |
      | 300  | 8.5    |

  @VFR-05
  Scenario Outline: A demodulator works at any level, with carrier and clock off either way
    Given the test is run 6 times
    And 20 to 500 ms of silence
    And a burst with 0.2 s of random data at <rate> bit/s
    And 20 ms of silence
    And it passes the line with noise at 45 dB SNR, and gains of +8 and -21 dB in turn
    When the device demodulates it
    Then it makes no bit error

    Examples:
      | rate |
      | 9600 |
      | 7200 |
      | 4800 |
      | 2400 |
      | 300  |

  @VFR-05
  Scenario Outline: On a poor line a demodulator comes within about 1 dB of the reference
    The reference reaches this error rate with 1.2 dB more noise, or at 300 bit/s with 2 dB more.
    Given errors come in bursts of at most <burst>
    And an error rate may take up to 2000000 bits to decide
    And 50 ms of silence
    And a burst with 4 s of random data at <rate> bit/s
    And 20 ms of silence
    And it passes the line with noise at <SNR> dB SNR
    When the device demodulates it
    Then the bit error rate is at most 1e-3

    Examples:
      | rate | SNR  | burst |
      | 9600 | 19.1 | 24    |
      | 7200 | 15.6 | 24    |
      | 4800 | 14   | 16    |
      | 2400 | 7.7  | 16    |
      | 300  | 3    | 2     |

  @VFR-09
  Scenario Outline: Speech is coded exactly on any channel, with zeros to fill its last frame
    Channels 125 and 126 are the two bytes that need an escape.
    Given the test is run <calls> times
    And <length> s of speech
    And <count> samples of a tone of 1000 Hz
    When the device transmits it with channel=<channel>, force_voice=<forced>
    Then the output equals the reference's

    Examples:
      | length | count | channel | forced | calls |
      | 16     | 1     | 255     | false  | 1     |
      | 0.2    | 159   | 125     | true   | 2     |
      | 0.2    | 160   | 126     | false  | 2     |

  @VFR-08
  Scenario Outline: With force_voice, a burst at any rate is coded as speech
    Given 50 ms of silence
    And a burst with 0.2 s of random data at <rate> bit/s
    When the device transmits it with force_voice=true
    Then the output equals the reference's

    Examples:
      | rate |
      | 4800 |
      | 300  |

  @VFR-06
  Scenario Outline: A weak burst with constant data becomes packets, and the voice coder starts afresh after it
    Given 0.2 s of speech
    And 50 to 70 ms of silence
    And a burst with 0.7 s of data at <rate> bit/s, with runs of zeros and ones
    And 100 ms of silence
    And 0.2 s of speech
    And it passes the line with noise at 35 dB SNR, and gains of -21 dB in turn
    When the device transmits it with channel=126
    Then every packet has a right CRC, is escaped as specified, and names its channel and the next frame
    And its packets hold the payload, least significant bit first
    And each voice packet starts from the coder's state at the end of the one before, or from zero at first and after data

    Examples:
      | rate |
      | 9600 |
      | 7200 |
      | 4800 |
      | 2400 |
      | 300  |

  @VFR-09
  Scenario Outline: Speech is decoded exactly on any channel, through every wrap of the frame number
    Given the test is run <calls> times
    And <length> s of speech
    And the setting channel=<channel>
    And the reference transmits it
    When the device receives it
    Then the output matches the reference's within 0.00001

    Examples:
      | length | channel | calls |
      | 16     | 255     | 1     |
      | 0.2    | 125     | 2     |
      | 0.2    | 126     | 2     |

  @VFR-12
  Scenario Outline: Lost or spoilt voice packets become silence, and the next ones are exact and in their places
    Given <length> s of speech
    And the reference transmits it
    And packets <first> to <last> <fate>
    When the device receives it
    Then the output matches the reference's within 0.00001

    Examples:
      | length | first | last | fate                 |
      | 0.5    | 0     | 6    | are lost             |
      | 5.5    | 250   | 260  | are lost             |
      | 4.5    | 5     | 204  | are lost             |
      | 0.5    | 5     | 6    | get a wrong CRC      |
      | 0.5    | 5     | 6    | get an unknown label |
      | 0.5    | 5     | 6    | lose a byte          |
      | 0.5    | 5     | 6    | gain a byte          |
      | 5.4    | 5     | 259  | are lost             |
      | 5.4    | 5     | 259  | get a wrong CRC      |
      | 0.5    | 5     | 6    | are cut to two bytes |

  @VFR-12
  Scenario Outline: At every rate, several lost data packets become ones, and a lost empty packet changes nothing
    Given <speech> s of speech
    And 50 ms of silence
    And a burst with 0.5 s of random data at <rate> bit/s
    And the reference transmits it
    And full data packets <first> to <last> are lost, whose bits should become ones
    And packets <empty> to <empty> <fate>
    When the device receives it
    And the reference demodulates its output
    Then it makes no bit error

    Examples:
      | rate | speech | first | last | empty | fate        |
      | 9600 | 4.6    | 8     | 14   | 238   | are lost    |
      | 7200 | 0.2    | 0     | 1    | 20    | are lost    |
      | 4800 | 0.2    | 5     | 7    | 20    | lose a byte |
      | 2400 | 0.2    | 20    | 20   | 20    | are lost    |

  @VFR-07
  Scenario Outline: The receiver remodulates every rate at its level and in its place
    Given 0.2 s of speech
    And 70 ms of silence
    And a burst with 1 s of data at <rate> bit/s, with runs of zeros and ones
    And the reference transmits it
    When the device receives it
    Then the level of the data is -14 ± 1 dBm0
    And the reference finds the same bursts in its output, with no bit error and with edges within 35 ms

    Examples:
      | rate |
      | 9600 |
      | 7200 |
      | 4800 |
      | 2400 |
      | 300  |

  @VFR-10
  Scenario: Bursts of one rate stay apart in the relay, also beyond the wrap of the frame number
    The reference finds the edges, and may itself be a frame of 20 ms out, besides the 35 ms that the device has.
    Given 4.9 s of speech
    And 75 ms of silence
    And a burst with 0.3 s of random data at 7200 bit/s
    And 75 ms of silence
    And a burst with 0.3 s of random data at 7200 bit/s
    And 75 ms of silence
    And a burst with 0.3 s of random data at 2400 bit/s
    And 75 ms of silence
    And 2 s of speech
    When the device relays it
    Then the reference finds the same bursts in its output, with no bit error and with edges within 55 ms
    And the last speech has an SNR of at least 10 dB

  @VFR-11
  Scenario Outline: The multiplexer keeps the order of its sources, and goes on when some run out
    Given the test is run <calls> times
    And <sources> sources on channels in random order, each with up to <packets> voice packets, and one with that many
    When the device multiplexes them
    Then the output equals the reference's

    Examples:
      | sources | packets | calls |
      | 1       | 3       | 1     |
      | 5       | 3       | 6     |
      | 24      | 100     | 1     |
      | 3       | 300     | 1     |

  @VFR-04
  Scenario Outline: Each tone of V.21 has its exact frequency
    Given 300 data bits, all <bit>
    When the device runs voice-fax-relay/modulate with rate=300
    Then its strongest tone lies at <tone> ± 1 Hz

    Examples:
      | bit | tone |
      | 1   | 1650 |
      | 0   | 1850 |

  @VFR-04
  Scenario Outline: The modulator keeps its symbol rate
    When the device modulates 3 s of random data at <rate> bit/s
    Then its symbol rate is right within 100 ppm

    Examples:
      | rate |
      | 9600 |
      | 7200 |
      | 4800 |
      | 2400 |
      | 300  |

  @VFR-07
  Scenario Outline: A burst from the receiver is as clean as one from the modulator
    Given 50 ms of silence
    And a burst with 2 s of random data at <rate> bit/s
    And the reference transmits it
    When the device receives it
    Then the level of the data is -14 ± 0.5 dBm0
    And the power outside <low> Hz to <high> Hz is at most <leak> dB of the total
    And but for its first and last 20 ms, no click above the voice band passes 12 % of the burst's rms level
    And its symbol rate is right within 100 ppm

    Examples:
      | rate | low  | high | leak |
      | 9600 | 150  | 3250 | -30  |
      | 7200 | 150  | 3250 | -30  |
      | 4800 | 550  | 3050 | -30  |
      | 2400 | 850  | 2750 | -30  |
      | 300  | 1250 | 2250 | -24  |

  @VFR-07
  Scenario Outline: A burst from the receiver has the specified training, on the right carrier
    Given 50 ms of silence
    And a burst with 0.3 s of random data at <rate> bit/s
    And the reference transmits it
    When the device receives it
    Then every 40 ms of its training and data correlate with the reference's by at least 0.9, on a carrier within 1 Hz

    Examples:
      | rate |
      | 9600 |
      | 2400 |

  @VFR-12
  Scenario Outline: Lost data becomes ones at 300 bit/s too, and for 255 packets in a row
    Given 50 ms of silence
    And a burst with <length> s of random data at <rate> bit/s
    And the reference transmits it
    And full data packets <first> to <last> are lost, whose bits should become ones
    When the device receives it
    And the reference demodulates its output
    Then it makes no bit error

    Examples:
      | rate | length | first | last |
      | 300  | 1      | 20    | 23   |
      | 2400 | 5.4    | 5     | 259  |

  @VFR-12
  Scenario Outline: A burst that loses its first or last packet keeps its data, and stays apart from the next
    The lost packet moves an edge by 20 ms more. The payload ends in the middle of a packet, so the last packet holds none of it.
    Given 0.1 s of speech
    And 75 ms of silence
    And a burst with 0.31 s of random data at <rate> bit/s
    And 150 ms of silence
    And a burst with 0.31 s of random data at <rate> bit/s
    And 75 ms of silence
    And the reference transmits it
    And the <edge> packet of the first burst is lost
    When the device receives it
    Then the reference finds the same bursts in its output, with no bit error and with edges within 55 ms

    Examples:
      | rate | edge  |
      | 9600 | first |
      | 7200 | last  |
      | 300  | first |
      | 300  | last  |

  @VFR-11
  Scenario Outline: The receiver passes over the voice and the data of another channel
    Given 0.6 s of speech
    And the setting channel=<own>
    And the reference transmits it
    And channel <other> shares the link, with a tone and then a burst
    When the device receives it
    Then the output matches the reference's within 0.00001

    Examples:
      | own | other |
      | 0   | 128   |
      | 255 | 254   |
      | 126 | 94    |
      | 19  | 3     |
      | 64  | 0     |

  @VFR-09
  Scenario: The voice coder follows audio that swings beyond full scale from sample to sample, and so does the decoder
    Given 1600 random real samples within ±1.5
    When the device transmits it with force_voice=true
    Then the output equals the reference's
    Given the reference runs voice-fax-relay/transmit with force_voice=true
    When the device receives it
    Then the output matches the reference's within 0.00004

  @VFR-09
  Scenario: Six seconds of silence are sent as voice packets, and the speech after them is exact
    Given 0.1 s of speech
    And 6 s of silence
    And 0.1 s of speech
    When the device transmits it
    Then the output equals the reference's

  @VFR-05
  Scenario Outline: A demodulator gives no data for silence, nor for noise that holds no burst
    Noise of 0.0015 rms is at -50 dBm0, and that of 0.14 has the level of a burst.
    Given <length> s of silence
    And the channel adds <noise>
    When the device runs voice-fax-relay/demodulate with rate=<rate>
    Then it gives no bits, or only idle ones

    Examples:
      | rate | length | noise               |
      | 9600 | 0.1    | no noise            |
      | 7200 | 0.6    | no noise            |
      | 2400 | 1.5    | no noise            |
      | 300  | 0.5    | no noise            |
      | 9600 | 0.6    | noise of 0.14 rms   |
      | 4800 | 1.5    | noise of 0.14 rms   |
      | 300  | 0.5    | noise of 0.0015 rms |

  @VFR-05
  Scenario Outline: A demodulator bears noise as well at the lowest level
    Given errors come in bursts of at most <burst>
    And an error rate may take up to 1000000 bits to decide
    And 50 ms of silence
    And a burst with 1 s of random data at <rate> bit/s
    And 20 ms of silence
    And it passes the line with noise at <SNR> dB SNR, and gains of -21 dB in turn
    When the device demodulates it
    Then the bit error rate is at most <limit>

    Examples:
      | rate | SNR  | burst | limit |
      | 9600 | 18   | 24    | 8e-3  |
      | 4800 | 12.5 | 16    | 8e-3  |
