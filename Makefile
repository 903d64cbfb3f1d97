# Each target first installs whatever it needs that is missing.

export PATH := $(PATH):$(HOME)/.cargo/bin
BINARY := target/release/clickhost
# The host is built apart from the rest, so that each keeps one set of dependency features.
HOST := --package clickhost
OTHERS := --workspace --exclude clickhost
# Most end-to-end tests wait for a server or a timer, so more of them than cores run at once.
export RUST_TEST_THREADS ?= $(shell echo $$((2 * $$(getconf _NPROCESSORS_ONLN))))

.PHONY: build install setup demo demo-swap test test-all test-portable test-install test-windows lint plugins bench

build:
	@tools/setup build
	cargo build --release --locked

install: build
	cargo install --locked --path .

setup:
	@tools/setup

demo: build
	@tools/setup demo
	@tools/demo $(BINARY) run

demo-swap: build
	@tools/setup demo
	@tools/demo $(BINARY) swap

test: setup
	cargo test --locked $(OTHERS)
	cargo test --locked $(HOST)

test-all: test test-portable test-windows

test-portable: setup
	@tools/setup portable
	cargo test --locked $(HOST) --features xcap --test e2e portable

test-install:
	@tools/setup demo
	tools/test-install

test-windows:
	tools/windows/test

lint: setup
	@tools/setup portable
	cargo fmt --all --check
	cargo clippy --locked $(OTHERS) --all-targets -- --deny warnings
	cargo clippy --locked $(HOST) --features xcap --all-targets -- --deny warnings

plugins: setup
	cargo xtask plugins

bench: build
	@tools/setup bench
	@cargo run --quiet --locked --profile bench --package clickhost-bench -- $(BINARY) target/bench-python/bin/python $(ONLY)
