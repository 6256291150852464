format: jb-book
root: book/index
parts:
  - caption: Koti & Babu (1996)
    chapters:
      - file: book/koti_babu/sampling
      - file: book/koti_babu/null_distribution
      - file: book/koti_babu/interval
      - file: book/koti_babu/power
      - file: book/koti_babu/imperfect_ranking
      - file: book/koti_babu/tables
  - caption: Samawi & Pararai (2007)
    chapters:
      - file: book/samawi_pararai/matched_pairs
      - file: book/samawi_pararai/designs
      - file: book/samawi_pararai/efficiency
      - file: book/samawi_pararai/unequal_spreads
      - file: book/samawi_pararai/power
      - file: book/samawi_pararai/bootstrap
      - file: book/samawi_pararai/iowa
  - caption: Replication report
    chapters:
      - file: book/report/report
  - caption: Using the tests
    chapters:
      - file: book/using/worth
      - file: book/using/level
      - file: book/using/adaptive
      - file: book/using/explorer
      - file: book/using/recorded
      - file: book/using/planning
      - file: book/using/field
      - file: book/using/penguins
      - file: book/using/nests
      - file: book/using/your_data
  - caption: Reference
    chapters:
      - file: book/reference/api
      - file: book/reference/files
      - file: book/reference/notation
      - file: book/reference/library
      - file: book/reference/rerunning
      - file: book/reference/checks
      - file: book/reference/limits
      - file: book/reference/related
      - file: book/reference/bibliography
