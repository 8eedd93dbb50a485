//! The `sdors` command.

fn main() {
    sdors::cli::run_and_exit(std::env::args_os())
}
