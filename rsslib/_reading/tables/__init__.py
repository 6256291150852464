"""From rows to a table.

1. `header` finds the row whose names give a `layout`. Failing that, it tries a `lone_column`, and
   then explains that there is `no_header`.
2. `table` collects the rows below the header.
3. `row_names` allows for R's extra cell.
4. `alignment` checks that no row is merged or shifted.
"""
