@c4fm-cqpsk @digital
Feature: A transmitter that returns samples is held to tighter limits

  It has no oscillator and no modulator gain to excuse an error. Over an SDR these scenarios are not tested.

  Basis: bench convention

  Background:
    Given the analyser leaves out 50 symbols at each end

  @CFM-02
  Scenario Outline: Digital C4FM is within 1 % of the ideal
    Source: WO 94/00943, Fig. 3a
    Given c4fm-cqpsk/tx with mode=c4fm is reached by a digital route
    And 1 s of the test pattern "<pattern>"
    When the device transmits it as C4FM
    Then the deviation of the outer symbols is 1800 ± 18 Hz
    And the modulation fidelity is at most 1 %
    And the envelope varies by at most 0.3 % peak to peak

    Examples:
      | pattern  |
      | v52      |
      | fidelity |
      | tone     |

  @CFM-03
  Scenario Outline: The peak deviation of digital C4FM is within 1 % of theory
    Source: P25 alignment patterns, whose peaks are 900π and 300π Hz
    Given c4fm-cqpsk/tx with mode=c4fm is reached by a digital route
    And 1 s of the test pattern "<pattern>"
    When the device transmits it as C4FM
    Then the peak deviation is <peak> Hz

    Examples:
      | pattern | peak         |
      | rate    | 2827 ± 28.27 |
      | low     | 942 ± 9.42   |

  @CFM-04
  Scenario: Digital C4FM is centred on 0 Hz
    Source: P25
    Given c4fm-cqpsk/tx with mode=c4fm is reached by a digital route
    And 1 s of the test pattern "v52"
    When the device transmits it as C4FM
    Then the frequency error of the FSK signal is 0 ± 5 Hz
