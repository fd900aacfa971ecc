PYTHON ?= python3
VENV ?= .venv
BIN := $(VENV)/bin

.PHONY: run test quick lint

run: $(VENV)/.installed
	$(BIN)/phenomhm serve $(ARGS)

# Two workers with one BLAS thread each. Tests in one file share fixtures, so they stay together.
test: $(VENV)/.installed-dev
	OMP_NUM_THREADS=1 $(BIN)/python -m pytest -n 2 --dist loadfile $(ARGS)

# The physics and the files, with no browser and no extra's slow import.
quick: $(VENV)/.installed-dev
	$(MAKE) test ARGS="tests/waveform tests/files tests/comparison tests/detector/test_noise_files.py $(ARGS)"

lint: $(VENV)/.installed-dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy

$(BIN)/python:
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "phenomhm needs Python 3.11 or later: try make PYTHON=python3.12")'
	$(PYTHON) -m venv $(VENV)

$(VENV)/.installed: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install -r requirements.txt
	touch $@

$(VENV)/.installed-dev: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install -e ".[dev]"
	$(BIN)/python -c "import sxs, qnm"  # they compile on first use, and two at once can corrupt Numba's cache
	touch $@ $(VENV)/.installed
