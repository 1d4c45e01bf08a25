//! One suite for every engine and back end, against a brute-force oracle.

mod api;
mod finder;
mod guard;
mod linear;
mod matcher;
mod memory;
mod options;
mod oracle;
mod planner;
mod texts;
mod words;
