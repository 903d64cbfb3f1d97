//! The `clickhost` command.

fn main() -> std::process::ExitCode {
    clickhost::cli::main()
}
