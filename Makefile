PYTHON ?= python3
BIN := .venv/bin

.PHONY: verify test lint coverage

verify: .venv/.runtime
	$(BIN)/gridproof verify

test: .venv/.dev
	$(BIN)/pytest -q -n auto --dist worksteal

coverage: .venv/.dev
	$(BIN)/pytest -q -n auto tests/reference tests/invariants \
		tests/gridproof/plugins/test_rest.py \
		--cov=reference --cov-branch --cov-report=term-missing:skip-covered --cov-fail-under=100

lint: .venv/.dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy --strict
	$(BIN)/lint-imports

$(BIN)/python:
	$(PYTHON) -m venv .venv

.venv/.runtime: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --quiet --no-compile --editable .
	touch $@

.venv/.dev: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --quiet --no-compile --editable ".[dev]"
	touch $@ .venv/.runtime
