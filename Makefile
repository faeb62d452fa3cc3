PYTHON ?= python3
BIN := .venv/bin
STUBS := .venv/stubs

.PHONY: demo test lint rom thumb golden

demo: .venv/.product
	$(BIN)/microrip print tables/images/astronaut.png --width 100mm -o out

test: .venv/.development
	$(BIN)/pytest -n auto

lint: .venv/.development $(STUBS)
	$(BIN)/ruff check
	$(BIN)/ruff format --check
	$(BIN)/mypy
	$(BIN)/mypy --config-file firmware/mypy.ini

rom: .venv/.product
	$(BIN)/python host_tools/maintenance/default_rom.py

thumb: .venv/.development
	$(BIN)/python host_tools/maintenance/generate_thumb.py

golden: .venv/.development
	$(BIN)/pytest tests/golden tests/firmware/test_thumb.py --refresh

$(BIN)/python:
	$(PYTHON) -m venv .venv

.venv/.product: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --quiet --editable .
	touch $@

.venv/.development: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --quiet --editable '.[dev]'
	touch $@ .venv/.product

# Apart from the other packages, since they replace the standard library's types.
$(STUBS): | $(BIN)/python
	$(BIN)/python -m pip install --quiet --target $@ micropython-rp2-stubs==1.28.0.post4 \
		micropython-stdlib-stubs==1.28.0.post6
