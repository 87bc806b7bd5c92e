PYTHON ?= python3
VENV ?= .venv
BIN := $(VENV)/bin
INSTALL := $(BIN)/python -m pip install --quiet --constraint constraints.txt --editable
DEMO := scratch/demo
# `make test EXTRAS=,train` also installs PyTorch, and so tests the training of the tagger.
EXTRAS ?=

.PHONY: install demo test format

install: $(VENV)/.installed

demo: install
	$(BIN)/ngramdb build examples/corpus --db $(DEMO) --overwrite
	$(BIN)/ngramdb count --db $(DEMO) 'depends on' '"went to" AND school' '~make ** ~mistake'
	$(BIN)/ngramdb search --db $(DEMO) '* tea' --limit 5
	$(BIN)/ngramdb examples --db $(DEMO) '~make ** ~decision'
	$(BIN)/ngramdb sql --db $(DEMO) 'SELECT ngram, occurrences FROM ngrams WHERE n = 3 ORDER BY 2 DESC, 1 LIMIT 5'
	@echo "The essay is checked against the starter counts. Status 1 means that it has findings."
	$(BIN)/ngramdb check examples/essay.txt || test $$? = 1

test: $(VENV)/.installed-all$(EXTRAS)
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports
	$(BIN)/pytest --numprocesses 2 --dist loadfile

format: $(VENV)/.installed-all$(EXTRAS)
	$(BIN)/ruff check --fix .
	$(BIN)/ruff format .

$(BIN)/python:
	$(PYTHON) -m venv $(VENV)

$(VENV)/.installed: pyproject.toml constraints.txt | $(BIN)/python
	$(INSTALL) .
	@touch $@

$(VENV)/.installed-all$(EXTRAS): pyproject.toml constraints.txt | $(BIN)/python
	$(INSTALL) '.[ja,web,lsp,masked,spacy,cluster,test$(EXTRAS)]'
	@touch $@ $(VENV)/.installed
