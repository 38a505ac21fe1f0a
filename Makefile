PYTHON ?= python3
BIN := .venv/bin

.PHONY: demo test lint

demo: $(BIN)/produce
	mkdir -p build
	$(BIN)/produce certificates/v1/readme.txt -o build/demo.json
	$(BIN)/check build/demo.json --problem certificates/v1/readme.txt --oracle

test: .venv/test-tools
	$(BIN)/pytest -q -n auto --cov

lint: .venv/test-tools
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy --strict

$(BIN)/produce: pyproject.toml
	$(PYTHON) -m venv .venv
	$(BIN)/pip install -q -e .
	touch $@

.venv/test-tools: $(BIN)/produce
	$(BIN)/pip install -q -e '.[test]'
	touch $@
