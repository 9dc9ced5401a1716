@voice-fax-relay
Feature: Speech is coded and fax is demodulated, and both cross the link in labelled packets

  To relay is to transmit, and then to receive those packets. The device is never told the rate.
  Basis: bench convention

  @VFR-06
  Scenario Outline: A burst among speech becomes packets of its rate
    The speech takes the frame number through 7D, 7E and 255.
    Source: EP 0 496 427 B1, [0028] and [0029], claim 6
    Given 5 s of speech
    And 50 to 70 ms of silence
    And a burst with 0.5 s of random data at <rate> bit/s
    And 100 ms of silence
    When the device transmits it with channel=3
    Then every packet has a right CRC, is escaped as specified, and names its channel and the next frame
    And the burst is <E> empty packets and then packets of <bits> bits, all with the label <label> but the last, with <last>
    And it starts within 1 frame of the onset
    And its packets hold the payload, least significant bit first

    Examples:
      | rate | E  | bits | label | last |
      | 9600 | 12 | 192  | 6     | 134  |
      | 7200 | 12 | 144  | 5     | 133  |
      | 4800 | 36 | 96   | 4     | 132  |
      | 2400 | 48 | 48   | 3     | 131  |
      | 300  | 0  | 6    | 2     | 130  |

  @VFR-07
  Scenario Outline: From libspandsp through the relay to libspandsp
    Source: EP 0 496 427 B1, [0032], claims 7 and 9
    Basis: an outside program, libspandsp
    Given 50 to 70 ms of silence
    And a burst from libspandsp with 1 s of random data at <rate> bit/s
    And 50 ms of silence
    And it passes the line with noise at 30 dB SNR
    When the device relays it
    And libspandsp demodulates its output
    Then it makes no bit error

    Examples:
      | rate |
      | 9600 |
      | 7200 |
      | 4800 |
      | 2400 |
      | 300  |

  @VFR-07
  Scenario Outline: Line noise does not run into the relayed training
    A fax receiver starts to train when it hears energy. libspandsp's V.27ter receiver often fails without this pause.
    Source: EP 0 496 427 B1, [0032], claims 7 and 9
    Given 200 to 220 ms of silence
    And a burst with 0.3 s of random data at <rate> bit/s
    And 50 ms of silence
    And it passes the line with noise at 30 dB SNR
    When the device relays it
    Then its output has 10 ms or more below -55 dBm0 just before the burst
    When the reference demodulates its output
    Then it makes no bit error

    Examples:
      | rate |
      | 9600 |
      | 7200 |
      | 4800 |
      | 2400 |
      | 300  |

  @VFR-08
  Scenario: 9600 bit/s cross the link in 13 kbit/s
    Source: EP 0 496 427 B1, [0034]
    Given 50 ms of silence
    And a burst with 2 s of random data at 9600 bit/s
    And 50 ms of silence
    And it passes the line with noise at 30 dB SNR
    When the device transmits it
    Then its full data packets take at most 13 kbit/s
    When the device receives what it transmitted
    And the reference demodulates its output
    Then it makes no bit error

  @VFR-08
  Scenario: As voice, the same burst takes 36 kbit/s
    The comparison shows that it would not even arrive whole. Escapes add up to 1 %.
    Source: EP 0 496 427 B1, [0034]
    Given 50 ms of silence
    And a burst with 2 s of random data at 9600 bit/s
    And it passes the line with noise at 30 dB SNR
    When the device transmits it with force_voice=true
    Then it sends no data packet
    And its voice packets take between 36 and 37 kbit/s
    And for comparison, the report shows the bit error rate of the burst after the reference's voice coder

  @VFR-09
  Scenario: The coder gives the codes of an outside one
    Source: EP 0 496 427 B1, [0020] and [0036]
    Basis: an outside program, Python's audioop
    Given the golden vector "swell.wav" as input
    When the device transmits it
    Then the codes in its voice packets are those of the golden vector "swell-adpcm.bin"
    And the output equals the reference's

  @VFR-09
  Scenario: The decoder gives the samples of an outside one
    Source: EP 0 496 427 B1, [0020] and [0036]
    Basis: an outside program, Python's audioop
    Given the golden vector "swell.wav" as input
    And the reference transmits it
    When the device receives it
    Then the output matches the golden vector "swell-decoded.wav" within 0.00001

  @VFR-09
  Scenario: Speech crosses the relay
    Source: EP 0 496 427 B1, [0020] and [0036]
    Given 2 s of speech
    When the device relays it
    Then the last speech has an SNR of at least 12 dB

  @VFR-10
  Scenario: A call goes from speech through four bursts and back
    Source: EP 0 496 427 B1, [0010], claim 2
    Given 1 s of speech
    And 75 ms of silence
    And a burst with 0.3 s of random data at 300 bit/s
    And 75 ms of silence
    And a burst with 0.3 s of random data at 9600 bit/s
    And 75 ms of silence
    And a burst with 0.3 s of random data at 300 bit/s
    And 75 ms of silence
    And a burst with 0.3 s of random data at 4800 bit/s
    And 75 ms of silence
    And 1 s of speech
    When the device relays it
    Then the reference finds the same bursts in its output, with no bit error and with edges within 35 ms
    And the last speech has an SNR of at least 10 dB
    And the report shows the level of input and output as "A call through the relay"

  @VFR-11
  Scenario: The multiplexer takes one packet from each source in turn
    Source: EP 0 496 427 B1, [0030], claim 5
    Given 50 ms of silence
    And a burst with 1 s of random data at 9600 bit/s
    And the reference transmits it on channel 1, and speech of the same length on channel 0
    When the device multiplexes them
    Then the packets of the channels alternate
    And the output equals the reference's

  @VFR-11
  Scenario Outline: A channel sounds the same whether or not it shares the link
    Source: EP 0 496 427 B1, [0031], claim 5
    Given 50 ms of silence
    And a burst with 1 s of random data at 9600 bit/s
    And the reference transmits it on channel 1, and speech of the same length on channel 0
    When the device receives channel <channel> alone, and then from the multiplex
    Then both give the same audio, which is not silence

    Examples:
      | channel |
      | 0       |
      | 1       |

  @VFR-12
  Scenario: The 192 bits of a damaged packet become ones, and later bits keep their places
    Source: EP 0 496 427 B1, claim 7
    Given the test is run 4 times
    And 50 ms of silence
    And a burst with 0.5 s of random data at 9600 bit/s
    And the reference transmits it
    And one random bit is flipped in full data packet 10, whose bits should become ones
    When the device receives it
    And the reference demodulates its output
    Then it makes no bit error
