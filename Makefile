# Each target sets up what it needs in .venv. Choose another Python with `make PYTHON=python3.13`.
PYTHON ?= python3
BIN := .venv/bin

.PHONY: demo test lint docs

demo: .venv/product
	$(BIN)/sandboil demo

test: .venv/test
	OPENBLAS_NUM_THREADS=1 $(BIN)/python -m pytest -n auto

lint: .venv/lint
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

docs: .venv/docs
	$(BIN)/python -m docs.tools

.venv/product: pyproject.toml
	$(PYTHON) -m venv .venv
	$(BIN)/python -m pip install --quiet --editable .
	touch $@

.venv/test .venv/lint .venv/docs: .venv/product
	$(BIN)/python -m pip install --quiet --editable '.[ags,cluster,gis,$(@F)]'
	touch $@
