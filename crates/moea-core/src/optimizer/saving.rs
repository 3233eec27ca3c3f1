//! A run's state as bytes: a signature, the format's version, a CRC-32 of the rest, and the state in postcard's format.

use base64::Engine;
use base64::engine::general_purpose::STANDARD as BASE64;
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::{Optimizer, State};
use crate::parts::Parts;
use crate::{Error, codec};

const SIGNATURE: &[u8] = b"moea-optimizer";
const VERSION: u8 = 1;

impl Optimizer {
    /// The whole state of the run, with the trials that it awaits.
    pub fn save(&self) -> Vec<u8> {
        let body = codec::encode(&(&self.state, self.solver.save()));
        [SIGNATURE, &[VERSION], &crc32fast::hash(&body).to_le_bytes(), &body].concat()
    }

    /// The run that [`save`](Self::save) gave these bytes for.
    ///
    /// # Errors
    /// If the bytes are damaged, come from a later format, or are those of a run with parts of the user's own.
    pub fn restore(saved: &[u8]) -> Result<Self, Error> {
        Optimizer::restore_with(saved, Parts::default())
    }

    /// [`restore`](Self::restore) for a run with its own parts. Give new ones of the same types, which are then
    /// restored too.
    ///
    /// # Errors
    /// If the bytes cannot be read, or other parts are replaced than in the saved run.
    pub fn restore_with(saved: &[u8], parts: Parts) -> Result<Self, Error> {
        let unreadable = |cause: crate::Failure| Error::InvalidState(cause.to_string());
        let body = body(saved).map_err(Error::InvalidState)?;
        let (state, remembered): (State, Vec<u8>) = codec::decode(body).map_err(unreadable)?;
        if state.own_parts != parts.replaced() {
            let own = match state.own_parts {
                [false, false] => "no parts",
                [true, false] => "a variation",
                [false, true] => "a survival",
                [true, true] => "a variation and a survival",
            };
            return Err(Error::InvalidState(format!(
                "it had {own} of its own; give `restore_with` the same"
            )));
        }
        let space = state.setup.check(&state.tally.shape)?;
        let mut optimizer = Optimizer::assemble(state, space, parts)?;
        optimizer.solver.restore(&remembered).map_err(unreadable)?;
        Ok(optimizer)
    }
}

fn body(saved: &[u8]) -> Result<&[u8], String> {
    let rest = saved.strip_prefix(SIGNATURE).ok_or("it is not an optimizer's")?;
    match rest.split_first_chunk::<5>() {
        Some((&[version, ..], _)) if version != VERSION => {
            Err(format!("it has format {version}, and this version reads format {VERSION}"))
        }
        Some((&[_, sum @ ..], body)) if u32::from_le_bytes(sum) == crc32fast::hash(body) => {
            Ok(body)
        }
        _ => Err("it is damaged or cut short".into()),
    }
}

/// The bytes of [`Optimizer::save`] as Base64 text, which no format rounds.
impl Serialize for Optimizer {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        BASE64.encode(self.save()).serialize(serializer)
    }
}

impl<'de> Deserialize<'de> for Optimizer {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        use serde::de::Error as _;
        let saved = BASE64.decode(String::deserialize(deserializer)?).map_err(D::Error::custom)?;
        Optimizer::restore(&saved).map_err(D::Error::custom)
    }
}

impl std::fmt::Debug for Optimizer {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        (formatter.debug_struct("Optimizer"))
            .field("algorithm", &self.state.setup.parameters.algorithm())
            .field("evaluations", &self.evaluations())
            .field("stop", &self.state.stop)
            .finish_non_exhaustive()
    }
}
