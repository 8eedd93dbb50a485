//! The paper's instance format: eleven lines, each one JSON value.

mod instance;
mod read;

pub use instance::PaperInstance;
pub use read::FormatError;
