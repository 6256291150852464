"""Reading a sample from a file. Start at `reader`, which runs four steps.

1. `rows` turns a text file or a workbook into rows of cells.
2. `tables` finds the header, which gives a layout, and lines up the rows below it.
3. `decimals` settles the decimal mark, and `values` turns the cells into numbers.
4. `doubts` refuses the result if another reading of the table is as likely.

The steps share three small vocabularies: what a cell holds (`cells`), what a name says (`names`)
and what a column holds (`columns`). `advice` works out the call that a refusal offers.
"""
