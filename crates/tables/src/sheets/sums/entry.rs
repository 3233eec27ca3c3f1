//! A table's rows, reduced to what tells a sum from data.

use std::borrow::Cow;
use std::collections::HashMap;

use super::block::{Amount, Block};
use super::labels::Label;
use crate::Field;
use crate::sheets::{Grid, Marks, Value, letters};
use crate::text::quoted;

/// A table's rows. Its keys are the columns that say what a row is about, and the others hold amounts.
#[derive(Default)]
pub(super) struct Entries<'a> {
    /// How a message names each column of amounts.
    pub amount_names: Vec<String>,
    key_count: usize,
    /// These three are row after row.
    amounts: Vec<Amount>,
    filled_keys: Vec<bool>,
    names: Vec<Option<(Cow<'a, str>, Label)>>,
    rows: Vec<Summary>,
}

struct Summary {
    number: usize,
    label: Label,
    is_nameless: bool,
    lacks_key: bool,
}

/// One row.
pub(super) struct Entry<'a> {
    pub amounts: &'a [Amount],
    pub filled_keys: &'a [bool],
    names: &'a [Option<(Cow<'a, str>, Label)>],
    pub label: Label,
    /// Whether it does not say what it is about, so that it would be refused as data.
    pub is_nameless: bool,
    /// Whether a key is blank that other rows fill.
    lacks_key: bool,
}

impl<'a> Entries<'a> {
    pub fn of(grid: &Grid<'a>, marks: &Marks) -> Self {
        let convention = marks.of(grid.sheet);
        let number = |value: &Value| match value {
            Value::Number(number) => Some(*number),
            _ => convention.number(value.text()?).ok(),
        };
        let fields = grid.fields.iter().zip(&grid.columns);
        let present = fields.filter_map(|(field, column)| Some((field, (*column)?)));
        let (mut keys, amounts): (Vec<(&Field, usize)>, Vec<_>) =
            present.partition(|(field, _)| field.is_key());
        keys.retain(|&(field, column)| {
            field.required || grid.rows.iter().any(|line| line.get(column).is_some())
        });
        let mut labels = HashMap::new();
        let mut label_of = |value: Option<&'a Value>| {
            let text = value.and_then(Value::text);
            text.map_or(Label::Plain, |text| *labels.entry(text).or_insert_with(|| Label::of(text)))
        };
        let shown = |&(field, column): &(&Field, usize)| match field.name {
            "" => format!("value in column {}", letters(column)),
            name => quoted(name),
        };
        let amount_names = amounts.iter().map(shown).collect();
        let mut table = Entries { amount_names, key_count: keys.len(), ..Entries::default() };
        for &line in &grid.rows {
            let (mut label, mut is_nameless, mut filled) = (Label::Plain, false, 0);
            for &(field, column) in &keys {
                let value = line.get(column);
                let is_filled =
                    value.is_some_and(|value| !field.is_numeric() || number(value).is_some());
                let name = match value.filter(|_| !field.is_numeric()) {
                    Some(Value::Text(text)) => Some(text.trim().into()),
                    Some(Value::Number(number)) => Some(number.to_string().into()),
                    _ => None,
                };
                let own_label = label_of(value);
                label = label.max(own_label);
                is_nameless |= !is_filled && (field.required || value.is_some());
                filled += usize::from(is_filled);
                table.filled_keys.push(is_filled);
                table.names.push(name.map(|name| (name, own_label)));
            }
            for &(field, column) in &amounts {
                let value = line.get(column);
                is_nameless |= filled == 0 && field.required && value.is_none();
                table.amounts.push(Amount {
                    value: value.and_then(number),
                    is_sum_formula: grid.sheet.sum_formulas.contains(&(line.number, column)),
                });
            }
            // Where a key is blank, the label may stand in a column that is not the table's.
            let lacks_key = filled < keys.len();
            if lacks_key || keys.is_empty() {
                label = label.max(label_of(line.cells.first().map(|(_, value)| value)));
            }
            table.rows.push(Summary { number: line.number, label, is_nameless, lacks_key });
        }
        table
    }

    pub fn len(&self) -> usize {
        self.rows.len()
    }

    pub fn get(&self, row: usize) -> Entry<'_> {
        let Summary { label, is_nameless, lacks_key, .. } = self.rows[row];
        let (amounts, keys) = (self.amount_names.len(), self.key_count);
        Entry {
            amounts: &self.amounts[row * amounts..][..amounts],
            filled_keys: &self.filled_keys[row * keys..][..keys],
            names: &self.names[row * keys..][..keys],
            label,
            is_nameless,
            lacks_key,
        }
    }

    pub fn iter(&self) -> impl Iterator<Item = Entry<'_>> {
        (0..self.len()).map(|row| self.get(row))
    }

    /// Whether the sheet has something between the two rows, such as a blank row.
    pub fn has_gap(&self, row: usize, other: usize) -> bool {
        self.rows[row].number.abs_diff(self.rows[other].number) > 1
    }

    pub fn empty_block(&self) -> Block {
        Block::new(self.amount_names.len(), self.key_count)
    }
}

impl<'a> Entry<'a> {
    pub fn names(&self) -> impl Iterator<Item = (&'a str, Label)> + use<'a> {
        self.names.iter().flatten().map(|(name, label)| (&**name, *label))
    }

    pub fn has_sum_formula(&self) -> bool {
        self.amounts.iter().any(|amount| amount.is_sum_formula)
    }

    /// Whether it is about real things whatever its amounts, as is a depot that holds the sum of its shops.
    pub fn is_data(&self, is_real: impl Fn(&str, Label) -> bool) -> bool {
        let is_plainly_total = self.label == Label::Total && self.has_sum_formula();
        !self.filled_keys.is_empty()
            && !self.lacks_key
            && !is_plainly_total
            && self.names().all(|(name, label)| is_real(name, label))
    }
}
