//! Python's strings and buffers as bytes, and back.

use pyo3::buffer::PyUntypedBuffer;
use pyo3::exceptions::PyTypeError;
use pyo3::prelude::*;
use pyo3::types::{PyByteArray, PyBytes, PyMemoryView, PyString};
use pyo3::{ffi, intern};

use crate::offsets::Offsets;
use crate::record::Kind;

/// The bytes of a `str` (as UTF-8) or of a buffer. They are borrowed where they cannot change.
pub struct Text<'a, 'py> {
    object: &'a Bound<'py, PyAny>,
    kind: Kind,
    storage: Storage<'a, 'py>,
}

enum Storage<'a, 'py> {
    Borrowed(&'a [u8]),
    Copied(Bound<'py, PyBytes>),
    /// Read-only, contiguous and not empty.
    Buffer(PyUntypedBuffer),
}

impl<'a, 'py> Text<'a, 'py> {
    /// `role` names the argument in an error.
    #[inline]
    pub fn new(object: &'a Bound<'py, PyAny>, role: &str) -> PyResult<Self> {
        let (kind, storage) = if let Ok(string) = object.cast::<PyString>() {
            let utf8 = string.to_str().map(|utf8| Storage::Borrowed(utf8.as_bytes()));
            (Kind::Str, utf8.or_else(|_| with_surrogates(string))?)
        } else if let Ok(bytes) = object.cast::<PyBytes>() {
            (Kind::Bytes, Storage::Borrowed(bytes.as_bytes()))
        } else {
            (Kind::Bytes, from_buffer(object, role)?)
        };
        Ok(Text { object, kind, storage })
    }

    /// Like `new`, for an argument that must be of the same kind as `other`, if that is known.
    #[inline]
    pub fn like(
        object: &'a Bound<'py, PyAny>,
        role: &str,
        kind: Option<Kind>,
        other: &str,
    ) -> PyResult<Self> {
        let text = Text::new(object, role)?;
        same_kind(role, text.kind, other, kind)?;
        Ok(text)
    }

    pub fn py(&self) -> Python<'py> {
        self.object.py()
    }

    /// Keeps the text beyond this call.
    pub fn hold(self) -> PyResult<Held> {
        let object = match &self.storage {
            Storage::Borrowed(_) => self.object.clone(),
            Storage::Copied(bytes) => bytes.clone().into_any(),
            Storage::Buffer(_) => PyMemoryView::from(self.object)?.into_any(),
        };
        Ok(Held { object: object.unbind(), kind: self.kind, in_chars: self.in_chars()? })
    }

    pub fn kind(&self) -> Kind {
        self.kind
    }

    #[inline]
    pub fn bytes(&self) -> &[u8] {
        match &self.storage {
            Storage::Borrowed(bytes) => bytes,
            Storage::Copied(bytes) => bytes.as_bytes(),
            // SAFETY: the buffer is contiguous and not empty, so the pointer is valid for `len_bytes`. Its
            // owner can neither move nor free it until we release it, and has declared it read-only.
            Storage::Buffer(buffer) => unsafe {
                std::slice::from_raw_parts(buffer.buf_ptr().cast(), buffer.len_bytes())
            },
        }
    }

    /// Turns offsets in `bytes()` into those that slice the Python object.
    #[inline]
    pub fn offsets(&self) -> PyResult<Offsets<'_>> {
        Ok(Offsets::new(self.bytes(), self.in_chars()?))
    }

    #[inline]
    fn in_chars(&self) -> PyResult<bool> {
        self.object
            .cast::<PyString>()
            .map_or(Ok(false), |string| Ok(string.code_point_len()? != self.bytes().len()))
    }
}

/// A text whose bytes can be had again without a copy.
pub struct Held {
    object: Py<PyAny>,
    kind: Kind,
    /// Whether its offsets differ from those of its bytes.
    pub in_chars: bool,
}

impl Held {
    pub fn text<'a, 'py>(&'a self, py: Python<'py>) -> PyResult<Text<'a, 'py>> {
        Ok(Text { kind: self.kind, ..Text::new(self.object.bind(py), "the text")? })
    }
}

