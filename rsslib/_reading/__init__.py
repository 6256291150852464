"""Reading a sample from a file. Start at `reader`, which runs six steps.

1. `text`, `workbook` or `frame` turns the input into rows of `cells`.
2. `header` finds the row whose names give a layout.
3. `table` collects the rows below it, and refuses any that do not line up.
4. `other_columns` selects rows as the caller says, and shows each column that is not accounted for.
5. `qualifiers` makes limits of the marked cells, and `values` turns all cells into numbers.
6. `doubts` refuses what the file says is not data, and warns of what may not be.
"""
