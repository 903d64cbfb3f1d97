# Each target first installs whatever it needs that is missing.

export PATH := $(PATH):$(HOME)/.cargo/bin
BINARY := target/release/clickhost
# The host is built apart from the rest, so that each keeps one set of dependency features.
# Only a release build precompiles its plugins, so the others need not build Wasmtime a second time for that.
HOST := --package clickhost --no-default-features
OTHERS := --workspace --exclude clickhost
# Most end-to-end tests wait for a server or a timer, so more of them than cores run at once.
export RUST_TEST_THREADS ?= $(shell echo $$((3 * $$(getconf _NPROCESSORS_ONLN))))

.PHONY: build install dist setup demo demo-swap test test-all test-portable test-programs test-wayland test-install test-windows lint plugins bench

build:
	@tools/setup build
	cargo build --release --locked

install: build
	cargo install --locked --path .

dist: build
	tools/windows/build --release --locked
	rm -rf target/dist
	tools/dist/pack $(BINARY) target/windows/x86_64-pc-windows-gnu/release/clickhost.exe target/dist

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

test-all: test test-programs test-wayland test-portable test-windows test-install

# One at a time, since a game that waits for the processor misses frames.
test-programs: setup
	@tools/setup programs
	cargo test --locked $(HOST) --test programs -- --test-threads 1

# Two at a time, since GNOME draws without a graphics card.
test-wayland: setup
	@tools/wayland/setup
	cargo test --locked $(HOST) --test wayland -- --test-threads 2

test-portable: setup
	@tools/setup portable
	cargo test --locked $(HOST) --features xcap --test e2e portable

test-install: dist
	@tools/setup demo
	tools/dist/test target/dist
	tools/test-install

test-windows:
	tools/windows/test

lint: setup
	@tools/setup portable
	cargo fmt --all --check
	cargo clippy --locked $(OTHERS) --all-targets -- --deny warnings
	cargo clippy --locked $(HOST) --all-features --all-targets --test programs --test wayland -- --deny warnings

plugins: setup
	cargo xtask plugins

bench: build
	@tools/setup bench
	@cargo run --quiet --locked --profile bench --package clickhost-bench -- $(BINARY) target/bench-python/bin/python $(ONLY)
ifeq ($(ONLY),)
	@tools/wayland/setup
	@cargo bench --quiet --locked --profile dev $(HOST) --bench portal -- $(BINARY)
endif
