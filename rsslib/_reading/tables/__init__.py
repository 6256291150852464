"""From rows to a table.

`header` finds the row whose names give a `layout`, and `table` collects the rows below it.
`row_names` allows for R's extra cell, and `alignment` checks that no row is merged or shifted.
"""
