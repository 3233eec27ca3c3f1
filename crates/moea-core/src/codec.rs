//! The bytes of a saved state. Unlike text formats, they hold infinities and the last bit of each number.

use serde::Serialize;
use serde::de::DeserializeOwned;

use crate::Failure;

pub(crate) fn encode(state: &impl Serialize) -> Vec<u8> {
    postcard::to_allocvec(state).expect("a state is numbers, texts and lists of known length")
}

pub(crate) fn decode<T: DeserializeOwned>(bytes: &[u8]) -> Result<T, Failure> {
    postcard::from_bytes(bytes).map_err(|error| error.to_string().into())
}
