"""A reading must explain the whole table, or else be refused with the call that settles it.

Do the columns fit another layout?

- `rankers`: R1, R2, ... may rank a measurement that was not read.
- `matrix`: they may be cycles and not ranks, or only some of the ranks.
- `unranked`: values or pairs may have their ranks under another name.

Is every row data?

- `stray_rows`: its label may set it apart. `labels` finds the pattern that it breaks.
- `summaries`: its numbers may sum up the other rows.

Nothing here alters what is read. A new doubt must be as likely as the reading that it blocks, since
it turns away files that used to open.
"""
