//! The text forms and the ranges of parameters.

/// A value with a text form that reads back to itself.
pub(super) trait Value {
    fn text(&self) -> String;

    /// Takes the value that `text` names, or says what it should have been.
    fn read(&mut self, text: &str) -> Result<(), String>;
}

/// The most members of a population or an archive.
pub(super) const MOST_MEMBERS: usize = 100_000;

/// The most neighbours of a subproblem, which keeps their lists in memory at any population.
pub(super) const MOST_NEIGHBOURS: usize = 1000;

/// A number of members, and what it may be.
pub(super) struct Size<'a>(pub &'a mut usize, pub std::ops::RangeInclusive<usize>);

impl Value for Size<'_> {
    fn text(&self) -> String {
        self.0.to_string()
    }

    fn read(&mut self, text: &str) -> Result<(), String> {
        let size = text.parse().ok().filter(|size| self.1.contains(size));
        *self.0 = size
            .ok_or_else(|| format!("a whole number from {} to {}", self.1.start(), self.1.end()))?;
        Ok(())
    }
}

#[derive(Clone, Copy)]
pub(super) enum Range {
    ZeroTo(f64),
    PositiveTo(f64),
}

pub(super) const CHANCE: Range = Range::ZeroTo(1.0);

impl Range {
    fn read(self, text: &str) -> Result<f64, String> {
        let number = text.parse::<f64>().unwrap_or(f64::NAN);
        match self {
            Range::ZeroTo(most) if (0.0..=most).contains(&number) => Ok(number.abs()),
            Range::PositiveTo(most) if number > 0.0 && number <= most => Ok(number),
            Range::ZeroTo(most) => Err(format!("a number from 0 to {most}")),
            Range::PositiveTo(f64::MAX) => Err("a finite number above 0".to_owned()),
            Range::PositiveTo(most) => Err(format!("a number above 0 and at most {most}")),
        }
    }
}

pub(super) struct Number<'a>(pub &'a mut f64, pub Range);

impl Value for Number<'_> {
    fn text(&self) -> String {
        self.0.to_string()
    }

    fn read(&mut self, text: &str) -> Result<(), String> {
        *self.0 = self.1.read(text)?;
        Ok(())
    }
}

/// A number that can be left to the algorithm.
pub(super) struct NumberOrAuto<'a>(pub &'a mut Option<f64>, pub Range);

impl Value for NumberOrAuto<'_> {
    fn text(&self) -> String {
        self.0.map_or_else(|| "auto".to_owned(), |number| number.to_string())
    }

    fn read(&mut self, text: &str) -> Result<(), String> {
        *self.0 = match text {
            "auto" => None,
            _ => Some(self.1.read(text).map_err(|expected| format!("auto or {expected}"))?),
        };
        Ok(())
    }
}
