@dc-offset
Feature: Frames with a balanced sync word

  A frame is four slots of 120 symbols: control, voice, control, voice. A control slot holds four commands of 24 bits,
  its own number in 8 bits, and the sync word 09D7. A half frame is a control slot and the voice slot after it.

  @DCO-01
  Scenario Outline: Every control slot ends in the sync word
    Source: WO 91/05427, Fig. 1 and 2, claims 4-6
    Basis: the document for the sync word; bench convention for the field lengths and levels
    Given the setting levels=<levels>
    And random data for 60 half frames
    When the device builds the frames
    Then from symbol 104, every control slot holds the levels of the golden table "sync-word.csv" within 0.001
    And symbols 104 to 119 of every control slot have a mean of 0 ± 0.001
    And from symbol 96, the control slots hold 00000000 and 00000010 in turn within 0.001
    And the output matches the reference's within 0.001

    Examples:
      | levels |
      | 2      |
      | 4      |
