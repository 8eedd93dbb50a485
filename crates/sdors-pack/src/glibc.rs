//! The C library that a binary needs.

use std::fmt;

const MARK: &[u8] = b"\0GLIBC_2.";

/// A version of glibc.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Glibc {
    /// The number after `2.`.
    pub minor: u32,
}

impl Glibc {
    /// The oldest that loads this binary or library: the newest version that its symbols name.
    pub fn needed_by(binary: &[u8]) -> Self {
        let version_at = |at: usize| {
            let rest = binary[at..].strip_prefix(MARK)?;
            let digits = rest.iter().take_while(|byte| byte.is_ascii_digit()).count();
            str::from_utf8(&rest[..digits]).ok()?.parse().ok()
        };
        Self { minor: (0..binary.len()).filter_map(version_at).max().unwrap_or(0) }
    }
}

impl fmt::Display for Glibc {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "2.{}", self.minor)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_newest_version_counts_by_its_number() {
        let names = b"\0GLIBC_2.9\0GLIBC_2.34\0GLIBC_2.2.5\0GLIBCXX_3.4.99\0GLIBC_PRIVATE\0";
        assert_eq!(Glibc::needed_by(names).to_string(), "2.34");
    }
}
