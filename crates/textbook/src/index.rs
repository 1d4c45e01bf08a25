//! The algorithms that prepare the text, behind one face.

use crate::{Algorithm, Flow, FmIndex, Observer, SuffixArray, SuffixTree, Symbol};

pub(crate) enum Index<'t, S> {
    Tree(SuffixTree<'t, S>),
    Array(SuffixArray<'t, S>),
    Fm(FmIndex<S>),
}

impl<'t, S: Symbol> Index<'t, S> {
    /// The index of `text`, if `algorithm` is one that [makes any](Algorithm::is_index).
    pub fn observed(algorithm: Algorithm, text: &'t [S], observer: &mut impl Observer) -> Option<Self> {
        match algorithm {
            Algorithm::SuffixTree => Some(Self::Tree(SuffixTree::observed(text, observer))),
            Algorithm::SuffixArray => Some(Self::Array(SuffixArray::observed(text, observer))),
            Algorithm::FmIndex => Some(Self::Fm(FmIndex::observed(text, observer))),
            _ => None,
        }
    }

    pub fn search(&self, pattern: &[S], observer: &mut impl Observer) -> Flow {
        match self {
            Self::Tree(tree) => tree.search(pattern, observer),
            Self::Array(array) => array.search(pattern, observer),
            Self::Fm(index) => index.search(pattern, observer),
        }
    }
}
