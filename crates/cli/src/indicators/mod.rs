//! `moea indicators`.

mod arguments;
mod input;
mod lattice;
mod listing;
mod measure;
mod scores;
mod yardstick;

pub use arguments::Arguments;
use input::Input;
use listing::Listing;
use yardstick::Yardstick;

use crate::terminal::{Exit, Outcome};

pub fn run(arguments: &Arguments) -> Outcome {
    let input = Input::load(arguments)?;
    let yardstick = Yardstick::new(&input, arguments)?;
    let listing = if arguments.contributions {
        Listing::contributions(&input.sets, &yardstick)?
    } else if let Some(size) = arguments.subset {
        Listing::subsets(&input.sets, &yardstick, size.get(), arguments.approximate)?
    } else if !arguments.attainment.is_empty() {
        Listing::attainment(&input.sets, &arguments.attainment)?
    } else {
        scores::print(&input, &yardstick, arguments)?;
        return Ok(Exit::Done);
    };
    listing.print(&input, arguments.json)?;
    Ok(Exit::Done)
}
