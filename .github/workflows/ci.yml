name: CI

on: [push, pull_request]

permissions:
  contents: read

jobs:
  check:
    runs-on: ubuntu-latest
    timeout-minutes: 60
    strategy:
      fail-fast: false
      matrix:
        python: ["3.11", "3.15"] # the oldest and the newest that the Makefile accepts
    steps:
      - uses: actions/checkout@v7
        with:
          fetch-depth: 0 # the install test clones this checkout
      - uses: actions/setup-python@v7
        with:
          python-version: ${{ matrix.python }}
      # The build reads this repository's address from GITHUB_SERVER_URL and GITHUB_REPOSITORY.
      - run: bash .ci/run
      - if: matrix.python == '3.15'
        uses: actions/upload-pages-artifact@v5
        with:
          path: _build/html # the web pages, with the PDF, the wheel and the archive
          retention-days: 14

  publish:
    if: github.event_name == 'push' && github.ref == 'refs/heads/main'
    needs: check
    runs-on: ubuntu-latest
    permissions:
      pages: write
      id-token: write
    concurrency: pages
    environment:
      name: github-pages
      url: ${{ steps.deploy.outputs.page_url }}
    steps:
      - id: deploy
        uses: actions/deploy-pages@v5
