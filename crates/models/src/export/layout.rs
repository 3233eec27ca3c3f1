//! How a plan's JSON is laid out as flat tables, and put together again.
//!
//! A record that holds a list, such as a route with its stops, takes a row for each entry of the
//! list. A column of numbers, such as `route`, tells which rows belong together.

use indexmap::IndexMap;
use serde_json::{Map, Value};

use crate::registry::Entry;
use crate::tables::{Cell, Field, Kind, TableSchema};

/// The table of a plan's single values, such as a safety factor.
const DECISIONS: &str = "decisions";

/// One flat table of a plan.
pub(super) struct Layout {
    pub name: &'static str,
    pub columns: Vec<Field>,
    shape: Shape,
}

enum Shape {
    /// One row, of values at the top of the plan.
    Single,
    /// A row for each record.
    Flat,
    /// The number, then this many columns of the record itself, then those of its list's entries.
    Nested { outer: usize, list: Field },
    /// A row for each key of an object.
    Pairs,
}

/// A row's number in its sheet, and its cells.
pub(super) type Row<'a> = (usize, &'a [Cell]);

/// The tables of a model's plans.
pub(super) fn layouts(model: &str) -> Result<Vec<Layout>, String> {
    if model == "mop" {
        let columns = vec![
            Field::name("variable", "A column of the model."),
            Field::number("value", "Its value.").signed(),
        ];
        return Ok(vec![Layout { name: "variables", columns, shape: Shape::Pairs }]);
    }
    let schema = &Entry::find(model)?.info.plan_schema;
    let single = (!schema.settings.is_empty()).then(|| Layout {
        name: DECISIONS,
        columns: schema.settings.iter().map(lenient).collect(),
        shape: Shape::Single,
    });
    Ok(schema.tables.iter().map(Layout::of).chain(single).collect())
}

/// The field without its range, so that it is the evaluator that names a negative or fractional quantity.
fn lenient(field: &Field) -> Field {
    if field.is_numeric() && field.name != "period" {
        Field { required: field.required, ..Field::number(field.name, field.help).signed() }
    } else {
        *field
    }
}

impl Layout {
    fn of(table: &TableSchema) -> Self {
        let singular = |plural: &'static str| plural.strip_suffix('s').unwrap_or(plural);
        let (lists, plain): (Vec<&Field>, Vec<&Field>) = table
            .columns
            .iter()
            .partition(|field| matches!(field.kind, Kind::Names | Kind::Records(_)));
        let mut columns: Vec<Field> = plain.into_iter().map(lenient).collect();
        let Some(&&list) = lists.first() else {
            return Layout { name: table.name, columns, shape: Shape::Flat };
        };
        let shape = Shape::Nested { outer: columns.len(), list };
        columns.insert(
            0,
            Field::ordinal(
                singular(table.name),
                "Rows with the same number belong together, in their order.",
            ),
        );
        match list.kind {
            Kind::Records(fields) => {
                columns.extend(fields.iter().map(|field| lenient(field).optional()))
            }
            _ => columns.push(Field::name(singular(list.name), list.help).optional()),
        }
        Layout { name: table.name, columns, shape }
    }

    /// Hands over each row that the plan has in this table.
    pub fn rows(&self, plan: &Value, mut take: impl FnMut(Vec<Cell>)) {
        let cells = |record: &Value, fields: &[Field]| {
            fields.iter().map(|field| cell_of(&record[field.name])).collect::<Vec<_>>()
        };
        let records = plan[self.name].as_array().into_iter().flatten();
        match self.shape {
            Shape::Single => take(cells(plan, &self.columns)),
            Shape::Flat => records.for_each(|record| take(cells(record, &self.columns))),
            Shape::Pairs => plan[self.name]
                .as_object()
                .into_iter()
                .flatten()
                .for_each(|(key, value)| take(vec![key.as_str().into(), cell_of(value)])),
            Shape::Nested { outer, list } => {
                let (own, inner) = self.columns[1..].split_at(outer);
                for (number, record) in (1..).zip(records) {
                    let entries =
                        record[list.name].as_array().filter(|entries| !entries.is_empty());
                    for entry in entries.map_or(&[Value::Null][..], Vec::as_slice) {
                        let entry = if matches!(list.kind, Kind::Names) {
                            vec![cell_of(entry)]
                        } else {
                            cells(entry, inner)
                        };
                        take(
                            [vec![Cell::Number(f64::from(number))], cells(record, own), entry]
                                .concat(),
                        );
                    }
                }
            }
        }
    }

