@pmp-access
Feature: Links of all five types share a band

  Basis: bench convention

  @PMA-07
  Scenario: Channels are packed from narrow to broad
    Source: EP 0 845 916, [0048]
    Given these links:
      | id | kbit/s | type |
      | 1  | 2048   | 0    |
      | 2  | 2048   | 4    |
      | 3  | 64     | 2    |
      | 4  | 512    | 1    |
      | 5  | 1024   | 3    |
    When the device packs them
    Then from the lowest frequency up, the channels are:
      | id | width (kHz) | f (kHz) |
      | 3  | 43          | -3478.5 |
      | 4  | 394         | -3250   |
      | 5  | 603         | -2741.5 |
      | 2  | 820         | -2020   |
      | 1  | 2410        | -395    |
    And the report shows the channel plan as "Five links"

  @PMA-07
  Scenario: Each snapshot of the demand is packed afresh, overload included
    Source: EP 0 845 916, [0050]
    Given the test is run 40 times
    And a snapshot of 20 links of random types, some idle, that ask for up to 1024 kbit/s
    When the device packs them
    Then the output matches the reference's within 0.001

  @PMA-09
  Scenario: The base sends every carrier at one density
    Source: EP 0 845 916, [0035], [0037]
    Basis: the document for the density; bench convention for its tolerance and the MER
    Given these links:
      | id | kbit/s | type |
      | 1  | 2048   | 0    |
      | 2  | 2048   | 4    |
      | 3  | 64     | 2    |
      | 4  | 512    | 1    |
      | 5  | 1024   | 3    |
    And each link has the whole frames of 30 ms of random data, and at least 1
    And spectra are measured in a resolution bandwidth of 6 kHz
    When the device modulates all links at the base's density
    Then each carrier has a density of -60 ± 0.2 dBm/Hz
    And each carrier has a MER of at least 35 dB
    And the report shows the spectrum as "Five links at one density"
    And the report shows the symbols of carrier 2 as "The 16TCM carrier, with its BPSK preamble"

  @PMA-14
  Scenario: The base receives unsynchronised terminals at their planned densities
    Source: EP 0 845 916, [0046]
    Basis: the document for the densities; bench convention for the rest
    Given these links:
      | id | kbit/s | type |
      | 1  | 2048   | 0    |
      | 2  | 2048   | 4    |
      | 3  | 64     | 2    |
      | 4  | 512    | 1    |
      | 5  | 1024   | 3    |
    And each link has the whole frames of 40 ms of random data, and at least 4
    And each link arrives at -140 dBm/Hz plus its type's Δ, with its own phase, a delay of up to 4 symbols and an offset of ±1e-4 of its symbol rate
    And the receiver has noise of -149.5 dBm/Hz
    When the device demodulates every link
    Then it makes no bit error
