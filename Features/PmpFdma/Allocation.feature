@pmp-fdma
Feature: Each subscriber gets a slot as wide as its bit rate needs, and pays for that

  A slot is 1.25 times the symbol rate, rounded up to 10 kHz, and 20 kHz more. The band is 14000 kHz wide.

  Basis: bench convention

  @PMF-01
  Scenario: The five channels of the figure lie symmetrically about the middle
    Source: EP 0 772 923, description of the figure
    Basis: the document for rates, order and symmetry; bench convention for the frequencies
    Given the subscribers of the golden table "figure-channels.csv", in psk4 at 1 km
    When the device allocates the band
    Then from the lowest frequency up, the channels are:
      | id | f (kHz) | W (kHz) |
      | 1  | -1040   | 1300    |
      | 2  | -360    | 60      |
      | 3  | 0       | 660     |
      | 4  | 360     | 60      |
      | 5  | 1040    | 1300    |
    And the report shows the channel plan as "The channels of the figure"

  @PMF-02
  Scenario Outline: The slot follows the symbol rate
    Source: EP 0 772 923, claims 1 and 3
    Given one subscriber with <rate> kbit/s in <modulation>
    When the device allocates the band
    Then the answer's "channels[0].W" is exactly <width> kHz

    Examples:
      | rate | modulation | width |
      | 64   | qam256     | 30    |
      | 320  | psk8       | 160   |
      | 2048 | qam16      | 660   |
      | 8192 | psk2       | 10260 |

  @PMF-02
  Scenario Outline: Only multiples of 64 kbit/s up to 8192 are served
    Source: EP 0 772 923, description, 64 kbit/s to 8 Mbit/s
    Given one subscriber with <rate> kbit/s in psk4
    When the device allocates the band
    Then the answer is {"channels": [], "refused": [{"id": 1, "reason": "invalid"}]}

    Examples:
      | rate |
      | 0    |
      | 100  |
      | 8256 |

  @PMF-02
  Scenario: Any list of requests gives the reference's plan
    Source: EP 0 772 923, claims 1 and 3
    Given the test is run 30 times
    And 40 random requests, some with a bad rate, modulation or distance or a repeated id
    When the device allocates the band
    Then the output matches the reference's within 0.001

  @PMF-03
  Scenario: Narrow channels fill what a wide one cannot use
    Source: EP 0 772 923, claim 1
    Given subscribers 1 to 60 in psk4 at 1 km, whose rates cycle through 2048, 64, 1024, 64, 64, 64 kbit/s
    When the device allocates the band
    Then it admits exactly 39 subscribers in exactly 13980 kHz
    And it refuses subscriber 37 and subscribers 41 to 60 as "full"
    And the report shows the channel plan as "A full band"
    And for comparison, the report shows how many channels of the widest kind the band holds

  @PMF-12
  Scenario: The bill follows the bandwidth, not the bit rate or the distance
    Source: EP 0 772 923, claim 4
    Given this message:
      """
      [
        { "seconds": 60, "requests": [
          { "id": 1, "rate": 2048, "modulation": "psk4", "km": 1 }, { "id": 2, "rate": 64, "modulation": "psk4", "km": 1 } ] },
        { "seconds": 30, "requests": [
          { "id": 1, "rate": 2048, "modulation": "qam16", "km": 5 }, { "id": 2, "rate": 100, "modulation": "psk4", "km": 1 } ] }
      ]
      """
    When the device runs pmp-fdma/tariff
    Then the answer is [{"id": 1, "kHzSeconds": 97800}, {"id": 2, "kHzSeconds": 3600}]
