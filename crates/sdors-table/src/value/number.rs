//! Numbers with thousands separators, decimal commas and currency signs.

use super::time::{clock, worded_minutes};

/// What separates a number's whole part from its fraction.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum DecimalMark {
    /// `1,234.5`
    Point,
    /// `1.234,5`
    Comma,
}

impl std::str::FromStr for DecimalMark {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        match text.trim().to_lowercase().as_str() {
            "." | "point" => Ok(Self::Point),
            "," | "comma" => Ok(Self::Comma),
            _ => Err(format!("must be \"point\" or \"comma\", not \"{text}\"")),
        }
    }
}

impl DecimalMark {
    /// The mark that some of the texts need, if none needs the other.
    pub(crate) fn shown_by<'a>(texts: impl Iterator<Item = &'a str>) -> Option<Self> {
        let mut needed = texts.filter_map(|text| match (Self::Point.read(text), Self::Comma.read(text)) {
            (Some(_), None) => Some(Self::Point),
            (None, Some(_)) => Some(Self::Comma),
            _ => None,
        });
        let first = needed.next()?;
        needed.all(|mark| mark == first).then_some(first)
    }

    /// The value with this mark, if the text is well formed that way.
    fn read(self, text: &str) -> Option<f64> {
        let (mark, other) = if self == Self::Point { ('.', ',') } else { (',', '.') };
        let (sign, digits) = bare(text);
        let (digits, exponent) = digits.split_once(['e', 'E']).unwrap_or((digits, "0"));
        let (whole, fraction) = digits.split_once(mark).unwrap_or((digits, ""));
        let groups: Vec<&str> =
            whole.split(|c: char| c == other || c.is_whitespace() || "'’".contains(c)).collect();
        let grouped = match groups[..] {
            // Two digits in the middle are the Indian way: 1,23,456.
            [first, ref middle @ .., last] => {
                (1..=3).contains(&first.len())
                    && !first.starts_with('0')
                    && last.len() == 3
                    && middle.iter().all(|g| (2..=3).contains(&g.len()))
            }
            _ => true,
        };
        let whole = groups.concat();
        let plain = whole.bytes().chain(fraction.bytes()).all(|byte| byte.is_ascii_digit());
        let value: f64 = format!("{whole}.{fraction}e{exponent}").parse().ok()?;
        (grouped && plain).then_some(sign * value)
    }
}

/// The sign, and the text without it and without a currency or a unit.
fn bare(text: &str) -> (f64, &str) {
    const WORDS: [&str; 20] = [
        "US$", "CA$", "AU$", "NZ$", "C$", "A$", "R$", "USD", "CAD", "EUR", "GBP", "CHF", "AUD", "SEK", "NOK",
        "DKK", "kr", "minutes", "mins", "min",
    ];
    let (mut sign, mut text) = (1.0, text);
    loop {
        let trimmed = text.trim_matches(|c: char| c.is_whitespace() || "$€£¥₹".contains(c));
        let negated = trimmed
            .strip_prefix(['-', '−', '–'])
            .or_else(|| trimmed.strip_prefix('(')?.strip_suffix(')'))
            .filter(|_| sign > 0.0);
        sign = if negated.is_some() { -1.0 } else { sign };
        let unworded = || {
            WORDS.iter().find_map(|word| trimmed.strip_prefix(word).or_else(|| trimmed.strip_suffix(word)))
        };
        match negated.or_else(|| trimmed.strip_prefix(['+', '\''])).or_else(unworded) {
            Some(rest) => text = rest,
            None => return (sign, trimmed),
        }
    }
}

/// `90 days`, `12 weeks` or `-2160:00:00`. Not `3m`, which may be months, or `1:30`.
fn length_in_days(text: &str) -> Option<f64> {
    const MINUTES_IN_A_DAY: f64 = 1440.0;
    let (sign, length) = text.strip_prefix('-').map_or((1.0, text), |length| (-1.0, length));
    let on_the_clock = clock(length).filter(|_| length.matches(':').count() == 2);
    let minutes =
        on_the_clock.or_else(|| worded_minutes(length).filter(|_| length.contains(['d', 'D', 'w', 'W'])))?;
    Some(sign * minutes / MINUTES_IN_A_DAY)
}

/// The middle value, or the mean of the two in the middle.
pub fn median(mut values: Vec<f64>) -> Option<f64> {
    values.sort_by(f64::total_cmp);
    Some((values.get(values.len().checked_sub(1)? / 2)? + values[values.len() / 2]) / 2.0)
}

/// The values that a column may hold.
#[derive(Debug, Clone, Copy)]
pub struct Quantity {
    least: f64,
    most: f64,
    whole: bool,
    /// Whether `7:30` and `7h 30m` mean 450.
    clock: bool,
    /// Whether `15%` means 0.15.
    percent: bool,
    /// Whether `2 weeks` and `336:00:00` mean 14.
    days: bool,
}

impl Quantity {
    /// A fraction from 0 to 1, or a percentage.
    pub const CHANCE: Self = Self { percent: true, ..Self::real(0.0, 1.0) };

    /// Any number, or a length of time in minutes.
    pub const ANY_MINUTES: Self = Self::real(f64::MIN, f64::MAX).minutes();

    /// Any number in a range.
    pub const fn real(least: f64, most: f64) -> Self {
        Self { least, most, whole: false, clock: false, percent: false, days: false }
    }

    /// A whole number in a range.
    pub const fn whole(least: usize, most: usize) -> Self {
        Self { whole: true, ..Self::real(least as f64, most as f64) }
    }

