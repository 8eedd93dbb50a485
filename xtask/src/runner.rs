//! Runs jobs side by side, and keeps each finished one on disk.

use crate::job::{Job, Record};
use anyhow::{Context, Result, bail, ensure};
use std::cell::RefCell;
use std::collections::BTreeMap;
use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::sync::Mutex;

/// Part `index` of `count`, from 1.
#[derive(Debug, Clone, Copy)]
pub struct Shard {
    index: usize,
    count: usize,
}

impl std::str::FromStr for Shard {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let parts =
            text.split_once('/').and_then(|(index, count)| index.parse().ok().zip(count.parse().ok()));
        let shard = parts
            .filter(|&(index, count)| (1..=count).contains(&index))
            .map(|(index, count)| Self { index, count });
        shard.ok_or_else(|| "write I/N with I from 1 to N, such as 2/8".into())
    }
}

/// The stored runs. A table asks it for the records that it needs, so one pass over the tables finds the
/// jobs, and a second, after they have run, fills in the cells.
pub struct Store {
    /// New runs go to the first.
    folders: Vec<PathBuf>,
    asked: RefCell<BTreeMap<String, Job>>,
}

impl Store {
    pub fn new<'a>(outputs: impl IntoIterator<Item = &'a Path>) -> Self {
        Self {
            folders: outputs.into_iter().map(|folder| folder.join("runs")).collect(),
            asked: RefCell::default(),
        }
    }

    /// The job's record, if it has been run. A damaged file counts as not run.
    pub fn get(&self, job: &Job) -> Option<Record> {
        let key = job.key();
        self.asked.borrow_mut().insert(key.clone(), job.clone());
        self.read(&key)
    }

    fn read(&self, key: &str) -> Option<Record> {
        self.folders.iter().find_map(|folder| {
            let mut stored: serde_json::Value =
                serde_json::from_slice(&std::fs::read(folder.join(format!("{key}.json"))).ok()?).ok()?;
            serde_json::from_value(stored.get_mut("record")?.take()).ok()
        })
    }

    /// The shard's jobs that have not been run, the longest first. Shards are dealt from all jobs, run or not.
    pub fn missing(&self, shard: Option<Shard>) -> Vec<Job> {
        let mut jobs: Vec<Job> = self.asked.borrow().values().cloned().collect();
        jobs.sort_by(|a, b| b.expected_seconds().total_cmp(&a.expected_seconds()));
        let Shard { index, count } = shard.unwrap_or(Shard { index: 1, count: 1 });
        jobs.into_iter()
            .skip(index - 1)
            .step_by(count)
            .filter(|job| self.read(&job.key()).is_none())
            .collect()
    }

    /// Runs jobs, `parallel` at a time. One that fails is reported, and the others go on.
    pub fn run(&self, jobs: &[Job], parallel: usize) {
        let (queue, folder) = (Mutex::new(jobs.iter()), &self.folders[0]);
        let progress = Mutex::new((0, jobs.iter().map(Job::expected_seconds).sum::<f64>()));
        let work = || {
            while let Some(job) = queue.lock().ok().and_then(|mut queue| queue.next()) {
                let result = run_one(job, folder).map_or_else(
                    |error| format!("FAILED: {error:#}"),
                    |record| format!("{:.1} s", record.seconds),
                );
                let Ok(mut progress) = progress.lock() else { return };
                *progress = (progress.0 + 1, progress.1 - job.expected_seconds());
                let minutes = (progress.1.max(0.0) / parallel as f64 / 60.0).ceil();
                eprintln!(
                    "[{}/{}, at most about {minutes} min left] {}: {result}",
                    progress.0,
                    jobs.len(),
                    job.label()
                );
            }
        };
        eprintln!(
            "{} runs to do, {parallel} at a time; results are kept in {}",
            jobs.len(),
            folder.display()
        );
        std::thread::scope(|scope| (0..parallel).for_each(|_| drop(scope.spawn(work))));
    }

    /// Fails if any of the shard's jobs has no record.
    pub fn require_all(&self, shard: Option<Shard>) -> Result<()> {
        let missing: Vec<String> = self.missing(shard).iter().map(Job::label).collect();
        ensure!(
            missing.is_empty(),
            "{} runs failed or have not been run; run again to do only those:\n  {}",
            missing.len(),
            missing.join("\n  ")
        );
        Ok(())
    }
}

fn run_one(job: &Job, folder: &Path) -> Result<Record> {
    let mut child = Command::new(std::env::current_exe()?)
        .arg("work")
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()?;
    let mut input = child.stdin.take().context("no pipe to the worker")?;
    writeln!(input, "{}", serde_json::to_string(job)?)?;
    let output = child.wait_with_output()?;
    if !output.status.success() {
        bail!(
            "{}: {}",
            output.status,
            String::from_utf8_lossy(&output.stderr).lines().next().unwrap_or_default()
        );
    }
    let record: Record = serde_json::from_slice(&output.stdout)?;
    let stored = serde_json::json!({"format": 1, "job": job, "record": record});
    sdors::io::write_atomically(&folder.join(format!("{}.json", job.key())), &[], stored.to_string())?;
    Ok(record)
}
