@vsb-qam
Feature: The memories of the 16-QAM decoder

  The estimate table turns a level and the other rail's last value into one or two pairs: this rail's value, and the
  other rail's next. One step later, the correction table keeps the pair that the other rail's own estimates bear out.

  Background:
    Given letters stand for the sets of the golden table "set-key.csv"

  @VSB-04
  Scenario Outline: The estimate table holds FIG. 6
    The table of Q is that of I with the other rail's values negated.
    Source: US 4,730,345, FIG. 6, claims 5-7 and 9
    Basis: the document
    Given each address of the golden table "fig6.csv" on the <rail> rail
    When the device looks each up
    Then exactly 40 of its answers agree with the table, and none differs

    Examples:
      | rail |
      | I    |
      | Q    |

  @VSB-04
  Scenario Outline: An address that only noise can give is read as the nearest real one
    Source: US 4,730,345, FIG. 6
    Basis: bench convention
    Given each address that is missing from the golden table "fig6.csv" on the <rail> rail, to be read as the nearest level there
    When the device looks each up
    Then exactly 12 of its answers agree with the table, and none differs

    Examples:
      | rail |
      | I    |
      | Q    |

  @VSB-05
  Scenario: The correction table holds FIG. 7 and 8
    Of the 28 rows, four have a "don't care" input. Each of these is tried with all five estimates.
    Source: US 4,730,345, FIG. 7 and 8, claims 4 and 8
    Basis: the document
    Given each possible row of the golden table "fig7-8.csv"
    When the device looks each up
    Then exactly 44 of its answers agree with the table, and none differs

  @VSB-05
  Scenario: Where neither pair fits, the fresh estimate is fed back
    These are the rows marked "can't happen". The output comes from the pair nearer to the fresh estimate.
    Source: US 4,730,345, FIG. 7 and 8
    Basis: bench convention
    Given each impossible row of the golden table "fig7-8.csv"
    When the device looks each up
    Then exactly 6 of its answers agree with the table, and none differs
