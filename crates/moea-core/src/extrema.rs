//! The lesser and the greater of two numbers that are not NaN. Unlike `min` and `max`, each is one instruction, which
//! the compiler can vectorise.

#[inline]
pub(crate) fn lesser<T: PartialOrd>(a: T, b: T) -> T {
    if a < b { a } else { b }
}

#[inline]
pub(crate) fn greater<T: PartialOrd>(a: T, b: T) -> T {
    if a > b { a } else { b }
}
