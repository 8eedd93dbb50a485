//! A date, a time or both in digits alone, as in `2027-01-04 07:05:30` or `1/4/27 7:05`.

pub(super) struct Digits<'a> {
    /// Three numbers, in the order written.
    pub date: Option<[&'a str; 3]>,
    /// Since midnight.
    pub minutes: Option<f64>,
}

impl<'a> Digits<'a> {
    pub fn read(text: &'a str) -> Option<Self> {
        if let Some(minutes) = clock(text) {
            return Some(Self { date: None, minutes: Some(minutes) });
        }
        let (first, rest) = number(text)?;
        let mark = rest.chars().next().filter(|mark| matches!(mark, '-' | '/' | '.'))?;
        let (second, rest) = number(&rest[1..])?;
        let (third, rest) = number(rest.strip_prefix(mark)?)?;
        // 10.11.12 may be a time.
        if mark == '.' && first.len().max(third.len()) < 4 {
            return None;
        }
        let minutes = if rest.is_empty() { None } else { Some(clock(rest.strip_prefix([' ', 'T'])?)?) };
        Some(Self { date: Some([first, second, third]), minutes })
    }
}

/// The digits that a text begins with, and the rest.
fn number(text: &str) -> Option<(&str, &str)> {
    let digits = text.bytes().take_while(u8::is_ascii_digit).count();
    (1..=4).contains(&digits).then(|| text.split_at(digits))
}

/// `7:05` or `07:05:30`, in minutes.
fn clock(text: &str) -> Option<f64> {
    let sixtieths = |digits: &str| digits.parse::<u8>().ok().filter(|&value| digits.len() == 2 && value < 60);
    let (hours, rest) = number(text)?;
    let (minutes, rest) = number(rest.strip_prefix(':')?)?;
    let (seconds, rest) = if rest.is_empty() { ("00", rest) } else { number(rest.strip_prefix(':')?)? };
    let hours =
        hours.parse::<u8>().ok().filter(|&value| hours.len() <= 2 && value < 24 && rest.is_empty())?;
    Some(60.0 * f64::from(hours) + f64::from(sixtieths(minutes)?) + f64::from(sixtieths(seconds)?) / 60.0)
}
