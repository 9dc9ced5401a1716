@multilevel-coding @edition-2
Feature: Every scheme holds for words in any order, and for symbols anywhere in the plane

  A word is clear of a decision boundary by 0.01 if moving any one of its values by that much leaves the nearest word the same.
  That leaves room for a decoder that works in fixed point.
  Source: EP 0 584 865, claims 1, 2, 4 and 8-10
  Basis: the document for the levels and durations; bench convention for the decisions and the tolerances

  @MLC-01
  Scenario Outline: A word is encoded alike whatever came before it, in this call or the last
    Given the test is run <calls> times
    And <words> random words of scheme <scheme>
    When the device encodes them
    Then the output matches the reference's within 0.001

    Examples:
      | scheme | words | calls |
      | B4     | 301   | 2     |
      | B8     | 301   | 2     |
      | M3     | 66000 | 1     |
      | M4     | 301   | 2     |
      | S4     | 301   | 2     |
      | U4     | 301   | 2     |
      | U3     | 301   | 2     |
      | M6     | 301   | 2     |
      | U8     | 301   | 2     |
      | H8     | 301   | 2     |
      | IQ3    | 301   | 2     |
      | IQ4    | 66000 | 1     |
      | PSK4   | 301   | 2     |
      | PSK3   | 301   | 2     |
      | qam16  | 301   | 2     |
      | qam14  | 301   | 2     |
      | psk8   | 301   | 2     |
      | psk8n  | 301   | 2     |
      | psk12n | 301   | 2     |
      | psk12a | 301   | 2     |
      | psk12b | 301   | 2     |

  @MLC-01
  Scenario Outline: The decoder takes the nearest word, wherever the symbols lie
    Given the test is run <calls> times
    And <words> received words of scheme <scheme>, anywhere within ±<spread> but 0.01 clear of a decision boundary
    When the device decodes them
    Then it returns the nearest word for each

    Examples:
      | scheme | spread | words | calls |
      | B4     | 2      | 1501  | 2     |
      | B8     | 2      | 1501  | 2     |
      | M3     | 2      | 66000 | 1     |
      | M4     | 2      | 1501  | 2     |
      | S4     | 2      | 1501  | 2     |
      | U4     | 2      | 1501  | 2     |
      | U3     | 2      | 1501  | 2     |
      | M6     | 2      | 1501  | 2     |
      | U8     | 2      | 1501  | 2     |
      | H8     | 2      | 1501  | 2     |
      | IQ3    | 2      | 66000 | 1     |
      | IQ4    | 2      | 1501  | 2     |
      | PSK4   | 2      | 1501  | 2     |
      | PSK3   | 2      | 1501  | 2     |
      | qam16  | 2      | 1501  | 2     |
      | qam14  | 2      | 1501  | 2     |
      | psk8   | 2      | 1501  | 2     |
      | psk8n  | 2      | 1501  | 2     |
      | psk12n | 2      | 1501  | 2     |
      | psk12a | 2      | 1501  | 2     |
      | psk12b | 2      | 1501  | 2     |
      | M4     | 6      | 500   | 1     |
      | U8     | 6      | 500   | 1     |
      | H8     | 6      | 500   | 1     |
      | IQ4    | 6      | 500   | 1     |
      | PSK4   | 6      | 500   | 1     |
      | qam14  | 6      | 500   | 1     |
      | psk12a | 6      | 500   | 1     |

  @MLC-03
  Scenario Outline: The modulator keeps its timing through a long call, and starts each call afresh
    Given the test is run <calls> times
    And <words> random words of scheme <scheme>
    When the device modulates them
    Then the output matches the reference's within 0.001

    Examples:
      | scheme | words | calls |
      | B4     | 33    | 2     |
      | B8     | 33    | 2     |
      | M3     | 33    | 2     |
      | M4     | 33    | 2     |
      | S4     | 33    | 2     |
      | U4     | 33    | 2     |
      | U3     | 4100  | 1     |
      | M6     | 33    | 2     |
      | U8     | 33    | 2     |
      | H8     | 33    | 2     |

  @MLC-03
  Scenario Outline: The demodulator decides on the plain mean of each symbol's own samples
    Given the test is run <calls> times
    And <words> received words of scheme <scheme>, anywhere within ±<spread> but 0.01 clear of a decision boundary
    And each symbol is held for its duration, in noise of 5 rms whose mean over that symbol is zero
    When the device demodulates them
    Then it returns the nearest word for each

    Examples:
      | scheme | spread | words | calls |
      | B4     | 2      | 201   | 2     |
      | B8     | 2      | 201   | 2     |
      | M3     | 2      | 201   | 2     |
      | M4     | 2      | 201   | 2     |
      | S4     | 2      | 201   | 2     |
      | U4     | 2      | 201   | 2     |
      | U3     | 2      | 4100  | 1     |
      | M6     | 2      | 201   | 2     |
      | U8     | 2      | 201   | 2     |
      | H8     | 2      | 201   | 2     |
      | M4     | 6      | 100   | 1     |
      | H8     | 6      | 100   | 1     |
