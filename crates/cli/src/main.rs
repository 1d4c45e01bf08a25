//! The `igla` command.

#[global_allocator]
static ALLOCATOR: igla_cli::Allocator = igla_cli::Allocator;

fn main() -> std::process::ExitCode {
    igla_cli::main()
}
