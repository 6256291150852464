# For conda users; run `conda env create` in this folder. Not pinned: requirements.lock is.
name: rsslib
channels:
  - conda-forge
dependencies:
  - python>=3.11
  - numpy>=2.0
  - scipy>=1.15
  - pandas>=2.2.2
  - openpyxl>=3.1
  - pip
  - pip:
      - -e .[book,dev]
