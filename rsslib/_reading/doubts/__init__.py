"""A reading must explain the whole table, or else be refused with the call that settles it.

Do the columns fit another layout? `matrix` asks this of a row per cycle, and `unranked` of values
or pairs without ranks. Is every row data? `stray_rows` goes by the rows' labels, and `summaries` by
their numbers.

Nothing here alters what is read. A new doubt must be as likely as the reading that it blocks, since
it turns away files that used to open.
"""
