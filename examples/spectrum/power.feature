Feature: Output power on a spectrum analyzer

  The limits suit the board of 'testbench simulate', which puts out -10 dBm. Put in your own.
  Source: the transmitter's data sheet
  Basis: bench convention

  @POWER-01
  Scenario: The transmitter has its rated power and stays in its channel
    Given 48000 random data bits
    When the analyzer sweeps 37.5 kHz at 100 Hz resolution while the device runs c4fm-cqpsk/tx
    Then the power in its 12.5 kHz channel is -10 ± 1 dBm
    And the power in the 6 kHz channel 12.5 kHz away is at most -55 dBc
    And the power in the 6 kHz channel -12.5 kHz away is at most -55 dBc
