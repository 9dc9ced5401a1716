@multires-qam @edition-2
Feature: Every signal set, picture size and call, over its whole range

  The shift is a set's inner level. Stream D1 picks the group of points, and each finer stream a point within it.
  Basis: bench convention

  @MRQ-01
  Scenario Outline: Each set has its points at each scaling, and each sample is read as the nearest of them
    Source: EP 0 562 875 B1, [0042], [0072], [0091], [0200], [0222]
    Given <m>-<kind> with a shift of <shift>
    And the points are <scaling>
    And each label once
    When the device maps the data
    Then the waveform differs from the reference's by at most 0.1 % rms and 0.15 % peak
    Given 3000 samples from all over the plane, up to half as far again as the outermost point
    When the device demaps the signal
    Then the output equals the reference's

    Examples:
      | m   | kind | shift | scaling                       |
      | 4   | QAM  | 1     | not scaled                    |
      | 4   | QAM  | 2     | scaled to a mean power of 1   |
      | 4   | QAM  | 0.25  | scaled to a peak of 1         |
      | 4   | QAM  | 14    | scaled to an inner level of 1 |
      | 8   | QAM  | 0.25  | not scaled                    |
      | 8   | QAM  | 1     | scaled to a mean power of 1   |
      | 8   | QAM  | 2     | scaled to a peak of 1         |
      | 8   | QAM  | 2.75  | scaled to an inner level of 1 |
      | 16  | QAM  | 2.75  | not scaled                    |
      | 16  | QAM  | 0.25  | scaled to a mean power of 1   |
      | 16  | QAM  | 1.3   | scaled to a peak of 1         |
      | 16  | QAM  | 2     | scaled to an inner level of 1 |
      | 32  | QAM  | 1     | not scaled                    |
      | 32  | QAM  | 4.5   | scaled to a mean power of 1   |
      | 32  | QAM  | 0.25  | scaled to a peak of 1         |
      | 32  | QAM  | 2.2   | scaled to an inner level of 1 |
      | 64  | QAM  | 6.5   | not scaled                    |
      | 64  | QAM  | 0.25  | scaled to a mean power of 1   |
      | 64  | QAM  | 1     | scaled to a peak of 1         |
      | 64  | QAM  | 3.1   | scaled to an inner level of 1 |
      | 256 | QAM  | 14    | not scaled                    |
      | 256 | QAM  | 1     | scaled to a mean power of 1   |
      | 256 | QAM  | 7.3   | scaled to a peak of 1         |
      | 256 | QAM  | 0.25  | scaled to an inner level of 1 |
      | 4   | ASK  | 0.25  | not scaled                    |
      | 4   | ASK  | 1     | scaled to a mean power of 1   |
      | 4   | ASK  | 2.75  | scaled to a peak of 1         |
      | 4   | ASK  | 1.7   | scaled to an inner level of 1 |
      | 8   | ASK  | 1     | not scaled                    |
      | 8   | ASK  | 6.5   | scaled to a mean power of 1   |
      | 8   | ASK  | 0.25  | scaled to a peak of 1         |
      | 8   | ASK  | 2.8   | scaled to an inner level of 1 |

  @MRQ-06
  Scenario Outline: The step of D3 is set apart from the shift, in the mapper and in the demapper
    Source: EP 0 562 875 B1, [0091], [0094]
    Given 64-QAM with a shift of <shift>
    And D3 moves a point by <step>
    And each label once
    When the device maps the data
    Then the waveform differs from the reference's by at most 0.1 % rms and 0.15 % peak
    Given 3000 samples from all over the plane, up to half as far again as the outermost point
    When the device demaps the signal
    Then the output equals the reference's

    Examples:
      | shift | step |
      | 0.25  | 3    |
      | 2.8   | 0.3  |

  @MRQ-04
  Scenario Outline: The demapper reads only as many streams as it is asked for, in each set
    Source: EP 0 562 875 B1, [0056], [0070], [0275]
    Given <m>-<kind> with a shift of 2
    And 300 symbols of random data, mapped
    When the device demaps the signal with depth=<streams>
    Then the answer is the first <bits> bits of each symbol

    Examples:
      | m   | kind | streams | bits |
      | 8   | QAM  | 1       | 2    |
      | 16  | QAM  | 1       | 2    |
      | 32  | QAM  | 1       | 2    |
      | 32  | QAM  | 2       | 5    |
      | 64  | QAM  | 1       | 2    |
      | 256 | QAM  | 3       | 6    |
      | 4   | ASK  | 1       | 1    |
      | 8   | ASK  | 2       | 2    |
      | 8   | VSB  | 1       | 1    |
      | 8   | FSK  | 2       | 2    |

  @MRQ-01
  Scenario Outline: The mapper and the demapper keep their place through long and constant data, and start each call afresh
    Source: EP 0 562 875 B1, [0072], [0227], [0263]
    Given the test is run <calls> times
    And <m>-<kind> with a shift of 2
    And <bits> random data bits with runs of 240 all zeros and all ones
    When the device maps the data
    Then the waveform differs from the reference's by at most 0.1 % rms and 0.3 % peak
    Given the reference runs multires-qam/map
    When the device demaps the signal
    Then it makes no bit error

    Examples:
      | m  | kind | bits   | calls |
      | 32 | QAM  | 330000 | 1     |
      | 8  | ASK  | 198000 | 1     |
      | 4  | VSB  | 1002   | 3     |
      | 4  | FSK  | 1002   | 3     |

  @MRQ-15
  Scenario Outline: VSB and FSK carry four or eight levels whatever scaling is asked for, and FSK at any level and phase
    Source: EP 0 562 875 B1, [0227] to [0229], [0263], [0264]
    Given <m>-<kind> with a shift of <shift>
    And the points are <scaling>
    And <symbols> symbols of random data
    When the device maps the data
    Then the waveform differs from the reference's by at most 0.3 % rms and 0.6 % peak
    Given the reference runs multires-qam/map
    And the channel changes the level by <level> dB
    And the channel rotates the carrier by <phase> degrees
    When the device demaps the signal
    Then it makes no bit error

    Examples:
      | m | kind | shift | scaling                       | symbols | level | phase |
      | 4 | VSB  | 1     | not scaled                    | 301     | 0     | 0     |
      | 8 | VSB  | 2.8   | scaled to a mean power of 1   | 300     | 0     | 0     |
      | 8 | VSB  | 1     | scaled to a peak of 1         | 300     | 0     | 0     |
      | 4 | VSB  | 2     | scaled to an inner level of 1 | 66000   | 0     | 0     |
      | 4 | FSK  | 1     | not scaled                    | 301     | -20   | 77    |
      | 8 | FSK  | 2.8   | scaled to a mean power of 1   | 300     | 20    | -130  |
      | 8 | FSK  | 1     | scaled to a peak of 1         | 300     | 0     | 180   |
      | 4 | FSK  | 2     | scaled to an inner level of 1 | 20000   | 0     | 0     |

  @MRQ-15
  Scenario Outline: With eight levels, VSB and FSK are within 1 dB of the reference in noise
    Source: EP 0 562 875 B1, [0227] to [0229], [0263], [0264]
    Given an error rate may take up to 2000000 bits to decide
    And errors come in bursts of at most 3
    And 8-<kind> with a shift of 2.8
    And 10000 symbols of random data, mapped
    And the channel adds noise at <C/N> dB Es/N0
    When the device demaps the signal
    Then the bit error rate is at most <limit>

    Examples:
      | kind | C/N | limit  |
      | VSB  | 22  | 1e-2   |
      | FSK  | 10  | 2.5e-2 |

  @MRQ-08
  Scenario Outline: The shift and the gain are found anew in each call, at any level and any shift
    Source: EP 0 562 875 B1, [0082], [0083]
    Given the test is run 2 times
    And 16-QAM with a shift of <shift>
    And the setting depth=<streams>
    And 2000 symbols of random data, mapped
    And the channel changes the level by <level> dB
    When the device demaps the signal without being told the shift
    Then the output matches the reference's within 0.03

    Examples:
      | shift | level | streams |
      | 0.5   | -20   | 2       |
      | 2.5   | 20    | 4       |
      | 1     | 0     | 1       |

  @MRQ-20
  Scenario Outline: Pictures of any size are split and merged, also where a band has an odd number of lines
    Asked to keep more layers than there are, the device keeps all.
    Source: EP 0 562 875 B1, [0150] to [0156], [0302]
    Given the test is run <calls> times
    And a picture of <size> pixels square of white noise
    When the device splits it into <layers> layers
    Then the output matches the reference's within 1e-3
    When the device merges the first <kept> of the <layers> layers that the reference splits it into
    Then the output matches the reference's within 1e-3

    Examples:
      | size | layers | kept | calls |
      | 4    | 3      | 4    | 2     |
      | 4    | 4      | 1    | 2     |
      | 12   | 3      | 2    | 2     |
      | 20   | 4      | 3    | 2     |
      | 512  | 4      | 4    | 1     |

  @MRQ-21
  Scenario Outline: Each handset gets its mode on both sides of each threshold, in both directions
    4, 16 and 64 points need a C/N of 10, 17 and 23 dB. A handset that saves its battery sends 4 points on the uplink.
    Source: EP 0 562 875 B1, [0312] to [0322]
    Given a call at a C/N of <C/N> dB from each of these handsets:
      | points | saves battery |
      | 4      | unsaid        |
      | 8      | unsaid        |
      | 16     | yes           |
      | 16     | no            |
      | 32     | unsaid        |
      | 64     | yes           |
      | 64     | no            |
      | 64     | unsaid        |
      | 256    | unsaid        |
    When the device plans the uplink
    Then the output equals the reference's
    When the device plans the downlink
    Then the output equals the reference's

    Examples:
      | C/N   |
      | -3    |
      | 9.99  |
      | 10    |
      | 16.99 |
      | 17    |
      | 22.99 |
      | 23    |
      | 60    |

  @MRQ-21
  Scenario: A call that no longer fits is refused, and a shorter one behind it is still admitted
    Source: EP 0 562 875 B1, [0312] to [0322]
    Given the test is run 20 times
    And 300 calls, each at a random C/N from 5 to 25 dB
    When the device plans the downlink
    Then the output equals the reference's

  @MRQ-21
  Scenario: With no calls the frame is empty
    Source: EP 0 562 875 B1, [0312] to [0322]
    Given the message {"calls": []}
    When the device plans the uplink
    Then the answer is {"slots": []}
