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
      - file: book/samawi_pararai/testing
      - file: book/samawi_pararai/efficiency
      - file: book/samawi_pararai/power
      - file: book/samawi_pararai/bootstrap
      - file: book/samawi_pararai/iowa
  - caption: The replication
    chapters:
      - file: book/report/report
      - file: book/report/one_page
  - caption: Beyond the papers
    chapters:
      - file: book/beyond/ranking_errors
      - file: book/beyond/adaptive
      - file: book/beyond/explorer
      - file: book/beyond/pairs
      - file: book/beyond/paired_designs
      - file: book/beyond/penguins
      - file: book/beyond/nests
  - caption: Using the tests in your own study
    chapters:
      - file: book/using/worth
      - file: book/using/level
      - file: book/using/planning
      - file: book/using/field
      - file: book/using/recorded
      - file: book/using/your_data
  - caption: Reference
    chapters:
      - file: book/reference/api
      - file: book/reference/files
      - file: book/reference/notation
      - file: book/reference/limits
      - file: book/reference/proof
      - file: book/reference/related
      - file: book/reference/bibliography
      - file: book/reference/rerunning
      - file: book/reference/checks
      - file: book/reference/library
