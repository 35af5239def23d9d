PYTHON ?= python3
BIN := .venv/bin
# One more than there are cores, since many tests wait for the simulated stick.
WORKERS ?= $(shell $(PYTHON) -c 'import os; print(os.cpu_count() + 1)')
PYTEST := $(BIN)/pytest -n $(WORKERS) --dist worksteal
# The end-to-end tests that take longest: other versions of the firmware, and a stick under strain.
HEAVY := $(patsubst %,tests/end_to_end/test_%.py,update stored_formats moving memory limits slow_clients)
STUBS := .venv/esp32-stubs
NODE_BIN := .venv/node/node_modules/.bin
LIBRARIES := tools/installer/node_modules
FUZZ_SECONDS ?= 600
# Home Assistant needs its own Python.
PYTHON314 ?= $(firstword $(wildcard $(HOME)/.pyenv/versions/3.14*/bin/python) python3.14)
# KiCad's pcbnew imports only in the Python that it was installed for.
KICAD_PYTHON ?= /usr/bin/python3

.PHONY: demo install quick test heavy portal portal-units lint faults long package home-assistant soak bench budgets fuzz pcb
.PHONY: release installer

demo: install
	$(BIN)/hanstick demo $(ARGS)

install: .venv/installed

.venv/installed: pyproject.toml
	$(PYTHON) -m venv .venv
	$(BIN)/pip install --quiet --disable-pip-version-check -e '.[dev]'
	touch $@

quick: install
	$(PYTEST) tests/hanport tests/firmware tests/capture --first-cases=tests/firmware/books

test: install
	$(PYTEST) --ignore tests/portal $(addprefix --ignore ,$(HEAVY))

heavy: install
	$(PYTEST) $(HEAVY)

portal: install portal-units
	$(PYTEST) tests/portal

portal-units:
	node --test tests/portal/units/*.test.mjs

$(NODE_BIN): | install
	npm install --silent --prefix .venv/node --no-save --no-package-lock \
		typescript@7.1.2 @biomejs/biome@2.6.11

# The oldest MicroPython that the firmware supports.
$(STUBS): | install
	$(BIN)/pip install --quiet --disable-pip-version-check --target $@ \
		micropython-esp32-stubs==1.25.0.post5 micropython-stdlib-stubs==1.29.0.post2

lint: install $(STUBS) $(NODE_BIN) $(LIBRARIES)
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/mypy --config-file mypy-device.ini
	$(NODE_BIN)/biome ci --error-on-warnings
	$(NODE_BIN)/tsc --project firmware/www
	$(NODE_BIN)/tsc --project tools/installer

faults: install
	$(PYTEST) -m slow tests/faults

long: install
	$(PYTEST) -m slow --whole tests/long tests/end_to_end/test_moving.py \
		tests/faults/test_stick.py::test_wifi_lost_for_a_day \
		tests/faults/test_power_cuts.py::test_firmware_update

package: release
	$(PYTEST) -m slow tests/test_package.py

.venv-ha/installed: tests/home_assistant/requirements.txt tests/home_assistant/overrides.txt
	$(PYTHON314) -m venv --clear .venv-ha
	.venv-ha/bin/pip install --quiet --disable-pip-version-check uv==0.13.8
	.venv-ha/bin/uv pip install --quiet --python .venv-ha \
		--requirements tests/home_assistant/requirements.txt \
		--overrides tests/home_assistant/overrides.txt
	touch $@

home-assistant: install .venv-ha/installed
	$(PYTEST) -m slow tests/home_assistant

soak: install
	$(BIN)/pytest -m slow -s tests/test_soak.py

bench: install
	PYTHONPATH=tests $(BIN)/python bench/run.py

budgets: install
	PYTHONPATH=tests $(BIN)/python bench/firmware.py

fuzz: install
	$(BIN)/pip install --quiet --disable-pip-version-check -e '.[fuzz]'
	$(BIN)/python tests/fuzz.py -max_total_time=$(FUZZ_SECONDS)

$(LIBRARIES): tools/installer/package.json
	npm install --silent --prefix tools/installer --no-package-lock
	touch $@

release: install $(LIBRARIES)
	$(BIN)/python tools/release.py dist

installer: release
	$(PYTEST) -m slow tests/portal/test_installer.py

pcb:
	PYTHONPATH=hardware $(KICAD_PYTHON) -m carrier $(ARGS)
