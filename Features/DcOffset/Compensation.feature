@dc-offset
Feature: The estimate is taken off the data that follow

  Source: WO 91/05427, claim 7
  Basis: bench convention

  @DCO-04
  Scenario: Each estimate serves from the end of its sync word to the end of the next
    Given 60 half frames of random data
    And the channel adds a DC offset of 0.3
    And the DC offset steps by 0.5 at sample 9600
    When the device compensates the signal
    Then it subtracts nothing before sample 480, then each of the reference's estimates for 960 samples, within 0.001

  @DCO-04
  Scenario Outline: Only a complete sync word gives an estimate
    Given 2 half frames of random data
    And the channel adds a DC offset of 0.3
    And the signal is cut off after <samples> samples
    When the device estimates the offset
    Then the output holds exactly <estimates> samples

    Examples:
      | samples | estimates |
      | 479     | 0         |
      | 480     | 1         |
      | 1439    | 1         |
      | 1440    | 2         |

  @DCO-07
  Scenario: Binary data are received as if there were no offset
    With no offset at all, the error rate would be Q(2/σ) = 2.14e-3.
    Given an error rate may take up to 5000000 bits to decide
    And errors come in bursts of at most 8
    And 500 half frames of random data
    And the channel adds a DC offset of 0.6
    And the channel adds noise of 0.7 rms
    When the device receives the signal
    Then the error rate of all bits after the first 20 half frames is at most 3.0e-3

  @DCO-08
  Scenario: Four-level voice is received as if there were no offset
    With no offset at all, the error rate would be 0.75·Q(2/(3σ)) = 2.05e-3.
    Source: WO 91/05427, background (multilevel data)
    Given an error rate may take up to 5000000 bits to decide
    And errors come in bursts of at most 8
    And the setting levels=4
    And 500 half frames of random data
    And the channel adds a DC offset of -0.3
    And the channel adds noise of 0.24 rms
    When the device receives the signal
    Then the error rate of the voice bits after the first 20 half frames is at most 3.0e-3

  @DCO-12
  Scenario: Band-limited data are received without error
    Source: WO 91/05427, Fig. 4
    Given 200 half frames of random data
    And the channel is a one-pole low-pass with α = 0.5
    And the channel adds a DC offset of 0.6
    When the device receives the signal
    Then it makes no bit error after the first 1 half frame

  @DCO-13
  Scenario: The compensator works on POCSAG's sync word and timing
    POCSAG's sync word 7CD215D8 has 16 ones in 32 bits. It comes every 544 bits, after a preamble of 576.
    Source: WO 91/05427, claims 1 and 7
    Given a POCSAG transmission of 10 batches, each with one page
    And the channel adds a DC offset of 1.5
    When the device compensates the signal
    Then it subtracts nothing before sample 2432, then each of the reference's estimates for 2176 samples, within 0.001

  @DCO-13
  Scenario: An outside POCSAG decoder reads the pages that the offset had hidden
    Page 0 is lost, because its sync word comes before any estimate.
    Source: WO 91/05427, claims 1 and 7
    Basis: an outside program, multimon-ng
    Given a POCSAG transmission of 10 batches, each with one page
    And the channel adds a DC offset of 1.5
    When the device compensates the signal
    Then multimon-ng, which finds no page in the input, finds pages 1 to 9 in the output
