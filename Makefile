PYTHON ?= python3
CORES ?= all
BIN := .venv/bin
INSTALL ?= $(BIN)/pip install

.PHONY: all test test-bounds lint verify trace bench docs graph wheel-check

all: .venv/installed
	$(BIN)/snakemake --cores $(CORES)

test: .venv/installed
	$(BIN)/pytest -q --numprocesses 2 --dist loadgroup

test-bounds: .venv/installed
	NUMBA_BOUNDSCHECK=1 $(BIN)/pytest -q tests/core tests/families tests/fitting --numprocesses 2

lint: .venv/installed
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports --no-cache
	$(BIN)/snakefmt --check Snakefile workflow
	$(BIN)/snakemake --lint

verify: .venv/installed
	$(BIN)/python -m pwcoclust.replication.verify --cores $(CORES)

trace: .venv/installed
	@$(BIN)/python -m pwcoclust.replication.trace $(ID)

bench: .venv/installed
	$(BIN)/python benchmarks/run.py

docs: .venv/installed
	$(BIN)/sphinx-build --quiet --fail-on-warning --fresh-env docs docs/_build

graph: .venv/installed
	$(BIN)/snakemake --rulegraph | dot -Tsvg -Grankdir=LR -Gnodesep=0.08 -Nheight=0.3 -o docs/rule_graph.svg

wheel-check: .venv/installed
	bash .ci/check-wheel

.venv/installed: requirements.txt pyproject.toml
	test -x $(BIN)/pip || $(PYTHON) -m venv .venv
	VIRTUAL_ENV=.venv $(INSTALL) --quiet --requirement requirements.txt
	VIRTUAL_ENV=.venv $(INSTALL) --quiet --no-deps --editable .
	touch $@
