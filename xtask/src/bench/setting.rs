use crate::job::{Job, Source};
use crate::runner::Store;
use anyhow::{Result, bail};
use sdors::Method;
use sdors::io::{Durations, FitOptions, WeekKind, write_atomically, write_generated_week};
use sdors::model::Generator;
use std::path::{Path, PathBuf};

/// The week that is drawn from the case log, and what is generated in its place.
const LOGGED_WEEK: &str = "logged-week";
const LIKE_THE_LOGGED_WEEK: &str = "short-170-1-5-8";

/// What every part works from.
pub struct Bench<'a> {
    pub data: Option<&'a Path>,
    pub out: &'a Path,
    pub seed: u64,
    pub seeds: Vec<u64>,
    pub threads: usize,
    pub store: Store,
}

impl Bench<'_> {
    /// A solve by branch-and-price on all threads.
    pub fn job(&self, source: Source, gap: f64, seconds: f64) -> Job {
        Job { threads: self.threads, ..Job::new(source, Method::Price, gap, seconds, self.seed) }
    }

    /// An instance by name: from the data folder, or else generated.
    pub fn source(&self, name: &str) -> Result<Source> {
        match self.data {
            None => self.generated(name, self.seed),
            Some(data) if name == LOGGED_WEEK => Source::file(&logged_week(data, &self.out.join(name))?),
            Some(data) => Source::file(&reference_path(data, name)),
        }
    }

    pub fn has_reference(&self, name: &str) -> bool {
        self.data.is_some_and(|data| name == LOGGED_WEEK || reference_path(data, name).exists())
    }

    /// An instance for each seed. The reference, if there is one, takes the place of the first.
    pub fn seeded(
        &self,
        reference: Option<Source>,
        generate: impl Fn(u64) -> Result<Source>,
    ) -> Result<Vec<Source>> {
        let generated = self.seeds.iter().skip(usize::from(reference.is_some())).map(|&seed| generate(seed));
        reference.map(Ok).into_iter().chain(generated).collect()
    }

    /// An instance of the paper's kind for each seed.
    pub fn of_size(&self, size: &str, scenarios: usize) -> impl Iterator<Item = Source> {
        self.seeds.iter().map(move |&seed| Source::generated(size, seed, scenarios))
    }

    pub fn generated(&self, name: &str, seed: u64) -> Result<Source> {
        let name = if name == LOGGED_WEEK { LIKE_THE_LOGGED_WEEK } else { name };
        if let Some(size) = name.strip_prefix("Data").or(name.strip_prefix("paper-")) {
            return Ok(Source::generated(size, seed, 100));
        }
        let generator = match name.split_once('-') {
            Some(("mixed", size)) => Generator::mixed(size.parse()?),
            Some(("short", size)) => Generator::short(size.parse()?),
            _ => bail!("{name} cannot be generated; name its folder with --data"),
        };
        let path = self.out.join("instances").join(format!("{name}-seed-{seed}.txt"));
        write_atomically(&path, &[], generator.generate(seed)?.to_string())?;
        Source::file(&path)
    }

    /// A week of the data folder, if it has that one.
    pub fn reference_week(&self, name: &str) -> Option<Result<Source>> {
        let folder = self.data?.join("weeks").join(name);
        folder.exists().then(|| Source::file(&folder))
    }

    pub fn generated_week(&self, kind: &str, size: &str, seed: u64) -> Result<Source> {
        let folder = self.out.join("instances").join(format!("{kind}-{size}-seed-{seed}"));
        let kind = match kind {
            "alike" => WeekKind::Alike,
            "pooled" => WeekKind::Pooled,
            "blocks" => WeekKind::Blocks,
            "own" => WeekKind::Own,
            "open" => WeekKind::Open,
            "trust" => WeekKind::Trust,
            _ => bail!("a week's name starts with alike, pooled, blocks, own, open or trust, not {kind}"),
        };
        if folder.exists() {
            std::fs::remove_dir_all(&folder)?;
        }
        write_generated_week(&folder, size.parse()?, kind, seed)?;
        Source::file(&folder)
    }

    /// What `seeded` gives, for a table's notes.
    pub fn seeded_origin(&self) -> String {
        match self.data {
            Some(_) => format!("The reference instance, and generated ones of seeds {:?}.", &self.seeds[1..]),
            None => format!("Generated instances of seeds {:?}.", self.seeds),
        }
    }

    pub fn origin(&self) -> String {
        format!(
            "{} instances, seed {}.",
            if self.data.is_some() { "Reference" } else { "Generated" },
            self.seed
        )
    }
}

fn reference_path(data: &Path, name: &str) -> PathBuf {
    data.join(if name.starts_with("Data") { "published" } else { "scale" }).join(format!("{name}.txt"))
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
