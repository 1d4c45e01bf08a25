//! Takes a column from any library that speaks the Arrow PyCapsule interface.
//!
//! The interface passes bare pointers, so it trusts the producer to make its buffers as long as the format
//! demands. All the `unsafe` here rests on that and on the capsules' names. The offsets in the buffers are checked.

use std::ffi::{CStr, c_char, c_int, c_void};

use arrow_data::ffi::FFI_ArrowArray;
use arrow_schema::DataType;
use arrow_schema::ffi::FFI_ArrowSchema;
use pyo3::exceptions::{PyOSError, PyTypeError};
use pyo3::intern;
use pyo3::prelude::*;
use pyo3::types::PyCapsule;

use super::dictionary::{Distinct, Encoded, Keys};
use super::rows::{Layout, Rows, VIEW_SIZE};
use crate::record::Kind;
use crate::text::wrong_type;
use crate::value_error;

/// The chunks of a column. Dropping it gives them back to their producer.
pub struct Column {
    /// `None` for Arrow's null type, which a column with no values is often given.
    pub kind: Option<Kind>,
    format: Format,
    /// If it is dictionary-encoded: the bytes of a key, and whether it has a sign.
    keys: Option<(usize, bool)>,
    chunks: Vec<FFI_ArrowArray>,
}

// SAFETY: the chunks are only read, and their producer leaves them unchanged until they are released.
unsafe impl Sync for Column {}

pub enum Content<'a> {
    /// The rows of each chunk, in place.
    Plain(Vec<Rows<'a>>),
    Encoded(Distinct<'a>),
}

#[derive(Clone, Copy)]
enum Format {
    Null,
    Offsets32,
    Offsets64,
    Views,
}

impl Column {
    /// `role` names the argument in an error.
    pub fn import(object: &Bound<'_, PyAny>, role: &str) -> PyResult<Self> {
        let py = object.py();
        if let Some(export) = object.getattr_opt(intern!(py, "__arrow_c_array__"))? {
            let (schema, array): (Bound<'_, PyCapsule>, Bound<'_, PyCapsule>) = export.call0()?.extract()?;
            let schema = schema.pointer_checked(Some(c"arrow_schema"))?;
            let array = array.pointer_checked(Some(c"arrow_array"))?;
            // SAFETY: capsules of these names hold these structs. Moving them out marks the originals released.
            let (schema, array) = unsafe {
                (
                    FFI_ArrowSchema::from_raw(schema.cast().as_ptr()),
                    FFI_ArrowArray::from_raw(array.cast().as_ptr()),
                )
            };
            if array.is_released() {
                return Err(already_consumed());
            }
            Ok(Column { chunks: vec![array], ..Column::empty(&schema, role)? })
        } else if let Some(export) = object.getattr_opt(intern!(py, "__arrow_c_stream__"))? {
            let mut stream = ArrayStream::take(export.call0()?.cast()?)?;
            let mut column = Column::empty(&stream.call(stream.get_schema, FFI_ArrowSchema::empty())?, role)?;
            loop {
                let chunk = stream.call(stream.get_next, FFI_ArrowArray::empty())?;
                if chunk.is_released() {
                    return Ok(column);
                }
                column.chunks.push(chunk);
            }
        } else {
            Err(wrong_type(object, role, "a list, an Arrow array, or a Series of Polars or pandas"))
        }
    }

    fn empty(schema: &FFI_ArrowSchema, role: &str) -> PyResult<Self> {
        if schema.release().is_none() {
            return Err(already_consumed());
        }
        let place = schema.dictionary().and_then(|_| "cCsSiIlL".find(schema.format()));
        let keys = place.map(|place| (1 << (place / 2), place % 2 == 0));
        let schema = schema.dictionary().filter(|_| keys.is_some()).unwrap_or(schema);
        let (kind, format) = match schema.format() {
            "n" => (None, Format::Null),
            "u" => (Some(Kind::Str), Format::Offsets32),
            "U" => (Some(Kind::Str), Format::Offsets64),
            "vu" => (Some(Kind::Str), Format::Views),
            "z" => (Some(Kind::Bytes), Format::Offsets32),
            "Z" => (Some(Kind::Bytes), Format::Offsets64),
            "vz" => (Some(Kind::Bytes), Format::Views),
            other => {
                let found = match DataType::try_from(schema) {
                    Ok(DataType::Struct(_)) => "a table; pass one of its columns".to_owned(),
                    Ok(data_type) => data_type.to_string(),
                    Err(_) => format!("Arrow's format {other:?}"),
                };
                return Err(PyTypeError::new_err(format!("{role} must hold strings or binary, not {found}")));
            }
        };
        Ok(Column { kind, format, keys, chunks: Vec::new() })
    }

    /// The number of rows.
    pub fn len(&self) -> usize {
        self.chunks.iter().map(FFI_ArrowArray::len).sum()
    }

    pub fn content(&self) -> PyResult<Content<'_>> {
        // An empty chunk may have no buffers at all.
        let chunks = self.chunks.iter().filter(|chunk| !chunk.is_empty());
        let content = match self.keys {
            None => chunks.map(|chunk| rows(chunk, self.format)).collect::<Option<_>>().map(Content::Plain),
            Some(keys) => {
                let chunks: Option<Vec<_>> = chunks.map(|chunk| encoded(chunk, self.format, keys)).collect();
                chunks.and_then(|chunks| Distinct::of(&chunks)).map(Content::Encoded)
            }
        };
        content.ok_or_else(malformed)
    }
}

pub fn malformed() -> PyErr {
    value_error("the column is not a valid Arrow array: its offsets lie outside its buffers")
}

