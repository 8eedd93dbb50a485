//! Bytes to text, for every reader.

use crate::fault::Fault;
use crate::legacy;
use encoding_rs::{Encoding, UTF_16BE, UTF_16LE};
use std::io::Read;
use std::path::Path;

/// The largest table or settings file, in megabytes.
pub const TABLE_MB: u64 = 32;

/// Reads a file, unless it is larger than this many megabytes.
pub fn read_bytes(path: &Path, most_mb: u64) -> Result<Vec<u8>, Fault> {
    let unreadable = |error: std::io::Error| Fault::new(path, format!("cannot be read: {error}"));
    let (file, most) = (std::fs::File::open(path).map_err(unreadable)?, most_mb * 1_000_000);
    let mut bytes = Vec::new();
    // A pipe has no length to ask for, so reading is capped too.
    if file.metadata().map_err(unreadable)?.len() > most
        || file.take(most + 1).read_to_end(&mut bytes).map_err(unreadable)? as u64 > most
    {
        return Err(Fault::new(path, format!("is larger than the limit of {most_mb} MB")));
    }
    Ok(bytes)
}

/// A file's text.
#[derive(Debug)]
pub struct Decoded {
    /// With `\n` for every line ending.
    pub text: String,
    /// The name of its encoding, if that had to be guessed.
    pub guessed: Option<String>,
}

/// Decodes UTF-8, UTF-16 or a legacy encoding. Words that are `expected` near the top help to tell which.
pub fn decode(path: &Path, bytes: &[u8], expected: &[&str]) -> Result<Decoded, Fault> {
    let zeros =
        |parity: usize| bytes.iter().take(200).skip(parity).step_by(2).filter(|&&byte| byte == 0).count();
    let half_zeros = |parity: usize| 4 * zeros(parity) > bytes.len().min(200);
    let marked = Encoding::for_bom(bytes)
        .or_else(|| half_zeros(1).then_some((UTF_16LE, 0)))
        .or_else(|| half_zeros(0).then_some((UTF_16BE, 0)));
    let (text, guessed) = match (marked, std::str::from_utf8(bytes)) {
        (Some((encoding, skip)), _) => {
            let text = encoding.decode_without_bom_handling_and_without_replacement(&bytes[skip..]);
            (
                text.ok_or_else(|| {
                    Fault::new(path, format!("is not valid {}; save it again as UTF-8", encoding.name()))
                })?,
                None,
            )
        }
        (None, Ok(text)) => (text.into(), None),
        (None, Err(error)) => {
            let shown_by_words = legacy::having(bytes, expected);
            if shown_by_words.is_none() && is_damaged_utf8(bytes) {
                let line = 1 + bytes[..error.valid_up_to()].iter().filter(|&&byte| byte == b'\n').count();
                let cause = "mixes UTF-8 with another encoding here; save it again as UTF-8";
                return Err(Fault::new(path, cause).at(line));
            }
            let encoding = shown_by_words.unwrap_or_else(|| legacy::detect(bytes));
            (
                encoding.decode_without_bom_handling(bytes).0,
                Some(encoding.name().replace("windows", "Windows")),
            )
        }
    };
    if text.contains('\0') {
        return Err(Fault::new(path, "is not text in UTF-8, UTF-16 or a legacy encoding"));
    }
    let text = text.trim_start_matches('\u{feff}').trim_end_matches('\u{1a}');
    let text = if text.contains('\r') { text.replace("\r\n", "\n").replace('\r', "\n") } else { text.into() };
    Ok(Decoded { text, guessed })
}

/// Legacy text spells few UTF-8 characters by chance, so text with as many of those as faults is UTF-8.
fn is_damaged_utf8(bytes: &[u8]) -> bool {
    let faults = bytes.utf8_chunks().filter(|chunk| !chunk.invalid().is_empty()).count();
    let characters = bytes.utf8_chunks().flat_map(|chunk| chunk.valid().chars());
    faults <= characters.filter(|c| !c.is_ascii()).count()
}

/// Reads a text file of at most 32 MB in UTF-8, UTF-16 or a legacy encoding, with any line ending.
pub fn read_text(path: &Path) -> Result<String, Fault> {
    Ok(decode(path, &read_bytes(path, TABLE_MB)?, &[])?.text)
}

/// The line, from 1, that a byte offset is in.
pub fn line_at(text: &str, offset: usize) -> usize {
    1 + text.bytes().take(offset).filter(|&byte| byte == b'\n').count()
}
