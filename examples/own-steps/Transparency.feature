Feature: The framer never sends a flag inside a frame

  Basis: FED-STD-1037C, zero-bit insertion

  @HDLC-03
  Scenario: Data that is mostly 1s
    Given the test is run 10 times
    And 1000 data bits of which 90 % are 1
    When the device runs hdlc/stuff
    Then the longest run of 1s is 5 bits
