//! One suite for every engine and back end, against a brute-force oracle.

mod api;
mod finder;
mod guard;
mod matcher;
mod oracle;
mod texts;

use std::cell::Cell;

use crate::kernel::bloom::Shape;
use crate::many::plan::Method;
use crate::vector::Backend;

/// The price and the method of a group whose shortest pattern has so many bytes.
type Planner = fn(usize) -> (f32, Method);

/// What a test has taken out of the engine's hands, on its own thread.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Forced {
    pub backend: Option<Backend>,
    pub planner: Option<Planner>,
    /// Go straight to Two-Way or the automaton.
    pub linear: bool,
    pub block: Option<usize>,
}

thread_local! {
    static FORCED: Cell<Forced> = Cell::default();
}

pub(crate) fn forced() -> Forced {
    FORCED.get()
}

fn bloom(shortest: usize, stride: usize, gram: usize) -> Method {
    let stride = 1 << stride.min(shortest).ilog2();
    Method::Bloom(Shape { gram: gram.min(shortest + 1 - stride), stride, bits: 8 })
}

/// The same filter with a table that is fetched in a pass of its own.
fn large(method: Method) -> Method {
    match method {
        Method::Bloom(shape) => Method::Bloom(Shape { bits: 18, ..shape }),
        other => other,
    }
}

/// A price above zero puts all patterns in one group, and one below zero makes as many groups as can be.
const PLANNERS: [Planner; 14] = [
    |_| (1.0, Method::Teddy { places: 3 }),
    |shortest| (1.0, Method::Teddy { places: shortest % 6 + 1 }),
    |_| (-1.0, Method::Teddy { places: 6 }),
    |shortest| (1.0, bloom(shortest, 1, 4)),
    |shortest| (-1.0, bloom(shortest, 1, 16)),
    |shortest| (1.0, bloom(shortest, 2, 16)),
    |shortest| (-1.0, bloom(shortest, 2, 7)),
    |shortest| (1.0, bloom(shortest, 4, 8)),
    |shortest| (-1.0, bloom(shortest, 4, 16)),
    |shortest| (-1.0, bloom(shortest, 8, 11)),
    |shortest| (1.0, bloom(shortest, 16, 16)),
    |shortest| (-1.0, bloom(shortest, 8, 8)),
    |shortest| (1.0, large(bloom(shortest, 2, 8))),
    |shortest| (1.0, large(bloom(shortest, 16, 16))),
];

/// Each back end as it comes, and the linear engines.
fn backends() -> Vec<Forced> {
    let each = Backend::available().map(|backend| Forced { backend: Some(backend), ..Forced::default() });
    each.chain([Forced { linear: true, ..Forced::default() }]).collect()
}

/// Each engine on each back end.
fn engines() -> Vec<Forced> {
    let mut all = backends();
    for (i, planner) in PLANNERS.into_iter().enumerate() {
        let forced = Forced { planner: Some(planner), ..Forced::default() };
        all.extend(Backend::available().map(|backend| Forced { backend: Some(backend), ..forced }));
        if i == 0 || i == 2 {
            all.push(Forced { linear: true, ..forced });
        }
    }
    all
}

fn with<T>(forced: Forced, run: impl FnOnce() -> T) -> T {
    FORCED.set(forced);
    let result = run();
    FORCED.take();
    result
}
