PYTHON ?= python3
VENV ?= .venv
PRESET ?= quick
# With no OUT, a new full run goes beside the committed figures/paper. OUT=figures replaces that.
OUT ?=
ARGS ?=

RUN = $(VENV)/$(if $(filter Windows_NT,$(OS)),Scripts,bin)/python -m
INSTALL = $(RUN) pip install --quiet --disable-pip-version-check --constraint constraints.txt

.PHONY: reproduce test lab lint oldest arm pins

reproduce: $(VENV)/.installed
	$(RUN) kplib reproduce --preset $(PRESET) $(if $(OUT),--out "$(OUT)") $(ARGS)

test: $(VENV)/.installed-dev
	$(RUN) pytest -n auto --maxprocesses 8 --dist loadfile $(ARGS)

lab: $(VENV)/.installed
	$(RUN) jupyterlab --LabApp.default_url=/lab/tree/notebooks/overview.ipynb $(ARGS)

lint: $(VENV)/.installed-dev
	$(RUN) ruff check .
	$(RUN) ruff format --check .
	$(RUN) mypy

# These two take too long for CI. ARGS names the algorithms whose committed runs are repeated.
oldest:
	PYTHON="$(PYTHON)" bash .ci/oldest $(ARGS)

arm:
	PYTHON="$(PYTHON)" bash .ci/arm $(or $(ARGS),gmbo hlms dehlo2 ms1)

# Needs uv. It keeps the pins that still fit; ARGS=--upgrade renews them all.
pins:
	uv pip compile pyproject.toml --all-extras --universal --python-version 3.11 --no-annotate --quiet \
		--custom-compile-command "make pins" --output-file constraints.txt $(ARGS)

$(VENV)/.installed: pyproject.toml constraints.txt
	@$(PYTHON) -c "import sys; sys.exit(sys.version_info < (3, 11) and 'Python 3.11 or newer is needed: make PYTHON=python3.11')"
	@echo "Installing the pinned packages into $(VENV). This takes a minute or two, once."
	@$(RUN) pip --version >/dev/null 2>&1 || $(PYTHON) -m venv $(VENV)
	@$(INSTALL) --editable .
	@touch $@

$(VENV)/.installed-dev: $(VENV)/.installed
	@echo "Installing the test tools into $(VENV)."
	@$(INSTALL) --editable ".[dev]"
	@touch $@
