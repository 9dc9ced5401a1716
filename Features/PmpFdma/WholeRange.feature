@pmp-fdma @edition-2
Feature: The central station and the demodulator over their whole range

  Both sides of each rule of admission, every rate, whole waveforms, and the ends of the receiver's range.

  Source: EP 0 772 923, claims 1 to 4
  Basis: bench convention

  @PMF-02
  Scenario: Every rate gets its slot in every modulation
    Given the setting band=16384
    And a subscriber for each modulation, at each multiple of 64 kbit/s up to 8192 in turn
    When the device allocates the band
    Then the output matches the reference's within 0.01

  @PMF-02
  Scenario: A request just inside each limit is served, and one just outside is invalid but uses up its id
    Given these subscribers:
      | id    | kbit/s | modulation | km   |
      | 70000 | 64     | psk2       | 0.5  |
      | 2     | 64     | psk2       | 0.49 |
      | 3     | 8192   | qam256     | 5    |
      | 4     | 64     | psk2       | 5.01 |
      | 5     | 8256   | qam256     | 1    |
      | 6     | 0      | psk4       | 1    |
      | 7     | -64    | psk4       | 1    |
      | 8     | 96     | psk4       | 1    |
      | 9     | 64     | psk16      | 1    |
      | 10    | 64     | qam512     | 1    |
      | 11    | 64     | qam2       | 1    |
      | 2     | 64     | psk2       | 1    |
      | 3     | 64     | psk2       | 1    |
      | 0     | 64     | psk2       | 3.3  |
      | 4464  | 64     | psk2       | 0.75 |
    When the device allocates the band
    Then the output matches the reference's within 0.01
    And the answer's "channels" holds exactly 4 entries

  @PMF-03
  Scenario Outline: A slot that just fits is admitted, and a request that found no room uses up its id
    The slots are 1300, 660, 60, 30 and 30 kHz wide.
    Given the setting band=<band>
    And these subscribers:
      | id | kbit/s | modulation | km |
      | 5  | 2048   | psk4       | 1  |
      | 4  | 1024   | psk4       | 1  |
      | 3  | 64     | psk4       | 1  |
      | 4  | 64     | qam256     | 1  |
      | 1  | 64     | qam256     | 1  |
    When the device allocates the band
    Then the output matches the reference's within 0.01
    And it admits exactly <admitted> subscribers in exactly <used> kHz

    Examples:
      | band | admitted | used |
      | 30   | 1        | 30   |
      | 1959 | 3        | 1390 |
      | 1960 | 2        | 1960 |
      | 2049 | 3        | 2020 |
      | 2050 | 4        | 2050 |

  @PMF-03
  Scenario: The band holds 466 of the narrowest slots
    Given subscribers 1 to 500 in qam256 at 1 km, whose rates cycle through 64 kbit/s
    When the device allocates the band
    Then it admits exactly 466 subscribers in exactly 13980 kHz
    And the output matches the reference's within 0.01

  @PMF-03
  Scenario: No request gives an empty plan
    Given the message []
    When the device allocates the band
    Then the answer is {"channels": [], "refused": []}

  @PMF-12
  Scenario Outline: A bill sums the admitted slots of all periods, from a fraction of a second to a month
    Given the test is run 4 times
    And periods of <durations> s, each with 30 random requests, some of them bad
    When the device runs pmp-fdma/tariff with band=<band>
    Then the output matches the reference's within 0.01

    Examples:
      | band  | durations                     |
      | 16384 | 0.25, 60, 0, 7.5, 60 and 3600 |
      | 14000 | 2678400, 1 and 86400          |
      | 2000  | 0, 10, 20 and 30              |
      | 30    | 5, 5, 5, 5, 5, 5, 5 and 5     |

  @PMF-05
  Scenario Outline: A carrier is right in every sample, with zeros to fill its last symbol
    Given the test is run <calls> times
    And these carriers, whose random data holds runs of zeros and ones:
      | modulation   | kBd   | centre (kHz) | gain (dB) | bits   |
      | <modulation> | <kBd> | <centre>     | <gain>    | <bits> |
    When the device modulates all carriers
    Then the waveform differs from the reference's by at most 0.5 % rms and 3 % peak

    Examples:
      | modulation | kBd      | centre | gain | bits  | calls |
      | psk2       | 8192     | -3000  | 14   | 66000 | 1     |
      | psk4       | 32       | 8000   | -6   | 401   | 1     |
      | psk8       | 2730.667 | 1235   | 3.3  | 2000  | 2     |
      | qam4       | 96       | -8000  | 0    | 401   | 1     |
      | qam8       | 106.667  | -4515  | -2.5 | 1000  | 1     |
      | qam16      | 2048     | 6905   | 10   | 2001  | 2     |
      | qam32      | 1638.4   | 15     | 0    | 3001  | 1     |
      | qam64      | 1365.333 | -15    | 7    | 6001  | 1     |
      | qam128     | 1170.286 | 5000   | 0    | 12001 | 1     |
      | qam256     | 8        | 7005   | -6   | 401   | 1     |
      | qam256     | 1024     | -705   | 14   | 24001 | 1     |

  @PMF-05 @PMF-06
  Scenario: The 39 carriers of a full band are clean, and nothing lies outside the band
    Given subscribers 1 to 60 in psk4 at 1 km, whose rates cycle through 2048, 64, 1024, 64, 64, 64 kbit/s
    And each admitted subscriber has 2 ms of random data
    And spectra are measured with Hann segments of 4096 samples
    When the device modulates all carriers
    Then each carrier has a MER of at least 35 dB
    And each carrier has its planned power within 0.2 dB
    And the power outside -7000 kHz to 7000 kHz is at most -45 dB of the total

  @PMF-05
  Scenario: Carriers that differ in everything each take their own bits, to the last
    Given these carriers, whose random data holds runs of zeros and ones:
      | modulation | kBd     | centre (kHz) | gain (dB) | bits |
      | qam32      | 1638.4  | 4000         | 14        | 4003 |
      | psk8       | 341.333 | -6000        | 12        | 1001 |
      | qam128     | 512     | 0            | 10        | 9001 |
      | psk2       | 2048    | -3000        | 14        | 300  |
    When the device modulates all carriers
    Then each carrier has a MER of at least 40 dB
    And each carrier has its planned power within 0.2 dB

  @PMF-08
  Scenario Outline: Each modulation is received at the ends of the ranges of delay, offset and level
    The gain gives the density, and the noise is 36 dB below that of a carrier with no gain.
    Given the test is run <calls> times
    And these carriers, whose random data holds runs of zeros and ones:
      | modulation   | kBd   | centre (kHz) | gain (dB) | bits   |
      | <modulation> | <kBd> | <centre>     | 2         | <bits> |
    And each carrier arrives <delay> symbols late, off by <offset> of its symbol rate, at a random phase
    And the receiver has noise for 36 dB Es/N0
    And the channel changes the level by <level> dB
    When the device demodulates every carrier
    Then it makes no bit error

    Examples:
      | modulation | kBd      | centre | bits   | delay | offset | level | calls |
      | psk2       | 8192     | 3000   | 1      | 8     | 5e-4   | 20    | 6     |
      | psk2       | 4096     | -705   | 4000   | 0     | -5e-4  | -20   | 2     |
      | psk4       | 8192     | -3000  | 140000 | 7.5   | -5e-4  | -20   | 1     |
      | psk8       | 2730.667 | 1235   | 9001   | 8     | -5e-4  | 20    | 2     |
      | qam4       | 96       | -8000  | 801    | 0     | 5e-4   | 0     | 1     |
      | qam8       | 2730.667 | -4515  | 9001   | 0.5   | 5e-4   | -20   | 2     |
      | qam16      | 8        | 8000   | 201    | 8     | -5e-4  | 20    | 1     |
      | qam16      | 2048     | 6905   | 12001  | 3.25  | 5e-4   | -20   | 2     |
      | qam32      | 1638.4   | 15     | 15001  | 8     | 5e-4   | 20    | 2     |
      | qam64      | 1365.333 | -15    | 18001  | 0     | -5e-4  | 20    | 2     |
      | qam128     | 1170.286 | 5000   | 21001  | 5.75  | -5e-4  | -20   | 2     |
      | qam256     | 1024     | -705   | 24001  | 8     | 5e-4   | -20   | 2     |
      | qam256     | 1024     | 705    | 24001  | 0.5   | -5e-4  | 20    | 2     |

  @PMF-07
  Scenario Outline: A late, detuned carrier loses less than 1 dB against theory
    Theory gives about 2e-3 in each row, and 5e-3 at 1 dB less.
    Given an error rate may take up to 6000000 bits to decide
    And errors come in bursts of at most 2
    And one subscriber with 8192 kbit/s in <modulation>
    And each admitted subscriber has 6000 symbols of random data
    And each carrier arrives <delay> symbols late, off by <offset> of its symbol rate, at a random phase
    And the receiver has noise for <level> dB Es/N0
    When the device demodulates every carrier
    Then the bit error rate is at most 5e-3

    Examples:
      | modulation | level | delay | offset |
      | psk4       | 9.2   | 7.625 | -5e-4  |
      | qam64      | 21.9  | 2.375 | 5e-4   |

  @PMF-05 @PMF-06
  Scenario: A composite holds its carriers and nothing else, at one level from its first sample to its last
    Given these carriers, whose random data holds runs of zeros and ones:
      | modulation | kBd     | centre (kHz) | gain (dB) | bits  |
      | qam32      | 1638.4  | 4005         | 3         | 35003 |
      | psk8       | 341.333 | -6010        | 7.5       | 4001  |
      | qam128     | 512     | 15           | 5         | 14001 |
      | psk2       | 2048    | -3005        | 0         | 9000  |
    When the device modulates all carriers
    Then the composite differs from the sum of ideal carriers by at most 0.5 % rms and 3 % peak
    And each carrier has its planned power within 0.2 dB

  @PMF-05 @PMF-06
  Scenario: The peaks of a full band are not clipped
    Given subscribers 1 to 60 in psk4 at 1 km, whose rates cycle through 2048, 64, 1024, 64, 64, 64 kbit/s
    And each admitted subscriber has 1 ms of random data
    When the device modulates all carriers
    Then the composite differs from the sum of ideal carriers by at most 1 % rms and 5 % peak

  @PMF-03
  Scenario: A request that fits is admitted after hundreds of refusals
    Only the first wide request fits, and every twelfth is narrow.
    Given subscribers 1 to 400 in psk2 at 1 km, whose rates cycle through 8192, 8192, 8192, 8192, 8192, 8192, 8192, 8192, 8192, 8192, 8192, 64 kbit/s
    When the device allocates the band
    Then the output matches the reference's within 0.01
    And the answer's "channels" holds exactly 34 entries

  @PMF-08
  Scenario Outline: The demodulator keeps its timing, gain and phase through thousands of equal symbols
    Given these carriers, whose random data holds runs of zeros and ones:
      | modulation   | kBd  | centre (kHz) | gain (dB) | bits   |
      | <modulation> | 2048 | 1235         | 0         | <bits> |
    And the data of each carrier is all <bit> instead
    And each carrier arrives 2.5 symbols late, off by 5e-4 of its symbol rate, at a random phase
    And the receiver has noise for 36 dB Es/N0
    When the device demodulates every carrier
    Then it makes no bit error

    Examples:
      | modulation | bits  | bit |
      | qam16      | 18000 | 1   |
      | qam64      | 27000 | 0   |

  @PMF-07
  Scenario: A narrow carrier at a low level is within about 1 dB of theory too
    Theory gives 2.3e-2, and 3.8e-2 at 1 dB less.
    Given an error rate may take up to 1000000 bits to decide
    And errors come in bursts of at most 2
    And one subscriber with 384 kbit/s in psk4
    And each admitted subscriber has 2000 symbols of random data
    And each carrier arrives 3.3 symbols late, off by 0 of its symbol rate, at a random phase
    And the receiver has noise for 6 dB Es/N0
    And the channel changes the level by -20 dB
    When the device demodulates every carrier
    Then the bit error rate is at most 4e-2

  @PMF-08
  Scenario: The demodulator answers when its carrier is missing
    Given one subscriber with 8192 kbit/s in qam16
    And each admitted subscriber has 100 symbols of random data
    And the reference sends all carriers as one composite
    And the signal is lost, so that only silence arrives
    When the device demodulates every carrier
    Then the output holds exactly 400 bits