fn already_consumed() -> PyErr {
    value_error("the column's Arrow capsule was already consumed")
}

fn rows(array: &FFI_ArrowArray, format: Format) -> Option<Rows<'_>> {
    let (first, len) = (array.offset(), array.len());
    let end = first.checked_add(len)?;
    let layout = match format {
        Format::Null => return Some(Rows { first, len, validity: None, layout: Layout::Null }),
        Format::Offsets32 => {
            let offsets = items(array, 1, end.checked_add(1)?)?;
            let data_len = i32::from_ne_bytes(offsets[end]).try_into().ok()?;
            Layout::Offsets32 { offsets, data: bytes(array, 2, data_len)? }
        }
        Format::Offsets64 => {
            let offsets = items(array, 1, end.checked_add(1)?)?;
            let data_len = i64::from_ne_bytes(offsets[end]).try_into().ok()?;
            Layout::Offsets64 { offsets, data: bytes(array, 2, data_len)? }
        }
        Format::Views => {
            // The buffers are the validity, the views, any number for data, and a last with the sizes of those.
            let count = array.num_buffers().checked_sub(3)?;
            let sizes = items(array, 2 + count, count)?.iter().map(|size| i64::from_ne_bytes(*size));
            let data = sizes.enumerate().map(|(i, size)| bytes(array, 2 + i, size.try_into().ok()?));
            Layout::Views { views: items::<VIEW_SIZE>(array, 1, end)?, data: data.collect::<Option<_>>()? }
        }
    };
    Some(Rows { first, len, validity: validity(array, end)?, layout })
}

fn encoded(array: &FFI_ArrowArray, format: Format, (width, is_signed): (usize, bool)) -> Option<Encoded<'_>> {
    let (first, len) = (array.offset(), array.len());
    let end = first.checked_add(len)?;
    let (bytes, validity) = (bytes(array, 1, end.checked_mul(width)?)?, validity(array, end)?);
    let values =
        array.dictionary().map(|values| rows(values, if values.is_empty() { Format::Null } else { format }));
    Some(Encoded { keys: Keys { first, len, validity, bytes, width, is_signed }, values: values?? })
}

/// The bitmap of the rows before `end` that are not null, if there is one.
fn validity(array: &FFI_ArrowArray, end: usize) -> Option<Option<&[u8]>> {
    // The count of nulls may be unknown, and then too the bitmap may be absent.
    let all_valid = array.null_count_opt() == Some(0) || array.buffer(0).is_null();
    Some(if all_valid { None } else { Some(bytes(array, 0, end.div_ceil(8))?) })
}

/// Items as arrays of bytes, because the interface does not promise that buffers are aligned.
fn items<const N: usize>(array: &FFI_ArrowArray, index: usize, count: usize) -> Option<&[[u8; N]]> {
    Some(bytes(array, index, count.checked_mul(N)?)?.as_chunks().0)
}

fn bytes(array: &FFI_ArrowArray, index: usize, len: usize) -> Option<&[u8]> {
    if len == 0 {
        // The pointer of an empty buffer may be null.
        return Some(&[]);
    }
    if index >= array.num_buffers() || array.buffer(index).is_null() || len > isize::MAX as usize {
        return None;
    }
    // SAFETY: callers ask for the length that the format gives this buffer. It stays alive and unchanged until
    // the array is released, which the borrow prevents.
    Some(unsafe { std::slice::from_raw_parts(array.buffer(index), len) })
}

type Callback<T> = Option<unsafe extern "C" fn(*mut ArrayStream, *mut T) -> c_int>;

/// `struct ArrowArrayStream` of the C stream interface.
#[repr(C)]
struct ArrayStream {
    get_schema: Callback<FFI_ArrowSchema>,
    get_next: Callback<FFI_ArrowArray>,
    get_last_error: Option<unsafe extern "C" fn(*mut ArrayStream) -> *const c_char>,
    release: Option<unsafe extern "C" fn(*mut ArrayStream)>,
    private_data: *mut c_void,
}

impl ArrayStream {
    fn take(capsule: &Bound<'_, PyCapsule>) -> PyResult<Self> {
        let original = capsule.pointer_checked(Some(c"arrow_array_stream"))?.cast::<Self>().as_ptr();
        // SAFETY: a capsule of this name holds this struct, which is moved by a copy and a mark on the original.
        let stream = unsafe {
            let stream = original.read();
            (*original).release = None;
            stream
        };
        if stream.release.is_some() { Ok(stream) } else { Err(already_consumed()) }
    }

    fn call<T>(&mut self, callback: Callback<T>, mut out: T) -> PyResult<T> {
        let callback = callback.ok_or_else(|| value_error("the column's Arrow stream lacks a callback"))?;
        // SAFETY: the callback is this stream's own, and the stream is not released.
        let code = unsafe { callback(self, &mut out) };
        if code == 0 {
            return Ok(out);
        }
        // SAFETY: the last call failed, so this one is allowed. The text is copied before any other.
        let cause = unsafe {
            let text = self.get_last_error.map(|get| get(self)).filter(|text| !text.is_null());
            text.map_or("no cause given".into(), |text| CStr::from_ptr(text).to_string_lossy())
        };
        Err(PyOSError::new_err((code, format!("cannot read the column: {cause}"))))
    }
}

impl Drop for ArrayStream {
    fn drop(&mut self) {
        if let Some(release) = self.release {
            // SAFETY: we own the stream, and the chunks taken from it do not depend on it.
            unsafe { release(self) };
        }
    }
}
