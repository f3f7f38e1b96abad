PYTHON ?= python3
BIN := .venv/bin
READY := .venv/.ready

.PHONY: demo test lint setup bench mutate docs constraints release

demo: $(READY)
	$(BIN)/loadrules demo

test: $(READY)
	$(BIN)/pytest -q -n auto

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
	$(BIN)/python benchmarks/engine.py build/rivals/bin/python
	$(BIN)/python benchmarks/service.py
	$(BIN)/python benchmarks/large_load.py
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

# Pins the newest versions that install together. Run it on the oldest Python that we support.
constraints:
	$(PYTHON) -m venv --clear build/pins
	build/pins/bin/pip install -q -e ".[all,dev]"
	build/pins/bin/pip freeze --exclude-editable > constraints.txt
