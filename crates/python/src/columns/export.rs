//! Builds the resulting Arrow array from the batches' results, and hands it to Python.

use std::sync::Arc;

use arrow_buffer::{BooleanBuffer, Buffer, NullBuffer, OffsetBuffer};
use arrow_data::ffi::FFI_ArrowArray;
use arrow_data::transform::MutableArrayData;
use arrow_data::{ArrayData, ArrayDataBuilder};
use arrow_schema::ffi::FFI_ArrowSchema;
use arrow_schema::{ArrowError, DataType, Field};
use pyo3::prelude::*;
use pyo3::types::PyCapsule;

use super::rows::Rows;
use crate::record::Kind;
use crate::value_error;

pub type Result<T = ArrayDataBuilder> = std::result::Result<T, ArrowError>;

/// Rows of varying length: how long each is, and their items end to end.
#[derive(Default)]
pub struct Ragged<T> {
    pub lengths: Vec<usize>,
    pub items: Vec<T>,
}

impl<T> Ragged<T> {
    /// One row for each source, made of what `write` appends for it.
    pub fn write<S>(
        sources: impl Iterator<Item = S>,
        room: usize,
        mut write: impl FnMut(S, &mut Vec<T>),
    ) -> Self {
        let mut items = Vec::with_capacity(room);
        let lengths = sources.map(|source| {
            let before = items.len();
            write(source, &mut items);
            items.len() - before
        });
        Ragged { lengths: lengths.collect(), items }
    }

    pub fn append(&mut self, mut other: Self) {
        self.lengths.append(&mut other.lengths);
        self.items.append(&mut other.items);
    }

    pub fn rows(&self) -> impl Iterator<Item = &[T]> {
        let mut rest = self.items.as_slice();
        self.lengths.iter().map_while(move |&len| rest.split_off(..len))
    }
}

pub fn booleans(batches: &[Vec<bool>]) -> ArrayDataBuilder {
    let values = batches.concat();
    let bits = BooleanBuffer::collect_bool(values.len(), |row| values[row]);
    ArrayData::builder(DataType::Boolean).len(values.len()).add_buffer(bits.into_inner())
}

pub fn integers(values: Vec<i64>) -> ArrayDataBuilder {
    ArrayData::builder(DataType::Int64).len(values.len()).add_buffer(Buffer::from_vec(values))
}

pub fn texts(kind: Kind, rows: Ragged<u8>) -> ArrayDataBuilder {
    let data_type = if kind == Kind::Str { DataType::LargeUtf8 } else { DataType::LargeBinary };
    with_offsets(data_type, std::slice::from_ref(&rows)).add_buffer(Buffer::from_vec(rows.items))
}

/// Lists of structs, from items that are `[pattern, start, end]`.
pub fn matches(batches: &[Ragged<[i64; 3]>]) -> Result {
    let fields = ["pattern", "start", "end"].map(|name| Field::new(name, DataType::Int64, true));
    let len = batches.iter().map(|batch| batch.items.len()).sum();
    let mut structs = ArrayData::builder(DataType::Struct(fields.to_vec().into())).len(len);
    for field in 0..fields.len() {
        let mut values = Vec::with_capacity(len);
        batches.iter().for_each(|batch| values.extend(batch.items.iter().map(|item| item[field])));
        structs = structs.add_child_data(integers(values).build()?);
    }
    lists(structs, batches)
}

/// Lists of `items`, as long as the rows of the batches.
pub fn lists<T>(items: ArrayDataBuilder, batches: &[Ragged<T>]) -> Result {
    let items = items.build()?;
    let item = Arc::new(Field::new_list_field(items.data_type().clone(), true));
    Ok(with_offsets(DataType::LargeList(item), batches).add_child_data(items))
}

fn with_offsets<T>(data_type: DataType, batches: &[Ragged<T>]) -> ArrayDataBuilder {
    let offsets = OffsetBuffer::<i64>::from_lengths(batches.iter().flat_map(|b| b.lengths.iter().copied()));
    ArrayData::builder(data_type).len(offsets.len() - 1).add_buffer(offsets.into_inner().into_inner())
}

/// The result of an operation on a column: an Arrow array, which any library that knows
/// `__arrow_c_array__` takes without a copy.
#[pyclass(module = "igla.columns", frozen)]
pub struct Array(ArrayData);

/// How the results for what was searched become those for a column's rows.
#[derive(Clone, Copy)]
pub enum Rowwise<'a> {
    /// The rows of these chunks were searched.
    Same(&'a [Rows<'a>]),
    /// The place of each row's result, unless the row is null.
    From(&'a [Option<usize>]),
}

impl Array {
    /// Completes an array. It is null where the column is, unless it holds booleans and `na` says which to put there.
    pub fn new(values: ArrayDataBuilder, rows: Rowwise<'_>, na: Option<bool>) -> Result<Self> {
        let array = match rows {
            Rowwise::Same(source) => {
                let valid = source.iter().flat_map(|chunk| (0..chunk.len).map(|row| chunk.is_valid(row)));
                values
                    .nulls(source.iter().any(Rows::may_have_nulls).then(|| valid.collect::<NullBuffer>()))
                    .build()?
            }
            Rowwise::From(places) => {
                let distinct = values.build()?;
                let mut dealt =
                    MutableArrayData::try_new(vec![&distinct], places.contains(&None), places.len())?;
                for place in places {
                    match *place {
                        Some(place) if place < distinct.len() => dealt.try_extend(0, place, place + 1)?,
                        // The search was stopped.
                        Some(_) => break,
                        None => dealt.try_extend_nulls(1)?,
                    }
                }
                dealt.freeze()
            }
        };
        let (Some(na), Some(valid)) = (na, array.nulls().map(NullBuffer::inner)) else {
            return Ok(Array(array));
        };
        let found = BooleanBuffer::new(array.buffers()[0].clone(), 0, array.len());
        let filled = if na { &found | &!valid } else { &found & valid };
        ArrayData::builder(DataType::Boolean).len(array.len()).add_buffer(filled.sliced()).build().map(Array)
    }
}

#[pymethods]
impl Array {
    /// Export the array. It has one representation, so `requested_schema` is ignored, as the interface allows.
    #[pyo3(signature = (requested_schema = None))]
    fn __arrow_c_array__<'py>(
        &self,
        py: Python<'py>,
        requested_schema: Option<&Bound<'py, PyAny>>,
    ) -> PyResult<(Bound<'py, PyCapsule>, Bound<'py, PyCapsule>)> {
        let _ = requested_schema;
        let schema = FFI_ArrowSchema::try_from(Field::new("", self.0.data_type().clone(), true));
        // A capsule drops its struct, which releases it unless a consumer has moved it out.
        Ok((
            PyCapsule::new_with_value(py, schema.map_err(value_error)?, c"arrow_schema")?,
            PyCapsule::new_with_value(py, FFI_ArrowArray::new(&self.0), c"arrow_array")?,
        ))
    }

    fn __len__(&self) -> usize {
        self.0.len()
    }
}
