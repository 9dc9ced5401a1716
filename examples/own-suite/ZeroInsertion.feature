Feature: Zero insertion keeps the flag out of the data

  Source: FED-STD-1037C, zero-bit insertion
  Basis: the document

  @HDLC-01
  Scenario: A 0 is inserted after every five 1s in a row
    Given the golden vector "runs-of-ones.bits" as input
    When the device runs hdlc/stuff
    Then the output equals the golden vector "runs-of-ones-stuffed.bits"

  @HDLC-02
  Scenario: The data comes back unchanged
    Given 2000 random data bits
    When the device runs hdlc/stuff
    And its output becomes the stimulus
    And the device runs hdlc/unstuff
    Then it makes no bit error

  @HDLC-02
  Scenario: Long and constant data come back unchanged, call after call
    Given the test is run 8 times
    And 70000 random data bits with runs of 1000 all zeros and all ones
    When the device runs hdlc/stuff
    And its output becomes the stimulus
    And the device runs hdlc/unstuff
    Then it makes no bit error
