//! Tables as people save them: any usual encoding, separator, spelling of numbers and dates, or a workbook.
//!
//! A reader declares its [`Column`]s once, and gets every [`Fault`] with its file, row and column.
//!
//! ```
//! use sdors_table::{Column, Findings, Quantity, Schema, columns, parse_table};
//!
//! columns! {
//!     COLUMNS:
//!     ITEM = Column::text("item").required();
//!     PRICE = Column::number("price", Quantity::real(0.0, 1e6));
//! }
//! let bytes = "Price list\nItem;Price\nTea;1.234,50 €\n".as_bytes();
//! let schema = Schema::new("prices", COLUMNS);
//! let table = parse_table("prices.csv".as_ref(), bytes, None, &schema, &mut Findings::default())?;
//! let tea = table.records().next().expect("one row");
//! assert_eq!((tea.text(ITEM), tea.number(PRICE)?), (Some("Tea"), Some(1234.5)));
//! # Ok::<(), sdors_table::Fault>(())
//! ```
//!
//! This crate serves the workspace. Only what `sdors-io` re-exports is promised to stay as it is.
#![forbid(unsafe_code)]

mod dates;
mod document;
mod fault;
mod grid;
mod legacy;
pub mod names;
mod read;
mod schema;
mod table;
pub mod text;
mod value;
pub mod write;

pub use document::{Content, Document, Value, split_sheet};
pub use fault::{Fault, Findings, InputError};
pub use read::aside::is_summary_word;
pub use read::glance::Glance;
pub use read::open::{open_table, parse_table, read_table};
pub use schema::{Column, Fallback, Locale, LocaleHints, Schema};
pub use table::{Record, Table};
pub use value::date::{DateOrder, FIRST_SERIAL, Moment, Spelling};
pub use value::number::{DecimalMark, Quantity, median};
pub use value::time::{time_of_day, time_range};
pub use value::weekday::weekday;