    /// The same, as minutes that may be written as hours and minutes.
    pub const fn minutes(self) -> Self {
        Self { clock: true, ..self }
    }

    /// The same, as days that may be written as a length of time.
    pub const fn days(self) -> Self {
        Self { days: true, ..self }
    }

    /// The value, or why it is not allowed.
    pub fn check(self, value: f64) -> Result<f64, String> {
        let shown = || if value.abs() < 1e15 { value.to_string() } else { format!("{value:e}") };
        if self.percent && !(self.least..=self.most).contains(&value) {
            Err(format!("must be a fraction from 0 to 1, or a percentage such as 15%, not {}", shown()))
        } else if !(self.least..=self.most).contains(&value) {
            Err(format!("must be {} to {}, not {}{}", self.least, self.most, shown(), self.other_unit(value)))
        } else if self.whole && (value - value.round()).abs() > 1e-9 {
            Err(format!("must be a whole number, not {}", shown()))
        } else {
            Ok(if self.whole { value.round() } else { value } + 0.0)
        }
    }

    /// A hint for minutes that are out of range, but would be in it as another unit.
    fn other_unit(self, value: f64) -> &'static str {
        match value {
            _ if !self.clock || value <= 0.0 => "",
            ..1.0 => "; these are minutes, and that looks like hours or days",
            _ if value <= 60.0 * self.most => "; these are minutes, and that looks like seconds",
            _ => "",
        }
    }

    /// Reads a text that stands alone, in no table.
    pub fn read(self, text: &str) -> Result<f64, String> {
        self.parse(text, None, None, "a plain number")
    }

    /// Reads a cell. A text like `1.250` is settled by the table's mark, else by the range allowed, else by the
    /// separator where that leaves no doubt; `setting` is named if it does.
    pub(crate) fn parse(
        self,
        text: &str,
        mark: Option<DecimalMark>,
        delimiter: Option<u8>,
        setting: &str,
    ) -> Result<f64, String> {
        if let Ok(whole) = text.parse::<u32>() {
            return self.check(whole.into());
        }
        // Full-width digits and marks lie at a fixed distance from ASCII's.
        let narrow = |c: char| {
            if ('！'..='～').contains(&c) { char::from((u32::from(c) - 0xfee0) as u8) } else { c }
        };
        let text = &text.chars().map(narrow).collect::<String>();
        if let Some(percentage) = text.strip_suffix('%').filter(|_| self.percent) {
            return Ok(Self::real(0.0, 100.0).parse(percentage, mark, delimiter, setting)? / 100.0);
        }
        let (point, comma) = match (DecimalMark::Point.read(text), DecimalMark::Comma.read(text)) {
            (Some(point), Some(comma)) if point != comma => (point, comma),
            (Some(only), _) | (_, Some(only)) => return self.check(only),
            (None, None) => {
                let minutes = clock(text).or_else(|| worded_minutes(text)).filter(|_| self.clock);
                let length = minutes.or_else(|| length_in_days(text).filter(|_| self.days));
                return self.check(length.ok_or_else(|| format!("\"{text}\" is not a number"))?);
            }
        };
        let usual = if delimiter == Some(b';') { (comma, ',') } else { (point, '.') };
        match (mark, self.check(point), self.check(comma)) {
            (Some(DecimalMark::Point), point, _) => point,
            (Some(DecimalMark::Comma), _, comma) => comma,
            (None, Ok(only), Err(_)) | (None, Err(_), Ok(only)) => Ok(only),
            (None, Err(_), Err(_)) => self.check(usual.0),
            // As thousands it is the usual reading. As a fraction it would not have been padded with a zero.
            _ if !text.contains(usual.1) || (delimiter == Some(b',') && !bare(text).1.ends_with('0')) => {
                Ok(usual.0)
            }
            _ => Err(format!("\"{text}\" could be {point} or {comma}; say which with {setting}")),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numbers_as_people_write_them() {
        let read = |text, delimiter| {
            Quantity::real(-1e9, 1e9).minutes().parse(text, None, Some(delimiter), "the setting")
        };
        for (text, delimiter, value) in [
            ("$4,500.25", b',', 4500.25),
            ("4.500,25 €", b';', 4500.25),
            ("4\u{202f}500", b';', 4500.0),
            ("CHF 4'500", b',', 4500.0),
            ("4,500", b',', 4500.0),
            ("4.500", b';', 4500.0),
            ("35.925", b',', 35.925),
            ("0,125", b',', 0.125),
            ("35,9", b'\t', 35.9),
            ("1,23,456", b',', 123_456.0),
            ("(1,200.00)", b',', -1200.0),
            ("-$5", b',', -5.0),
            ("4.5E+03", b',', 4500.0),
            ("7:30", b',', 450.0),
            ("３５．５", b',', 35.5),
        ] {
            assert_eq!(read(text, delimiter), Ok(value), "{text}");
        }
        for text in ["", "$", "NaN", "inf", "1e999", "1.2.3", "12 34", "5k", "--5", "50%", "4.500"] {
            assert!(read(text, b',').is_err(), "{text}");
        }
        assert_eq!(
            read("4,500", b';').unwrap_err(),
            "\"4,500\" could be 4500 or 4.5; say which with the setting"
        );
        assert_eq!(
            Quantity::real(0.0, 1e10).parse("4,500", Some(DecimalMark::Point), Some(b';'), ""),
            Ok(4500.0)
        );
        assert_eq!(Quantity::whole(0, 1440).parse("480.000", None, Some(b';'), ""), Ok(480.0));
    }
}
