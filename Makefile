PYTHON ?= python3
BIN := .venv/bin

.PHONY: run test validate setup lint check-install lock

run: setup
	$(BIN)/fescf assess geometry/four-stroke.toml loadcases/four-stroke.toml

test:
	@PYTHON="$(PYTHON)" sh scripts/setup.sh tests
	$(BIN)/pytest

validate:
	@PYTHON="$(PYTHON)" sh scripts/setup.sh tests
	$(BIN)/python -m validation

setup:
	@PYTHON="$(PYTHON)" sh scripts/setup.sh

lint: setup
	$(BIN)/ruff format --check
	$(BIN)/ruff check
	$(BIN)/mypy
	$(BIN)/lint-imports --no-cache

check-install: setup
	sh scripts/check-install.sh

# Needs uv. Versions already in the lock are kept.
lock:
	uv pip compile pyproject.toml --extra dev --universal --python-version 3.11 --generate-hashes \
		--no-header --no-annotate --quiet -o requirements.lock
