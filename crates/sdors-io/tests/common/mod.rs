//! A small plan in a temporary folder.
#![allow(dead_code, reason = "each test file uses a part")]

use sdors_io::{Input, InputError, LoadOptions};
use std::path::PathBuf;

pub const PLAN: &str = "patients = \"patients.csv\"\nsuites = \"suites.csv\"\nprocedures = \"procedures.csv\"\nturnover_minutes = 20\n";
pub const PATIENTS: &str = "id,urgency,referral_date,procedure,mandatory,cancel_cost\n\
                            007,3,2026-10-13,Hüfte,yes,\n\
                            008,2,2026-09-02,Knee,no,22500.5\n\
                            Zoë,1,2026-11-01,Knee,,\n";
pub const SUITES: &str = "hospital,day,rooms,minutes,suite_cost,room_cost\n\
                          North,2027-01-14,2,480,2000,4800.25\n\
                          South,2027-01-15,1,420,1600,4200\n";
pub const PROCEDURES: &str = "procedure,mean_minutes,sd_minutes\nHüfte,140.5,32\nKnee,130,28\n";

pub struct Folder(tempfile::TempDir);

impl Folder {
    pub fn new() -> Self {
        let folder = Self(tempfile::tempdir().unwrap());
        for (name, text) in [
            ("plan.toml", PLAN),
            ("patients.csv", PATIENTS),
            ("suites.csv", SUITES),
            ("procedures.csv", PROCEDURES),
        ] {
            folder.write(name, text);
        }
        folder
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, bytes: impl AsRef<[u8]>) -> &Self {
        std::fs::write(self.path(name), bytes).unwrap();
        self
    }

    pub fn load(&self) -> Result<Input, InputError> {
        Input::load(self.0.path(), &LoadOptions::default())
    }

    /// Each fault's message, without the folder.
    pub fn messages(&self, error: InputError) -> Vec<String> {
        error
            .faults
            .iter()
            .map(|fault| fault.to_string().replace(&format!("{}/", self.0.path().display()), ""))
            .collect()
    }

    pub fn faults(&self) -> Vec<String> {
        self.messages(self.load().unwrap_err())
    }
}
