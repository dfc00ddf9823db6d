//! Values seen as matrices, before their entries are read.
//!
//! All shapes are checked here, against each other and against the limits, so that nothing is
//! allocated for a matrix that will be refused.

use std::rc::Rc;

use super::fault::{Place, Reading, refuse};
use super::formula::refuse_formula;
use super::reader::Reader;
use super::value::{Record, Shape, Value};

/// A matrix whose entries are still values.
pub(super) struct Table<'v> {
    pub(super) place: Place,
    pub(super) rows: usize,
    /// `None` if there is no row to show it.
    pub(super) columns: Option<usize>,
    cells: Cells<'v>,
    /// Whether it is part of a display.
    is_stack: bool,
}

enum Cells<'v> {
    Dense(Vec<&'v [Value]>),
    /// Row and column from 0, and the value, in order; and the record that gives them.
    Sparse(Vec<(usize, usize, &'v Value)>, &'v Rc<Record>),
}

impl<'v> Table<'v> {
    fn dense(place: Place, rows: Vec<&'v [Value]>, columns: Option<usize>) -> Self {
        Self { place, rows: rows.len(), columns, cells: Cells::Dense(rows), is_stack: false }
    }

    pub(super) fn dense_rows(&self) -> Option<&[&'v [Value]]> {
        match &self.cells {
            Cells::Dense(rows) => Some(rows),
            Cells::Sparse(..) => None,
        }
    }

    /// The same matrix as a value of its own.
    pub(super) fn to_value(&self) -> Reading<Value> {
        let (place, list) = (self.place, |items| Value::list(self.place, Shape::Plain, items));
        match &self.cells {
            Cells::Dense(rows) => {
                list(rows.iter().map(|row| list(row.to_vec())).collect::<Reading<_>>()?)
            }
            Cells::Sparse(_, record) => Ok(Value::Record(place, Rc::clone(record))),
        }
    }

    /// Shows `visit` the row, the column and the value of each entry that may not be zero.
    #[inline]
    pub(super) fn try_for_each(
        &self,
        reader: &Reader<'_>,
        mut visit: impl FnMut(usize, usize, &Value) -> Reading<()>,
    ) -> Reading<()> {
        match &self.cells {
            Cells::Dense(rows) => rows.iter().enumerate().try_for_each(|(i, row)| {
                reader.advance(self.place, row.len() as u64)?;
                let entries = row.iter().enumerate();
                let mut entries = entries.filter(|(_, value)| !matches!(value, Value::Small(_, 0)));
                entries.try_for_each(|(j, value)| visit(i, j, value))
            }),
            Cells::Sparse(entries, _) => {
                reader.advance(self.place, entries.len() as u64)?;
                entries.iter().try_for_each(|&(i, j, value)| visit(i, j, value))
            }
        }
    }
}

/// Whether `value` is one matrix, rather than a list of them.
fn is_lone_matrix(value: &Value) -> bool {
    let Some(list) = value.as_list() else { return true };
    let is_row = |item: &Value| item.is_scalar() || item.is_vector();
    let is_empty = |item: &Value| item.as_list().is_some_and(|row| row.items.is_empty());
    match list.shape {
        Shape::Column | Shape::Matrix(_) | Shape::Stack => true,
        Shape::Blocks | Shape::Parts | Shape::Group => false,
        Shape::Plain | Shape::Tuple | Shape::Cycles => {
            list.items.first().is_some_and(is_row)
                && list.items.iter().all(|item| is_row(item) || is_empty(item))
        }
    }
}

impl Reader<'_> {
    /// One matrix. A vector is a matrix of one row.
    pub(super) fn table<'v>(&self, value: &'v Value) -> Reading<Table<'v>> {
        let table = self.unchecked_table(value)?;
        self.check_dimension(table.place, table.rows)?;
        Ok(table)
    }

    /// As [`Self::table`], but a stack may be higher than any one matrix.
    fn unchecked_table<'v>(&self, value: &'v Value) -> Reading<Table<'v>> {
        let place = value.place();
        let list = match value {
            _ if value.has_shape(Shape::Cycles) => {
                return refuse!(place, "expected a matrix, but found a permutation");
            }
            Value::List(_, list) => list,
            Value::Record(_, record) => return self.sparse_table(place, record),
            Value::Formula(..) => return refuse_formula(value),
            Value::Small(..) | Value::Rational(..) | Value::Element(..) => {
                return Ok(Table::dense(place, vec![std::slice::from_ref(value)], Some(1)));
            }
            _ => return refuse!(place, "expected a matrix, but found {}", value.describe()),
        };
        if value.is_vector() {
            let columns = self.check_dimension(place, list.items.len())?;
            return Ok(Table::dense(place, vec![&list.items], Some(columns)));
        }
        let mut columns = if let Shape::Matrix(columns) = list.shape { columns } else { None };
        let mut rows = Vec::with_capacity(list.items.len());
        let mut items: Vec<_> = list.items.iter().collect();
        // gp shows a blank line after each row. Between plain rows, too, one ends nothing here.
        let are_single = || items.iter().all(|block| block.children().count() == 1);
        if list.shape == Shape::Blocks
            && (are_single() || !self.sources.text_from(items[0].place()).starts_with(['[', '(']))
        {
            if !are_single() {
                self.warn(
                    items[1].place(),
                    format_args!("this row is taken to continue the matrix above"),
                );
            }
            items = list.items.iter().flat_map(Value::children).collect();
        }
        for (number, row) in (1_usize..).zip(items) {
            let entries = match row {
                Value::List(_, entries) if row.is_vector() || entries.items.is_empty() => entries,
                Value::List(..) | Value::Record(..) => {
                    return refuse!(
                        row.place(),
                        "expected a row of one matrix, but found a matrix"
                    );
                }
                _ => return refuse!(row.place(), "expected a row, but found {}", row.describe()),
            };
            let (length, wanted) =
                (entries.items.len(), *columns.get_or_insert(entries.items.len()));
            if length != wanted {
                return refuse!(
                    row.place(),
                    "row {number} has length {length}, but row 1 has length {wanted}; \
                     give every row as many entries"
                );
            }
            rows.push(&entries.items[..]);
        }
        self.check_dimension(place, columns.unwrap_or(0))?;
        Ok(Table { is_stack: list.shape == Shape::Stack, ..Table::dense(place, rows, columns) })
    }

    fn sparse_table<'v>(&self, place: Place, record: &'v Rc<Record>) -> Reading<Table<'v>> {
        self.check_members(record, &["size", "entries"])?;
        let (Some(size), Some(Value::List(_, triples))) =
            (record.get("size"), record.get("entries"))
        else {
            return refuse!(place, "a sparse matrix needs its `size` and a list of its `entries`");
        };
        let size = self.check_dimension(size.place(), self.count(size)?)?;
        let mut entries = Vec::with_capacity(triples.items.len());
        for triple in &triples.items {
            let Some([row, column, value]) = triple.as_list().map(|list| &list.items[..]) else {
                return refuse!(triple.place(), "an entry is written [row, column, value]");
            };
            let index = |index: &Value| match self.count(index)? {
                inside if (1..=size).contains(&inside) => Ok(inside - 1),
                _ => refuse!(index.place(), "rows and columns count from 1 to the size, {size}"),
            };
            entries.push((index(row)?, index(column)?, value));
        }
        entries.sort_by_key(|&(i, j, _)| (i, j));
        if let Some([_, (i, j, value)]) =
            entries.array_windows().find(|[a, b]| (a.0, a.1) == (b.0, b.1))
        {
            return refuse!(value.place(), "row {}, column {} is given twice", i + 1, j + 1);
        }
        let cells = Cells::Sparse(entries, record);
        Ok(Table { place, rows: size, columns: Some(size), cells, is_stack: false })
    }

    /// A list of matrices of any shapes. A lone matrix is a list of one.
    pub(super) fn tables<'v>(&self, value: &'v Value) -> Reading<Vec<Table<'v>>> {
        let mut tables = Vec::new();
        self.gather_tables(value, &mut tables)?;
        tables
            .iter()
            .try_for_each(|table| self.check_dimension(table.place, table.rows).map(drop))?;
        if tables.len() > 1 && tables.iter().all(|table| table.is_stack && table.rows == 1) {
            self.warn(
                value.place(),
                format_args!(
                    "a blank line or a comma after a row ends a matrix, so these are {} matrices \
                     of one row",
                    tables.len()
                ),
            );
        }
        Ok(tables)
    }

    fn gather_tables<'v>(&self, value: &'v Value, tables: &mut Vec<Table<'v>>) -> Reading<()> {
        let items = match value.as_list().filter(|_| !is_lone_matrix(value)) {
            Some(parts) if matches!(parts.shape, Shape::Parts | Shape::Group) => {
                return parts.items.iter().try_for_each(|part| self.gather_tables(part, tables));
            }
            Some(list) => &list.items[..],
            None => std::slice::from_ref(value),
        };
        for item in items {
            self.advance(item.place(), 1)?;
            tables.push(self.unchecked_table(item)?);
        }
        Ok(())
    }

    /// A list of square matrices of one size, where a display's rows of length n are cut every n.
    pub(super) fn square_tables<'v>(&self, value: &'v Value) -> Reading<Vec<Table<'v>>> {
        let (mut tables, mut squares) = (Vec::new(), Vec::new());
        self.gather_tables(value, &mut tables)?;
        let size = tables.first().and_then(|first| first.columns).unwrap_or(0);
        let mut uncut: Option<(Place, Vec<&[Value]>)> = None;
        let mut previous_rows = 0;
        for table in tables {
            let (place, rows, columns) = (table.place, table.rows, table.columns.unwrap_or(0));
            if columns == 0 || (rows != columns && !table.is_stack) {
                return refuse!(
                    place,
                    "a square matrix is needed, but this has {rows} rows of length {columns}"
                );
            }
            if columns != size {
                return refuse!(
                    place,
                    "this matrix has rows of length {columns}, but the first has size {size}; \
                     all must have one size"
                );
            }
            match &uncut {
                Some((start, above)) if !table.is_stack => {
                    return too_few_rows(*start, above.len(), size);
                }
                // gp and Singular end every row as if it ended a matrix.
                Some(_) if previous_rows > 1 => {
                    self.warn(
                        place,
                        format_args!("this row is taken to continue the matrix above"),
                    );
                }
                _ => {}
            }
            previous_rows = rows;
            match table.dense_rows().filter(|_| table.is_stack) {
                None => squares.push(table),
                Some(rows) => {
                    for &row in rows {
                        uncut.get_or_insert_with(|| (row[0].place(), Vec::new())).1.push(row);
                        if let Some((start, rows)) = uncut.take_if(|(_, rows)| rows.len() == size) {
                            squares.push(Table::dense(start, rows, Some(size)));
                        }
                    }
                }
            }
        }
        uncut.map_or(Ok(squares), |(start, rows)| too_few_rows(start, rows.len(), size))
    }
}

fn too_few_rows<T>(place: Place, rows: usize, size: usize) -> Reading<T> {
    refuse!(
        place,
        "a square matrix with rows of length {size} needs {size} rows, but this has {rows}"
    )
}
