"""From a file to rows of cells: `text` and `workbook` each give a `grid`, with no row lost."""
