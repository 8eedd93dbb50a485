//! Where new plans are saved.

use crate::opened::SETTINGS_FILE;
use crate::problem::Problem;
use sdors_io::internal::write_new_files;
use std::cmp::Reverse;
use std::path::{Path, PathBuf};

/// In the working folder.
const PLANS_FOLDER: &str = "sdors-plans";
const LONGEST_NAME: usize = 60;
const EXAMPLE_NAME: &str = "Example";

macro_rules! example {
    ($($name:literal),*) => {
        [$(($name, include_str!(concat!("../../../data/theatre-week/", $name)))),*]
    };
}
const EXAMPLE: [(&str, &str); 6] =
    example!["plan.toml", "patients.csv", "sessions.csv", "procedures.csv", "surgeons.csv", "beds.csv"];

pub enum Shelf {
    /// The command named the plan's own folder.
    OnePlan(PathBuf),
    /// A folder with a folder for each plan.
    Plans(PathBuf),
}

impl Shelf {
    pub fn in_working_folder() -> Self {
        Self::Plans(PLANS_FOLDER.into())
    }

    pub fn folder(&self) -> &Path {
        let (Self::OnePlan(folder) | Self::Plans(folder)) = self;
        folder
    }

    pub fn has_many(&self) -> bool {
        matches!(self, Self::Plans(_))
    }

    /// The names of the plans that are there, the latest first.
    pub fn plans(&self) -> Vec<String> {
        let Self::Plans(folder) = self else { return Vec::new() };
        let entries = folder.read_dir().into_iter().flatten().flatten();
        let mut plans: Vec<_> = entries.filter(|entry| entry.path().join(SETTINGS_FILE).is_file()).collect();
        plans.sort_by_cached_key(|entry| Reverse(entry.metadata().and_then(|about| about.modified()).ok()));
        plans.into_iter().filter_map(|entry| entry.file_name().into_string().ok()).collect()
    }

    /// The file of one of those.
    pub fn find(&self, name: &str) -> Result<PathBuf, Problem> {
        let known = self.plans().into_iter().find(|plan| plan == name);
        let name = known.ok_or_else(|| Problem::refused("there is no such plan"))?;
        Ok(self.folder().join(name).join(SETTINGS_FILE))
    }

    /// Writes a new plan, and returns its file. Nothing that is there is replaced.
    pub fn save(&self, name: &str, files: &[(&str, impl AsRef<[u8]>)]) -> Result<PathBuf, Problem> {
        let folder = match self {
            Self::OnePlan(folder) => folder.clone(),
            Self::Plans(folder) => folder.join(checked(name)?),
        };
        if self.has_many() && folder.exists() {
            return Err(Problem::refused("there is a plan of that name already; choose another"));
        }
        write_new_files(&folder, files)?;
        Ok(folder.join(SETTINGS_FILE))
    }

    /// Each time a new copy.
    pub fn save_example(&self) -> Result<PathBuf, Problem> {
        let mut names = [EXAMPLE_NAME.into()]
            .into_iter()
            .chain((2..).map(|number: u32| format!("{EXAMPLE_NAME} {number}")));
        let free = names.find(|name| !self.folder().join(name).exists());
        self.save(&free.unwrap_or_default(), &EXAMPLE)
    }
}

/// With no dot, slash or colon, a name cannot lead out of the folder.
fn checked(name: &str) -> Result<&str, Problem> {
    let name = name.trim();
    let is_plain = |letter: char| letter.is_alphanumeric() || " -_".contains(letter);
    let is_good = (1..=LONGEST_NAME).contains(&name.chars().count()) && name.chars().all(is_plain);
    let rule = || format!("a plan's name has 1 to {LONGEST_NAME} letters, digits, spaces and dashes");
    if is_a_device(name) {
        return Err(Problem::refused("Windows keeps that name for itself; choose another"));
    }
    is_good.then_some(name).ok_or_else(|| Problem::refused(rule()))
}

fn is_a_device(name: &str) -> bool {
    let name = name.to_uppercase();
    let is_numbered = |stem: &str| {
        name.strip_prefix(stem).is_some_and(|rest| rest.len() == 1 && rest.parse::<u8>().is_ok())
    };
    ["CON", "PRN", "AUX", "NUL"].contains(&name.as_str()) || is_numbered("COM") || is_numbered("LPT")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_plan_is_saved_only_in_a_new_folder_on_the_shelf() {
        let folder = tempfile::tempdir().unwrap();
        let shelf = Shelf::Plans(folder.path().join("plans"));
        for name in ["", "..", "../other", "a/b", "a\\b", "C:x", "nul", "Com1", &"x".repeat(LONGEST_NAME + 1)]
        {
            assert!(shelf.save(name, &EXAMPLE).is_err() && shelf.find(name).is_err(), "{name}");
        }
        assert_eq!(folder.path().read_dir().unwrap().count(), 0);
        assert_eq!(shelf.save_example().unwrap(), shelf.find("Example").unwrap());
        assert_eq!(shelf.save_example().unwrap(), shelf.find("Example 2").unwrap());
        assert!(shelf.save("Example", &[("other.csv", "")]).is_err());
    }
}
