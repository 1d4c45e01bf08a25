//! The `igla` command.

#[global_allocator]
static ALLOCATOR: igla_cli::Allocator = igla_cli::Allocator;

// The unwinder is linked in, which spares each start the loading of libgcc_s (benchmark: `grep`, `start-up`).
#[cfg(all(target_os = "linux", target_env = "gnu"))]
#[link(name = "gcc_eh", kind = "static", modifiers = "-bundle")]
unsafe extern "C" {}

fn main() -> std::process::ExitCode {
    igla_cli::main()
}
