//! Links the command at a fixed address on Linux.
//!
//! The tables of the document readers hold some twenty thousand pointers. In a position-independent executable the
//! loader rewrites them at every start, which takes longer than a whole small search (benchmark: `grep`, start-up).
//! The price is that the executable's own address is not randomised; those of the stack, the heap and the shared
//! libraries still are. Set `IGLA_PIE` while building to make the other choice.

use std::env;

fn main() {
    println!("cargo::rerun-if-env-changed=IGLA_PIE");
    let target = |key: &str| env::var(format!("CARGO_CFG_TARGET_{key}")).unwrap_or_default();
    let dynamic =
        target("OS") == "linux" && target("ENV") == "gnu" && !target("FEATURE").contains("crt-static");
    if dynamic && env::var_os("IGLA_PIE").is_none() {
        println!("cargo::rustc-link-arg-bins=-no-pie");
    }
}
