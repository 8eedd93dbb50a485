use sdors_model::{Instance, PaperInstance, Rates};
use std::path::{Path, PathBuf};

/// A path under `../shared/data`. Tests that use it are named `shared_*` and ignored unless asked for.
pub fn shared(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../../../shared/data").join(path)
}

/// A row of `reference.csv`.
pub struct Reference {
    /// The instance's name.
    pub name: String,
    /// Its file.
    pub path: PathBuf,
    /// A proven lower bound.
    pub bound: Option<f64>,
    /// The best known objective.
    pub best: Option<f64>,
}

impl Reference {
    /// Whether it is one of the paper's 14.
    pub fn published(&self) -> bool {
        self.name.starts_with("Data")
    }

    /// Reads the instance.
    pub fn instance(&self) -> Instance {
        let paper: PaperInstance =
            std::fs::read_to_string(&self.path).expect("a file").parse().expect("an instance");
        paper.to_instance(&Rates::default()).expect("a valid instance")
    }

    /// Asserts that a result does not contradict the reference.
    #[track_caller]
    pub fn assert_consistent(&self, objective: f64, bound: Option<f64>) {
        assert!(
            self.bound.is_none_or(|known| objective >= known - 0.05),
            "{}: objective {objective}",
            self.name
        );
        assert!(
            self.best.zip(bound).is_none_or(|(best, bound)| bound <= best + 0.05),
            "{}: bound {bound:?}",
            self.name
        );
    }
}

/// Every row of `reference.csv`.
pub fn references() -> Vec<Reference> {
    read_references("reference.csv", |name| {
        format!("{}/{name}.txt", if name.starts_with("Data") { "published" } else { "scale" })
    })
}

/// Every row of the `reference.csv` in `weeks/` and in `trust/`. Their paths are plans' folders.
pub fn week_references() -> Vec<Reference> {
    let of = |folder| read_references(&format!("{folder}/reference.csv"), |name| format!("{folder}/{name}"));
    ["weeks", "trust"].into_iter().flat_map(of).collect()
}

fn read_references(table: &str, path_of: impl Fn(&str) -> String) -> Vec<Reference> {
    let text = std::fs::read_to_string(shared(table)).expect("a table under ../shared/data");
    let row = |line: &str| {
        let cells: Vec<&str> = line.split(',').collect();
        let path = shared(&path_of(cells[0]));
        Reference { name: cells[0].into(), path, bound: cells[1].parse().ok(), best: cells[2].parse().ok() }
    };
    text.lines().skip(1).map(row).collect()
}
