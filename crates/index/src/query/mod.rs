//! Queries. Each is answered shard by shard: a binary search among the sorted suffixes finds what lies within
//! a shard, and a look at the text around its end finds what reaches into the next.

mod bisect;
mod find;
mod longest;
mod occurrence;
mod patterns;
mod reader;
mod search;
mod shards;
mod tally;

pub use find::Matches;
pub use longest::Stretch;
pub(crate) use longest::longest;
pub use occurrence::Match;
pub(crate) use patterns::Patterns;
pub(crate) use reader::Reader;
pub(crate) use tally::tally;