/// Whether the object is one of the built-in types of text.
pub fn is_text(object: &Bound<'_, PyAny>) -> bool {
    object.is_instance_of::<PyString>()
        || object.is_instance_of::<PyBytes>()
        || object.is_instance_of::<PyByteArray>()
        || object.is_instance_of::<PyMemoryView>()
}

/// Whether an object is a column of some library. A table is an error about `role`.
pub fn is_column(object: &Bound<'_, PyAny>, role: &str) -> PyResult<bool> {
    // On the class, since a table of pandas also has its columns as attributes.
    let (py, class) = (object.py(), object.get_type());
    let is_tabular = class.hasattr(intern!(py, "__arrow_c_array__"))?
        || class.hasattr(intern!(py, "__arrow_c_stream__"))?
        || class.hasattr(intern!(py, "iloc"))?;
    if is_tabular && class.hasattr(intern!(py, "columns"))? {
        return Err(PyTypeError::new_err(format!("{role} cannot be a table; pass one of its columns")));
    }
    Ok(is_tabular)
}

/// The `TypeError` for mixing `str` and `bytes`.
#[inline]
pub fn same_kind(role: &str, kind: Kind, other: &str, wanted: Option<Kind>) -> PyResult<()> {
    match wanted {
        Some(wanted) if wanted != kind => {
            Err(PyTypeError::new_err(format!("cannot mix str and bytes: {role} is {kind}, {other} {wanted}")))
        }
        _ => Ok(()),
    }
}

/// The `TypeError` for an argument that is not what `expected` describes.
pub fn wrong_type(object: &Bound<'_, PyAny>, role: &str, expected: &str) -> PyErr {
    match object.get_type().name() {
        Ok(name) => PyTypeError::new_err(format!("{role} must be {expected}, not {name}")),
        Err(error) => error,
    }
}

/// The inverse of `Text::bytes`.
pub fn to_python<'py>(py: Python<'py>, kind: Kind, bytes: &[u8]) -> PyResult<Bound<'py, PyAny>> {
    match kind {
        Kind::Bytes => Ok(PyBytes::new(py, bytes).into_any()),
        // SAFETY: the pointer and the length are a slice's; the call returns a new reference or sets an error.
        Kind::Str => unsafe {
            let errors = c"surrogatepass".as_ptr();
            let string = ffi::PyUnicode_DecodeUTF8(bytes.as_ptr().cast(), bytes.len() as isize, errors);
            Bound::from_owned_ptr_or_err(py, string)
        },
    }
}

/// A lone surrogate has no UTF-8 form. Given the three bytes that its number suggests, it matches only itself
/// and still counts as one character.
#[cold]
fn with_surrogates<'a, 'py>(string: &Bound<'py, PyString>) -> PyResult<Storage<'a, 'py>> {
    let py = string.py();
    let arguments = (string, intern!(py, "utf-8"), intern!(py, "surrogatepass"));
    Ok(Storage::Copied(
        py.get_type::<PyString>().call_method1(intern!(py, "encode"), arguments)?.cast_into()?,
    ))
}

fn from_buffer<'a, 'py>(object: &Bound<'py, PyAny>, role: &str) -> PyResult<Storage<'a, 'py>> {
    let py = object.py();
    let view = PyMemoryView::from(object).map_err(|error| {
        if error.is_instance_of::<PyTypeError>(py) {
            wrong_type(object, role, "a str or a bytes-like object")
        } else {
            error
        }
    })?;
    match PyUntypedBuffer::get(&view) {
        // A NumPy array of strings or objects is a buffer too, but its bytes are not its text.
        Ok(buffer) if buffer.item_size() != 1 => Err(wrong_type(object, role, "a str or a buffer of bytes")),
        Ok(buffer) if buffer.readonly() && buffer.is_c_contiguous() && buffer.len_bytes() > 0 => {
            Ok(Storage::Buffer(buffer))
        }
        // Another thread could write to this one while we search it.
        _ => Ok(Storage::Copied(view.call_method0(intern!(py, "tobytes"))?.cast_into()?)),
    }
}
