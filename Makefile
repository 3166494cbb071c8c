PYTHON ?= python3
VENV ?= .venv
BIN := $(VENV)/bin
INSTALL := $(BIN)/python -m pip install --quiet --disable-pip-version-check --constraint constraints.txt
# In strict mode pip links each file under build/, where editors and mypy find `hangerdb.pipeline` and its siblings.
EDITABLE := --config-settings editable_mode=strict --editable

.PHONY: all test lint bench docs clean

all: $(VENV)/.web
	@$(BIN)/hangerdb build
	@printf '\nTo have `hangerdb` on your path:  . $(BIN)/activate\n'

test: $(VENV)/.test
	$(BIN)/python -m pytest --numprocesses auto --dist loadfile

lint: $(VENV)/.lint
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(INSTALL) --no-deps $(EDITABLE) .
	$(BIN)/mypy

# PDFS names the folder to measure on.
PDFS ?= raw_pdfs
bench: $(VENV)/.bench
	$(BIN)/python -m tools.bench $(PDFS)

docs: $(VENV)/.web
	$(BIN)/python -m tools.data_dictionary
	$(BIN)/python -m tools.cli_reference

clean:
	rm -rf $(VENV) build hangers.duckdb

$(BIN)/python:
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "hangerdb needs Python 3.11 or later: make PYTHON=python3.11")'
	$(PYTHON) -m venv $(VENV)

# One stamp per extra of pyproject.toml.
$(VENV)/.%: pyproject.toml constraints.txt | $(BIN)/python
	$(INSTALL) $(EDITABLE) '.[$*]'
	@touch $@

$(VENV)/.lint: $(VENV)/.test
