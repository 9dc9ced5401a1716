@kiss-tnc
Feature: The transmitter's signal

  No standard sets limits for these modems. The level is free, since it is set to suit the radio.
  Any pre-emphasis is switched off.

  Source: Bell 202 tones at 1200 bit/s; G3RUH's scrambled baseband at 9600 bit/s
  Basis: bench convention

  @TNC-12
  Scenario: The tones and the bit rate are right, and the tones are equally strong
    Given a TNC at 1200 bit/s
    And a UI frame for each of these information fields:
      | octets         | times |
      | FF FF FF 41 55 | 30    |
    And the host sets TXDELAY 30, P 255, SlotTime 10 and FullDuplex 0
    And the host writes the frames
    When the TNC transmits
    Then it sends every frame, in order, and nothing else
    And its lower tone is 1200 ± 12 Hz
    And its upper tone is 2200 ± 22 Hz
    And its bit rate is 1200 ± 6 bit/s
    And the level of the upper tone against the lower is 0 ± 3 dB

  @TNC-12
  Scenario: The phase is continuous and the tones are pure, so that little power leaves the voice band
    Given a TNC at 1200 bit/s
    And 1 UI frame with 256 random octets of information
    And the host sets TXDELAY 30, P 255, SlotTime 10 and FullDuplex 0
    And the host writes the frames
    And spectra are measured in a resolution bandwidth of 50 Hz
    When the TNC transmits
    And only the audio of the frame is kept
    Then the power outside 200 Hz to 4000 Hz is at most -23 dB of the total
    And the report shows the spectrum as "Spectrum at 1200 bit/s"

  @TNC-13
  Scenario: The bit rate is right, and the eye is open
    Given a TNC at 9600 bit/s
    And 1 UI frame with 256 random octets of information
    And the host sets TXDELAY 30, P 255, SlotTime 10 and FullDuplex 0
    And the host writes the frames
    When the TNC transmits
    Then it sends every frame, in order, and nothing else
    And its bit rate is 9600 ± 10 bit/s
    And its eye is open by at least 60 %

  @TNC-13
  Scenario: The pulses are shaped
    Given a TNC at 9600 bit/s
    And 1 UI frame with 256 random octets of information
    And the host sets TXDELAY 30, P 255, SlotTime 10 and FullDuplex 0
    And the host writes the frames
    And spectra are measured in a resolution bandwidth of 300 Hz
    When the TNC transmits
    And only the audio of the frame is kept
    Then the power above 9600 Hz is at most -23 dB of the total
    And the report shows the spectrum as "Spectrum at 9600 bit/s"
