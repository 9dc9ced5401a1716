Feature: Incoming inspection

  Basis: bench convention

  @INS-01
  Scenario: The radio shows that it is on
    When the operator is asked to "switch the radio on"
    Then the operator confirms that "the lamp is green"

  @INS-02
  Scenario: The radio draws little current while it is idle
    Then the operator's reading of "the supply current", good to ± 2 mA, is at most 120 mA
    And the operator's reading of "the battery voltage" is 7.4 V ± 10 %
