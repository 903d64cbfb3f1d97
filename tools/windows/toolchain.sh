# Sourced by the scripts beside it. Finds a compiler for another platform: the usual one if it has
# the target, or else Debian's, which can build the standard library from source.

cd "$(dirname "$0")/../.."
windows=x86_64-pc-windows-gnu
macos=aarch64-apple-darwin
output=$(realpath -m "${CARGO_TARGET_DIR:-target}/windows")

has_target() {
    [ -d "$(rustc --print sysroot)/lib/rustlib/$1" ]
}

# cross_cargo TARGET SUBCOMMAND [ARGUMENT]...
cross_cargo() {
    local target=$1 subcommand=$2 cargo=/usr/bin/cargo
    shift 2
    local common=(--target "$target" --target-dir "$output")
    if has_target "$target"; then
        cargo "$subcommand" "${common[@]}" "$@"
        return
    fi
    [ "$target" != $windows ] || build_startup_objects
    # Cargo would find rustup's Clippy first.
    [ "$subcommand" != clippy ] || cargo=/usr/bin/cargo-clippy
    debian $cargo "$subcommand" -Zbuild-std "${common[@]}" "$@"
}

# rustup points LD_LIBRARY_PATH at its own libraries, which the other compiler must not load.
debian() {
    env -u LD_LIBRARY_PATH CARGO=/usr/bin/cargo RUSTC=/usr/bin/rustc RUSTC_BOOTSTRAP=1 "$@"
}

# Every MinGW program links these two, and -Zbuild-std leaves them out.
build_startup_objects() {
    local sources name
    sources=$(debian /usr/bin/rustc --print sysroot)/lib/rustlib/src/rust/library/rtstartup
    mkdir -p "$output/startup"
    for name in rsbegin rsend; do
        [ "$output/startup/$name.o" -nt /usr/bin/rustc ] ||
            debian /usr/bin/rustc --target $windows --emit=obj -o "$output/startup/$name.o" "$sources/$name.rs"
    done
    export CARGO_TARGET_X86_64_PC_WINDOWS_GNU_RUSTFLAGS="-Lnative=$output/startup"
}
