//! The `errata` program.

fn main() -> std::process::ExitCode {
    errata::cli::main()
}
