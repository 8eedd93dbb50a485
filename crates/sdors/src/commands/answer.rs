//! What a command has found.

use super::failure::Failure;
use sdors_io::ExactReview;
use sdors_io::internal::Rendered;

/// A command's result, in every form.
pub struct Answer {
    /// What `--json` prints.
    pub json: serde_json::Value,
    /// The text for a terminal.
    pub summary: String,
    /// What the user should know of the result.
    pub warnings: Vec<String>,
    /// The files of `--out`, if they were asked for.
    pub files: Option<Rendered>,
}

impl Answer {
    pub(super) fn exact(review: &ExactReview<'_>, with_files: bool) -> Result<Self, Failure> {
        Ok(Self {
            json: review.to_json(),
            summary: review.to_string(),
            warnings: review.warnings(),
            files: with_files.then(|| review.render()).transpose()?,
        })
    }
}
