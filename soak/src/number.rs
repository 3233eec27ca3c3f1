//! Exact numbers.
//!
//! A family holds its data as the user means them, so that three thirds are 1, and rounds them only
//! to write the file.

/// A rational number of any size.
pub type Exact = dashu_ratio::RBig;

/// A whole number.
pub fn whole(value: i64) -> Exact {
    Exact::from(value)
}

/// A fraction.
pub fn ratio(numerator: i64, denominator: i64) -> Exact {
    whole(numerator) / whole(denominator)
}

/// A power of ten.
pub fn ten_to(exponent: i32) -> Exact {
    let power = (0..exponent.abs()).fold(Exact::ONE, |power, _| power * whole(10));
    if exponent < 0 { Exact::ONE / power } else { power }
}

/// The nearest floating-point number.
pub fn float(value: &Exact) -> f64 {
    value.to_f64().value()
}

/// The exact value of a finite floating-point number.
pub fn exact(value: f64) -> Exact {
    Exact::try_from(value).expect("the number is finite")
}

/// The greatest whole number that is not above the value.
pub fn floor(value: &Exact) -> Exact {
    Exact::from(value.floor())
}

/// The absolute value.
pub fn abs(value: &Exact) -> Exact {
    if *value < Exact::ZERO { -value } else { value.clone() }
}

/// The sum of some numbers.
pub fn sum(values: impl IntoIterator<Item = Exact>) -> Exact {
    values.into_iter().fold(Exact::ZERO, |total, value| total + value)
}
