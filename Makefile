# Each target installs what it needs; tools/install says how.

export VIRTUAL_ENV := $(CURDIR)/target/venv
export PATH := $(VIRTUAL_ENV)/bin:$(CURDIR)/target/tools/bin:$(PATH):$(HOME)/.cargo/bin

GAP = PATH="$(CURDIR)/target/debug:$$PATH" gap -q -A -l "$(CURDIR)/target/gap;" --quitonbreak
BENCHMARKS ?= unipotent torus solvable keys cliffs conjugate finite orbits aut aut_growth pgroup gap tensor reading cluster

.PHONY: run build wheel test test-rust test-python test-gap test-sage test-installs lint bench docs test-tools

run: build
	target/release/stabgen example paper | target/release/stabgen arithmetic - --presentation

build:
	tools/install build
	cargo build --release

wheel: test-tools
	tools/wheel

test: test-rust test-python test-gap

test-rust: test-tools
	cargo test

test-python: test-tools
	cargo build
	maturin develop --quiet
	pytest --quiet

test-gap: test-tools
	cargo build
	mkdir -p target/gap/pkg && ln -sfn $(CURDIR)/gap target/gap/pkg/stabgen
	$(GAP) gap/tst/testall.g </dev/null
	sed -n '/^```gap/,/^```/{/^```/!p}' docs/tutorial.md > target/gap/tutorial.tst
	echo 'QuitGap(Test("target/gap/tutorial.tst"));' | $(GAP)

# Sage is not installed for you: name its Python, which gets this package and pytest.
test-sage:
	$(if $(SAGE_PYTHON),,$(error Set SAGE_PYTHON to the path of Sage's Python))
	$(SAGE_PYTHON) -m pip install --quiet . pytest
	$(SAGE_PYTHON) -m pytest --quiet python/tests/test_sage.py

# This one takes the last commit, not the working tree.
test-installs: test-tools
	tools/try-installs

lint: test-tools
	cargo fmt --all --check
	rustfmt --edition 2024 --check $$(git ls-files 'fuzz/*.rs')
	cargo clippy --workspace --all-targets -- -D warnings
	RUSTDOCFLAGS='-D warnings' cargo doc --no-deps --lib
	ruff format --check
	ruff check
	mypy

bench: build
	tools/install bench
	maturin develop --quiet --release
	set -e; for name in $(BENCHMARKS); do python bench/$$name.py --write; done

docs:
	tools/install docs
	tools/book

test-tools:
	tools/install test