    /// Puts one plan's rows of this table into the plan. The error is a row's number and its fault.
    pub fn assemble(
        &self,
        rows: &[Row],
        plan: &mut Map<String, Value>,
    ) -> Result<(), (usize, String)> {
        let value = match self.shape {
            Shape::Single => {
                if let [(first, _), (second, _), ..] = rows {
                    return Err((
                        *second,
                        format!("the plan has its values in row {first} already"),
                    ));
                }
                rows.iter().for_each(|(_, cells)| plan.extend(record(&self.columns, cells)));
                return Ok(());
            }
            Shape::Flat => {
                rows.iter().map(|(_, cells)| Value::Object(record(&self.columns, cells))).collect()
            }
            Shape::Pairs => {
                let mut pairs = Map::new();
                for (number, cells) in rows {
                    if let Cell::Text(key) = &cells[0]
                        && pairs.insert(key.to_string(), value_of(&cells[1])).is_some()
                    {
                        return Err((
                            *number,
                            format!("the {} has a row already", self.columns[0].name),
                        ));
                    }
                }
                pairs.into()
            }
            Shape::Nested { outer, list } => self.nest(rows, outer, list)?,
        };
        plan.insert(self.name.into(), value);
        Ok(())
    }

    fn nest(&self, rows: &[Row], outer: usize, list: Field) -> Result<Value, (usize, String)> {
        let (own, inner) = self.columns[1..].split_at(outer);
        let mut groups = IndexMap::<Value, (Row, Vec<Value>)>::new();
        for &(number, cells) in rows {
            let (values, entry) = cells[1..].split_at(outer);
            let ((first, shared), entries) =
                groups.entry(value_of(&cells[0])).or_insert(((number, values), Vec::new()));
            if let Some(other) = (0..outer).find(|&column| values[column] != shared[column]) {
                return Err((
                    number,
                    format!(
                        "its {} differs from that of row {first}, which is the same {}",
                        own[other].name, self.columns[0].name
                    ),
                ));
            }
            match entry.iter().position(|cell| *cell == Cell::Blank) {
                Some(_) if entry.iter().all(|cell| *cell == Cell::Blank) => {}
                Some(blank) => return Err((number, format!("its {} is blank", inner[blank].name))),
                None if matches!(list.kind, Kind::Names) => entries.push(value_of(&entry[0])),
                None => entries.push(record(inner, entry).into()),
            }
        }
        let whole = |((_, values), entries): (Row, Vec<Value>)| {
            let mut record = record(own, values);
            record.insert(list.name.into(), entries.into());
            Value::Object(record)
        };
        Ok(groups.into_values().map(whole).collect())
    }
}

fn record(fields: &[Field], cells: &[Cell]) -> Map<String, Value> {
    fields
        .iter()
        .zip(cells)
        .filter(|(_, cell)| **cell != Cell::Blank)
        .map(|(field, cell)| (field.name.into(), value_of(cell)))
        .collect()
}

fn cell_of(value: &Value) -> Cell {
    match value {
        Value::String(text) => text.as_str().into(),
        _ => value.as_f64().map_or(Cell::Blank, Cell::Number),
    }
}

pub(super) fn value_of(cell: &Cell) -> Value {
    match cell {
        Cell::Number(value) if value.fract() == 0.0 && value.abs() < 1e15 => (*value as i64).into(),
        Cell::Number(value) => (*value).into(),
        Cell::Text(text) => (&**text).into(),
        Cell::Blank | Cell::Bad => Value::Null,
    }
}
