# requirements.lock has wheels for these versions of Python. The first one found is used.
VERSIONS := 3.11 3.12 3.13 3.14 3.15
SUPPORTED := -c 'import sys; sys.exit("%d.%d" % sys.version_info[:2] not in "$(VERSIONS)".split())'
PYTHON ?= $(shell for name in python3 $(addprefix python,$(VERSIONS)) python; do \
	$$name $(SUPPORTED) 2>/dev/null && echo $$name && break; done)
BIN := .venv/bin
READY := .venv/.installed
PINS := -c requirements.lock

# The reader's own settings stay out of the tools. A chapter's kernel is cleaner still: see
# book/_ext/rssbook/clean_start.py.
unexport PYTHONPATH PYTHONHOME PYTHONOPTIMIZE PYTHONSAFEPATH PYTHONWARNINGS MPLBACKEND
export MATPLOTLIBRC := /dev/null
export PYTHONNOUSERSITE := 1
export JUPYTER_PREFER_ENV_PATH := 1

# The conda environment of environment.yml, if it is active, takes the place of .venv. It is known
# by its name, or under another name by the variable that it sets.
ifneq ($(filter rsslib,$(notdir $(CONDA_PREFIX)))$(RSSLIB_CONDA),)
ifneq ($(and $(CONDA_PREFIX),$(wildcard $(CONDA_PREFIX)/bin/jupyter-book)),)
BIN := $(CONDA_PREFIX)/bin
READY :=
PINS :=
# The environment may have been made from another copy of the project.
export PYTHONPATH := $(CURDIR)
endif
endif

# An environment holds its own path, so it cannot follow the folder when that is copied or moved.
OWN_LIBRARY := -I -c 'import importlib.util as u, os, sys; \
	sys.exit(not os.path.samefile(u.find_spec("rsslib").origin, "rsslib/__init__.py"))'
ifneq ($(wildcard $(READY)),)
STALE := $(shell $(BIN)/python $(OWN_LIBRARY) 2>/dev/null || echo stale)
endif

BUILD := $(BIN)/jupyter-book build . -W --keep-going -n
SCRIPT := PYTHONPATH=.:book/_ext $(BIN)/python
NOTEBOOKS ?= $(wildcard book/*.ipynb book/*/*.ipynb)

.PHONY: book pdf test check other-settings prove refresh lab lint browser pdf-test install-test bench lock clean stale

book: $(READY)
	rm -rf _build/html
	$(BUILD) --all

# This executes only the chapters that have changed, or whose library has, since the last build.
pdf: $(READY)
	@$(BIN)/python book/_print/check_tools.py
	$(BUILD) --builder latex
	cd _build/latex && { latexmk -norc -g -xelatex -interaction=batchmode -halt-on-error book.tex \
		>latexmk.out 2>&1 || { grep -A 4 '^!' book.log || cat latexmk.out; exit 1; }; }
	$(BIN)/python book/_print/check_log.py _build/latex/book.log
	mkdir -p _build/html && cp _build/latex/book.pdf _build/html
	$(BUILD) --quiet
	@echo "The PDF is _build/html/book.pdf, and the web pages link to it."

test: $(READY)
	$(BIN)/pytest -q -n 2 --nbval rsslib tests $(NOTEBOOKS)

# The rules are quick, and nbval runs even if they fail.
check: $(READY)
	$(BIN)/python tests/book/book_rules.py $(NOTEBOOKS); rules=$$?; \
		$(BIN)/pytest -q $(if $(word 2,$(NOTEBOOKS)),-n 2) --nbval $(NOTEBOOKS) && exit $$rules

other-settings: $(READY)
	$(SCRIPT) tests/book/other_settings.py $(NOTEBOOKS)

prove: $(READY)
	$(BIN)/python tests/proof/prove.py

refresh: $(READY)
	$(SCRIPT) tests/book/refresh.py $(NOTEBOOKS)
	$(BIN)/python tests/book/readme_figure.py
	$(BIN)/python tests/book/ledger_files.py

lab: $(READY)
	$(BIN)/jupyter lab book

lint: $(READY)
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy

browser: book
	$(BIN)/pytest -q -n 2 --dist load -m browser tests/book

pdf-test: pdf
	$(BIN)/pytest -q -m pdf tests/book

# This installs from the site, which it first brings up to date.
install-test: $(READY)
	$(BUILD) --quiet
	$(BIN)/pytest -q -n 2 --dist load -m install tests/test_install.py

bench: $(READY)
	$(BIN)/pip install -q $(PINS) -e '.[bench]'
	PYTHONPATH=.:tests/counts $(BIN)/python benchmarks/run.py

lock:
	uv pip compile -q pyproject.toml --extra book --extra dev --universal --python-version 3.11 \
		--fork-strategy fewest --no-annotate --custom-compile-command "make lock" -o requirements.lock

clean:
	rm -rf _build

.venv/.installed: requirements.lock pyproject.toml $(STALE)
ifdef STALE
	@echo ".venv does not run this folder's library, so it is set up again."
	@echo "The folder may have been copied or moved, or the Python that made .venv may be gone."
endif
	@$(or $(PYTHON),false) $(SUPPORTED) || { \
		echo "Python $(firstword $(VERSIONS)) to $(lastword $(VERSIONS)) is needed. Install one, from python.org or your package manager."; \
		echo "If it is not on your path, name it: make PYTHON=/path/to/python3.13"; exit 1; } >&2
	@$(PYTHON) -c 'import ensurepip' 2>/dev/null || { \
		echo "$(PYTHON) cannot make an environment. On Debian, Ubuntu or WSL: sudo apt-get install python3-venv"; \
		exit 1; } >&2
	$(if $(STALE),rm -rf .venv)
	$(PYTHON) -m venv .venv
	@echo "Installing the locked packages into .venv. This happens once, and takes some minutes."
	$(BIN)/python -m pip install --no-user -r requirements.lock
	$(BIN)/python -m pip install -q --no-user --no-deps --no-build-isolation -e .
	touch $@
