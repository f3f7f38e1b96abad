PYTHON ?= python3
BIN := .venv/bin
READY := .venv/.ready
LOWEST := build/lowest

.PHONY: demo test test-all test-lowest lint setup bench mutate docs constraints release

demo: $(READY)
	$(BIN)/loadrules demo

# The quick tests. They run in one process for each core, so numpy is kept to one thread.
test: $(READY)
	OPENBLAS_NUM_THREADS=1 $(BIN)/pytest -q -n auto -m "not slow" --every-subject

# The quick tests, and the slow journeys: a browser, a cluster, PostgreSQL, the demo and the commands in the docs.
test-all: test
	$(BIN)/pytest -q -n auto -m slow

# The quick tests and the demo, with the lowest version of each dependency that pyproject.toml allows.
test-lowest: $(LOWEST)/.ready
	OPENBLAS_NUM_THREADS=1 $(LOWEST)/bin/pytest -q -n auto -m "not slow"
	$(LOWEST)/bin/loadrules demo --out $(LOWEST)/demo >/dev/null

$(LOWEST)/.ready: pyproject.toml constraints-lowest.txt
	$(PYTHON) -m venv --clear $(LOWEST)
	$(LOWEST)/bin/pip install -q -c constraints-lowest.txt -e ".[all,dev]"
	touch $@

lint: $(READY)
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports --no-logo

setup: $(READY)

# The durable extra needs a C compiler. Without one, everything else is still installed.
$(READY): pyproject.toml constraints.txt
	$(PYTHON) -m venv .venv
	$(BIN)/pip install -q -c constraints.txt -e ".[all,dev]" || $(BIN)/pip install -q -c constraints.txt -e ".[cluster,postgres,dev]"
	touch $@

mutate: $(READY)
	$(BIN)/python tests/mutate.py

# Those that need real data take it from LOADRULES_DATA, and are left out without it.
bench: $(READY)
	$(BIN)/pip install -q -c constraints.txt gen_adequacy
	$(PYTHON) -m venv build/rivals && build/rivals/bin/pip install -q openfisca-core zen-engine
	$(BIN)/python benchmarks/portfolio.py
	$(BIN)/python benchmarks/settlement.py
	$(BIN)/python benchmarks/engine.py build/rivals/bin/python
	$(BIN)/python benchmarks/service.py
	$(BIN)/python benchmarks/large_load.py
	$(BIN)/python benchmarks/compare.py
	$(BIN)/python benchmarks/reading.py
	OPENBLAS_NUM_THREADS=1 $(BIN)/python benchmarks/drift.py tests/cases/stored/*/forecast-*.pdf
ifdef LOADRULES_DATA
	for name in adequacy forecast_speed forecast_accuracy; do $(BIN)/python benchmarks/$$name.py "$(LOADRULES_DATA)" || exit; done
endif

# The pages that are generated.
docs: $(READY)
	$(BIN)/loadrules large-load schema > docs/large-load.schema.json
	$(BIN)/loadrules rules readings > docs/readings.md
	$(BIN)/loadrules rules coverage > docs/coverage.md

# Adds this version to the list of releases, with its rules, its templates and a letter for each job.
release: $(READY)
	$(BIN)/python tools/release.py

# Pins the newest versions that install together, and the lowest. Run it on the oldest Python that we support.
constraints:
	$(PYTHON) -m venv --clear build/pins
	build/pins/bin/pip install -q -e ".[all,dev]"
	build/pins/bin/pip freeze --exclude-editable > constraints.txt
	$(BIN)/python tools/lowest_versions.py > build/lowest-versions.txt
	$(PYTHON) -m venv --clear build/pins
	build/pins/bin/pip install -q -c build/lowest-versions.txt -e ".[all,dev]"
	build/pins/bin/pip freeze --exclude-editable > constraints-lowest.txt
