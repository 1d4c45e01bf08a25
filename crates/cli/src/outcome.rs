//! What decides the exit code.

/// How a subcommand ended. After any `messages::error` the exit code is 2 whatever it returns.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Outcome {
    /// Something was found, or the job was done: exit code 0.
    Success,
    /// Nothing was found: exit code 1.
    NothingFound,
}

impl Outcome {
    /// The outcome of a search that found something, or did not.
    pub fn found(found: bool) -> Self {
        if found { Self::Success } else { Self::NothingFound }
    }
}
