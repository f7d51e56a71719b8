# Every target sets up what it needs, in the virtual environment $(VENV).
PYTHON ?= python3
VENV ?= .venv
RUN = $(VENV)/bin/python
KERNELS = $(shell grep -rlx --include='*.py' 'import cython' sage_schroder)

.PHONY: demo test lint sage docs bench picture clean

demo: $(VENV)/.built
	@$(RUN) -m sage_schroder

test: $(VENV)/.built $(VENV)/.dev
	$(RUN) -m pytest -n auto

lint: $(VENV)/.dev
	$(RUN) -m ruff check .
	$(RUN) -m ruff format --check .
	$(RUN) -m mypy

sage: $(VENV)/.built $(VENV)/.dev
	@$(RUN) -m sage_schroder.prompt

docs: $(VENV)/.built $(VENV)/.dev
	$(RUN) -m sphinx -W --keep-going -q doctests build/html

bench: $(VENV)/.built $(VENV)/.dev
	@$(RUN) tests/benchmarks/run.py $(ONLY)

picture: $(VENV)/.built
	$(RUN) doctests/make_picture.py
	$(RUN) doctests/make_atlas.py
	$(RUN) doctests/make_samples.py

clean:
	rm -rf build dist $(VENV)
	find sage_schroder -name '*.so' -delete

$(RUN):
	$(PYTHON) -m venv $(VENV)

$(VENV)/.built: setup.cfg setup.py $(KERNELS) | $(RUN)
	$(RUN) -m pip install --quiet --editable .
	@touch $@

$(VENV)/.dev: setup.cfg | $(VENV)/.built
	$(RUN) -m pip install --quiet --editable '.[dev]'
	@touch $@
