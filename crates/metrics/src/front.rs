//! A validated set of points in objective space.

use std::borrow::Cow;

use crate::error::{check_count, check_row};
use crate::{Error, Result, Sense};

/// Points in objective space, in their natural sign, with the sense of each objective.
///
/// There is at least one objective, and every value is finite. The points keep their order. They
/// may repeat or dominate each other, and there may be none; [`Front::non_dominated`] gives the
/// front proper.
#[derive(Clone, Debug, PartialEq)]
pub struct Front {
    senses: Vec<Sense>,
    values: Vec<f64>,
}

impl Front {
    /// A front of the given points, each with one value for each sense.
    pub fn new(senses: &[Sense], points: impl IntoIterator<Item: AsRef<[f64]>>) -> Result<Self> {
        check_count("objectives", 1, senses.len())?;
        let points = points.into_iter();
        let mut values = Vec::with_capacity(points.size_hint().0 * senses.len());
        for (index, point) in points.enumerate() {
            check_row(point.as_ref(), senses.len(), || format!("point {}", index + 1))?;
            values.extend_from_slice(point.as_ref());
        }
        Ok(Front { senses: senses.to_vec(), values })
    }

    /// A front from values that are stored one point after another.
    pub fn from_flat(senses: &[Sense], values: &[f64]) -> Result<Self> {
        Front::new(senses, values.chunks(senses.len().max(1)))
    }

    /// A front in which every objective is minimised. The first point gives their number, so there
    /// must be one.
    pub fn minimising(points: impl IntoIterator<Item: AsRef<[f64]>>) -> Result<Self> {
        let mut points = points.into_iter().peekable();
        let first = points.peek().ok_or(Error::TooFew { what: "points", needed: 1, found: 0 })?;
        Front::new(&vec![Sense::Min; first.as_ref().len()], points)
    }

    /// All the points of one or more fronts that have the same objectives.
    pub fn union<'a>(fronts: impl IntoIterator<Item = &'a Front>) -> Result<Self> {
        let mut fronts = fronts.into_iter();
        let mut union =
            fronts.next().ok_or(Error::TooFew { what: "fronts", needed: 1, found: 0 })?.clone();
        for front in fronts {
            front.check_senses(&union.senses)?;
            union.values.extend_from_slice(&front.values);
        }
        Ok(union)
    }

    /// The same values under other senses.
    pub fn with_senses(self, senses: &[Sense]) -> Result<Self> {
        if senses.len() != self.dimension() {
            let place = "the list of senses".into();
            return Err(Error::WrongLength {
                place,
                expected: self.dimension(),
                found: senses.len(),
            });
        }
        Ok(Front { senses: senses.to_vec(), ..self })
    }

    /// The sense of each objective.
    pub fn senses(&self) -> &[Sense] {
        &self.senses
    }

    /// The number of objectives.
    pub fn dimension(&self) -> usize {
        self.senses.len()
    }

    /// The number of points.
    pub fn len(&self) -> usize {
        self.values.len() / self.dimension()
    }

    /// Whether there are no points.
    pub fn is_empty(&self) -> bool {
        self.values.is_empty()
    }

    /// The points, in their order and natural sign.
    pub fn points(&self) -> impl ExactSizeIterator<Item = &[f64]> + DoubleEndedIterator + Clone {
        self.values.chunks_exact(self.dimension())
    }

    /// The distinct points that no other point dominates, in their order.
    pub fn non_dominated(&self) -> Front {
        let values = self
            .non_dominated_indices()
            .into_iter()
            .flat_map(|index| self.point(index))
            .copied()
            .collect();
        Front { senses: self.senses.clone(), values }
    }

    /// In rising order; of equal points, only the first.
    pub(crate) fn non_dominated_indices(&self) -> Vec<usize> {
        moea_core::non_dominated(&self.minimised(), self.dimension())
    }

    pub(crate) fn point(&self, index: usize) -> &[f64] {
        &self.values[index * self.dimension()..][..self.dimension()]
    }

    /// The flat values, on scales where less is better.
    pub(crate) fn minimised(&self) -> Cow<'_, [f64]> {
        if self.senses.contains(&Sense::Max) {
            self.values
                .iter()
                .zip(self.senses.iter().cycle())
                .map(|(&value, sense)| sense.minimised(value))
                .collect()
        } else {
            Cow::Borrowed(&self.values)
        }
    }

    /// A point in natural sign, checked and put on the scales of [`Front::minimised`].
    pub(crate) fn minimised_point(&self, point: &[f64], place: &str) -> Result<Vec<f64>> {
        check_row(point, self.dimension(), || place.into())?;
        Ok(self.senses.iter().zip(point).map(|(sense, &value)| sense.minimised(value)).collect())
    }

    /// The best and the worst value of each objective.
    pub(crate) fn extremes(&self) -> Result<(Vec<f64>, Vec<f64>)> {
        check_count("points", 1, self.len())?;
        let of_objective = |(objective, sense): (usize, &Sense)| {
            let values = self.points().map(|point| sense.minimised(point[objective]));
            let best = values.clone().fold(f64::INFINITY, f64::min);
            (sense.minimised(best), sense.minimised(values.fold(best, f64::max)))
        };
        Ok(self.senses.iter().enumerate().map(of_objective).unzip())
    }

    pub(crate) fn check_senses(&self, senses: &[Sense]) -> Result<()> {
        if self.senses != senses {
            return Err(Error::DifferentObjectives {
                first: self.senses.clone(),
                second: senses.to_vec(),
            });
        }
        Ok(())
    }
}

/// Whether the minimised point `a` is at least as good as `b` in every objective.
pub(crate) fn covers(a: &[f64], b: &[f64]) -> bool {
    a.iter().zip(b).all(|(a, b)| a <= b)
}
