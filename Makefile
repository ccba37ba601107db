PYTHON ?= python3
VENV ?= .venv
BIN := $(VENV)/bin
# A compiled kernel hides edits to its .py file, so a change to either installs again.
DECLARATIONS := $(shell find rerank parsers plugins -name '*.pxd' 2>/dev/null)
BUILD_INPUTS := pyproject.toml setup.py plugins/rerank_plugins/dot.h $(DECLARATIONS) $(DECLARATIONS:.pxd=.py)

.PHONY: demo test lint install

demo: install
	$(BIN)/rerank suggest "I would like a cup of "

install: $(VENV)/installed

test: $(VENV)/installed-test
	$(BIN)/pytest --numprocesses auto --maxprocesses 4

lint: $(VENV)/installed-lint
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy --strict
	$(BIN)/lint-imports

$(BIN)/pip:
	$(PYTHON) -m venv $(VENV)

$(VENV)/installed: $(BUILD_INPUTS) | $(BIN)/pip
	@echo "Installing into $(VENV), and compiling the kernels..."
	@$(BIN)/pip install --quiet --disable-pip-version-check --editable .
	@$(BIN)/python -m compileall -q rerank parsers plugins models
	@touch $@

# By name, pip finds the package installed and adds only the extra; by path, it would compile again.
$(VENV)/installed-%: $(VENV)/installed
	@echo "Installing the $* tools into $(VENV)..."
	@$(BIN)/pip install --quiet --disable-pip-version-check 'rerank-typing[$*]'
	@touch $@
