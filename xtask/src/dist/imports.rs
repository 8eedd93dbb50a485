//! Holding a package's DLLs against the import tables. Wine has many DLLs that a new Windows has not.

use anyhow::{Context, Result, ensure};
use object::LittleEndian;
use object::read::pe::PeFile64;
use std::collections::{BTreeMap, BTreeSet};
use std::ffi::CStr;
use std::path::Path;

/// Those that every Windows 10 has, besides the sets of its interfaces and of its C runtime.
const OF_WINDOWS: [&str; 11] = [
    "advapi32",
    "bcryptprimitives",
    "imagehlp",
    "kernel32",
    "msvcrt",
    "ntdll",
    "ole32",
    "shell32",
    "user32",
    "userenv",
    "ws2_32",
];
const SETS_OF_WINDOWS: [&str; 2] = ["api-ms-win-core-", "api-ms-win-crt-"];
const OF_PYTHON: &str = "python3.dll";

/// By the name of each program or library, those that it imports. All are in lower case.
type Imports = BTreeMap<String, Vec<String>>;

/// Fails unless a folder has just the DLLs that its program or Python module needs.
pub fn check(folder: &Path, program: &str) -> Result<()> {
    let mut imports = Imports::new();
    for entry in folder.read_dir()? {
        let (name, path) =
            entry.map(|entry| (entry.file_name().to_string_lossy().to_lowercase(), entry.path()))?;
        if name == program || name.ends_with(".dll") {
            imports.insert(
                name,
                imports_of(&std::fs::read(&path)?).with_context(|| path.display().to_string())?,
            );
        }
    }
    compare(&imports, program)
}

fn imports_of(bytes: &[u8]) -> Result<Vec<String>> {
    let file = PeFile64::parse(bytes)?;
    let delayed = file.data_directories().delay_load_import_table(bytes, &file.section_table())?;
    ensure!(delayed.is_none(), "it has delayed imports, which are not followed");
    let table = file.import_table()?.context("it has no import table")?;
    let mut descriptors = table.descriptors()?;
    let mut names = Vec::new();
    while let Some(descriptor) = descriptors.next()? {
        // A library whose imports were renamed may have the names in another section than the table.
        let name = file.section_table().pe_data_at(bytes, descriptor.name.get(LittleEndian));
        let name = CStr::from_bytes_until_nul(name.context("an import has no name")?)?;
        names.push(name.to_string_lossy().to_lowercase());
    }
    Ok(names)
}

fn compare(imports: &Imports, program: &str) -> Result<()> {
    let is_given = |name: &str| {
        OF_WINDOWS.contains(&name.trim_end_matches(".dll"))
            || SETS_OF_WINDOWS.iter().any(|set| name.starts_with(set))
            || (name == OF_PYTHON && program.ends_with(".pyd"))
    };
    let mut needed = BTreeSet::from([program]);
    let mut unread = vec![program];
    while let Some(name) = unread.pop() {
        let own = imports
            .get(name)
            .with_context(|| format!("{name} is needed, and is neither Windows' own nor in the package"))?;
        unread.extend(own.iter().map(String::as_str).filter(|&name| !is_given(name) && needed.insert(name)));
    }
    let unused: Vec<&String> = imports.keys().filter(|name| !needed.contains(name.as_str())).collect();
    ensure!(unused.is_empty(), "the package must not have {unused:?}");
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;

    fn verdict(package: &[(&str, &str)]) -> String {
        let entry = |&(name, own): &(&str, &str)| (name.into(), own.split(' ').map(String::from).collect());
        compare(&package.iter().map(entry).collect(), "a.exe")
            .map_or_else(|error| error.to_string(), |()| "whole".into())
    }

    #[test]
    fn a_dll_that_is_missing_unused_or_a_stand_in_is_found() {
        let program = ("a.exe", "kernel32.dll bcryptprimitives.dll b.dll");
        let library = ("b.dll", "api-ms-win-crt-heap-l1-1-0.dll");
        assert_eq!(verdict(&[program, library]), "whole");
        assert!(verdict(&[program, ("b.dll", "vcruntime140.dll")]).starts_with("vcruntime140.dll is needed"));
        assert!(verdict(&[program, ("b.dll", "python3.dll")]).starts_with("python3.dll is needed"));
        for extra in ["c.dll", "bcryptprimitives.dll"] {
            assert!(
                verdict(&[program, library, (extra, "kernel32.dll")])
                    .contains(&format!("must not have [\"{extra}"))
            );
        }
    }
}
