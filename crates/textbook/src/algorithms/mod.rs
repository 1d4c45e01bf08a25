//! One algorithm a file. `new` builds the tables; `observed` does the same while an observer watches.

pub mod aho_corasick;
pub mod automaton;
pub mod bad_character;
pub mod bndm;
pub mod boyer_moore;
pub mod fm_index;
pub mod horspool;
pub mod kmp;
pub mod kmp_strong;
pub mod naive;
pub mod quick_search;
pub mod rabin_karp;
pub mod rolling_hash;
pub mod shift_or;
pub mod simd;
pub mod suffix_array;
pub mod suffix_tree;
pub mod two_way;
pub mod wu_manber;
pub mod z;
