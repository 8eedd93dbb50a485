//! Guessing the encoding of text that is not Unicode.

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{
    BIG5, EUC_JP, EUC_KR, Encoding, GBK, SHIFT_JIS, WINDOWS_1250, WINDOWS_1251, WINDOWS_1252, WINDOWS_1253,
    WINDOWS_1254, WINDOWS_1255, WINDOWS_1256,
};

/// The bytes that a guess rests on, from the first line that is not ASCII.
const SAMPLE: usize = 200_000;
/// The fewest bytes outside ASCII that tell one Latin alphabet from another.
const TELLING_BYTES: usize = 12;
const USUAL: [&Encoding; 12] = [
    WINDOWS_1252,
    SHIFT_JIS,
    GBK,
    BIG5,
    EUC_KR,
    EUC_JP,
    WINDOWS_1250,
    WINDOWS_1251,
    WINDOWS_1253,
    WINDOWS_1254,
    WINDOWS_1255,
    WINDOWS_1256,
];

fn sample(bytes: &[u8]) -> &[u8] {
    let first = bytes.iter().position(|byte| !byte.is_ascii()).unwrap_or(0);
    let line = bytes[..first].iter().rposition(|&byte| byte == b'\n').unwrap_or(0);
    &bytes[line..bytes.len().min(first + SAMPLE)]
}

/// The likeliest one. A few accents or signs among ASCII are taken for Windows-1252, which is by far the most usual.
pub(crate) fn detect(bytes: &[u8]) -> &'static Encoding {
    let sample = sample(bytes);
    let runs = || sample.split(u8::is_ascii).map(<[u8]>::len);
    if runs().sum::<usize>() < TELLING_BYTES && runs().all(|run| run <= 2) {
        return WINDOWS_1252;
    }
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    detector.feed(sample, false);
    detector.guess(None, Utf8Detection::Deny)
}

/// The likeliest one in which the text has all of those words that are not ASCII, if there are any.
pub(crate) fn having(bytes: &[u8], words: &[&str]) -> Option<&'static Encoding> {
    let telling: Vec<String> =
        words.iter().filter(|word| !word.is_ascii()).map(|word| word.to_lowercase()).collect();
    let has_them = |encoding: &&'static Encoding| {
        let text = encoding.decode_without_bom_handling(sample(bytes)).0.to_lowercase();
        telling.iter().all(|word| text.contains(word))
    };
    telling.first()?;
    [detect(bytes)].into_iter().chain(USUAL).find(has_them)
}
