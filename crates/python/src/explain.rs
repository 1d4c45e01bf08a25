//! The native half of `igla.explain`.

use igla_textbook::{Algorithm, Explanation, Hashing, Lesson};
use pyo3::prelude::*;

use crate::value_error;

/// A recorded run of a classic algorithm.
#[pyclass(module = "igla._igla", frozen)]
pub struct Run(Explanation);

#[pymethods]
impl Run {
    #[new]
    fn new(
        py: Python<'_>,
        algorithm: &str,
        patterns: Vec<String>,
        text: Option<&str>,
        hash: (Option<u64>, Option<u64>, Option<String>),
        options: (bool, bool, bool, bool),
    ) -> PyResult<Self> {
        let (base, modulus, codes) = (hash.0, hash.1, hash.2.as_deref());
        let algorithm: Algorithm = algorithm.parse().map_err(value_error)?;
        if algorithm != Algorithm::RabinKarp && (base, modulus, codes) != (None, None, None) {
            return Err(value_error("base, modulus and codes are only for rabin-karp"));
        }
        let run = || {
            let usual = Hashing::default();
            let codes = codes.map_or(Ok(usual.codes()), str::parse)?;
            let mut lesson = Lesson::default();
            (lesson.first, lesson.from_one, lesson.bytes, lesson.joined) = options;
            lesson.hashing =
                Hashing::new(base.unwrap_or(usual.base()), modulus.unwrap_or(usual.modulus()), codes)?;
            lesson.explain(algorithm, &patterns, text)
        };
        py.detach(run).map(Run).map_err(value_error)
    }

    fn to_json(&self) -> String {
        self.0.to_json()
    }

    fn to_html(&self) -> String {
        self.0.to_html()
    }

    fn to_text(&self, width: usize) -> String {
        self.0.to_text(width, false)
    }
}
