use crate::job::Source;
use crate::runner::Store;
use anyhow::Result;
use sdors::io::{Durations, FitOptions};
use std::path::{Path, PathBuf};

/// What every part works from.
pub struct Bench<'a> {
    pub data: Option<&'a Path>,
    pub out: &'a Path,
    pub seed: u64,
    pub threads: usize,
    pub store: Store,
}

impl Bench<'_> {
    /// An instance by name: from the data folder, or generated if it is of the paper's kind.
    pub fn source(&self, name: &str) -> Result<Option<Source>> {
        let Some(data) = self.data else {
            let size = name.strip_prefix("Data").or(name.strip_prefix("paper-"));
            return Ok(size.map(|size| Source::generated(size, self.seed, 100)));
        };
        let path = match name {
            "logged-week" => logged_week(data, &self.out.join(name))?,
            _ => data
                .join(if name.starts_with("Data") { "published" } else { "scale" })
                .join(format!("{name}.txt")),
        };
        Source::file(&path).map(Some)
    }

    pub fn origin(&self) -> String {
        format!(
            "{} instances, seed {}.",
            if self.data.is_some() { "Reference" } else { "Generated" },
            self.seed
        )
    }
}

/// Fits the public case log, and draws a week from it.
fn logged_week(data: &Path, folder: &Path) -> Result<PathBuf> {
    let options =
        FitOptions::new("CPT Code".into(), Durations::Between("Wheels In".into(), "Wheels Out".into()));
    let fit = sdors::io::fit(&data.join("case-log/2022_Q1_OR_Utilization.csv"), &options)?;
    let cases: Vec<&str> =
        fit.procedures.iter().flat_map(|fitted| vec![fitted.procedure.as_str(); fitted.cases]).collect();
    sdors_testkit::write_logged_week(folder, &cases, &fit.to_csv())?;
    Ok(folder.into())
}
