//! One plain libsais call on a whole file: the yardstick for building an index. Prints the call's seconds.

use std::error::Error;
use std::time::Instant;

use libsais::SuffixArrayConstruction;

fn main() -> Result<(), Box<dyn Error>> {
    let text = std::fs::read(std::env::args_os().nth(1).ok_or("usage: time-libsais FILE")?)?;
    let start = Instant::now();
    let sorted = SuffixArrayConstruction::for_text(&text).in_owned_buffer32().single_threaded().run();
    let seconds = start.elapsed().as_secs_f64();
    sorted.map_err(|error| format!("libsais failed: {error:?}"))?;
    println!("{seconds}");
    Ok(())
}
