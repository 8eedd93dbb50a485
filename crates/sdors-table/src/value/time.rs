//! Times of day and lengths of time in the usual spellings.

use crate::names::narrow;
use jiff::{Span, SpanRelativeTo, Unit};

/// Time zones by name, with their hours ahead of UTC. The summer ones matter to a case that spans a change of clocks.
const ZONES: [(&str, f64); 18] = [
    ("z", 0.0),
    ("utc", 0.0),
    ("gmt", 0.0),
    ("bst", 1.0),
    ("cet", 1.0),
    ("cest", 2.0),
    ("eet", 2.0),
    ("eest", 3.0),
    ("est", -5.0),
    ("edt", -4.0),
    ("cst", -6.0),
    ("cdt", -5.0),
    ("mst", -7.0),
    ("mdt", -6.0),
    ("pst", -8.0),
    ("pdt", -7.0),
    ("aest", 10.0),
    ("aedt", 11.0),
];

/// What stands between the two times of a range.
const RANGE_MARKS: [&str; 9] = ["-", "–", "—", "~", "〜", " to ", " till ", " bis ", " à "];
/// What may follow a time, and is no zone.
const CLOCK_WORDS: [&str; 6] = ["", "h", "hr", "hrs", "rs", "uhr"];

/// `h:mm` or `h:mm:ss` in minutes.
pub(super) fn clock(text: &str) -> Option<f64> {
    let parts: Vec<&str> = text.split(':').collect();
    let (hours, minutes, seconds) = match parts[..] {
        [hours, minutes] => (hours, minutes, "0"),
        [hours, minutes, seconds] => (hours, minutes, seconds),
        _ => return None,
    };
    let (hours, minutes, seconds): (u32, u8, f64) =
        (hours.parse().ok()?, minutes.parse().ok()?, seconds.replace(',', ".").parse().ok()?);
    (minutes < 60 && (0.0..61.0).contains(&seconds))
        .then(|| f64::from(hours) * 60.0 + f64::from(minutes) + seconds / 60.0)
}

/// `1h 30m`, `1h30`, `1 hr 30 min`, `1.5 h`, `0 days 01:30:00` or `PT1H30M` in minutes.
pub(crate) fn worded_minutes(text: &str) -> Option<f64> {
    let text = text.trim().trim_end_matches('.').to_lowercase().replace(" and ", " ");
    let span = |text: &str| text.parse::<Span>().ok();
    let ends_in_bare_minutes = text.contains('h') && text.ends_with(|letter: char| letter.is_ascii_digit());
    let found = span(&text).or_else(|| span(&format!("{text}m")).filter(|_| ends_in_bare_minutes))?;
    found.total((Unit::Minute, SpanRelativeTo::days_are_24_hours())).ok()
}

/// A time of day with its zone.
#[derive(Debug, Clone, Copy)]
pub(super) struct ZonedTime {
    /// After midnight, on the clock as written.
    pub minutes: f64,
    pub ahead_of_utc: Option<f64>,
}

impl ZonedTime {
    /// A spreadsheet's share of a day, to the second.
    pub fn of_share(share: f64) -> Self {
        Self { minutes: (share * 86_400.0).round() / 60.0, ahead_of_utc: None }
    }
}

/// Minutes after midnight on the clock as written, whatever its zone: `7:30`, `0730`, `7.30`, `07h30`, `7`,
/// `7:30:15.5 pm`, `07.30.00.000000`, `09:00+01:00`, `07:30 EST`, or a spreadsheet's share of a day.
pub fn time_of_day(text: &str) -> Option<f64> {
    zoned_time(text).map(|time| time.minutes)
}

/// The two times of a text such as `08:00-12:00` or `8am to 1pm`.
pub fn time_range(text: &str) -> Option<[String; 2]> {
    let text = narrow(text).to_lowercase();
    let (first, last) =
        RANGE_MARKS.iter().find_map(|mark| text.split_once(mark).filter(|(_, last)| !last.contains(mark)))?;
    let (from, to) = time_of_day(first).zip(time_of_day(last))?;
    // 08:00-05:00 and 08:00:00-10:00 are times in America and Hawaii.
    let has_more_parts = first.matches(':').count() > last.matches(':').count();
    let has_a_zone = time_of_day(&text).is_some() && (to <= from || has_more_parts);
    (!has_a_zone).then(|| [first.trim().into(), last.trim().into()])
}

pub(super) fn zoned_time(text: &str) -> Option<ZonedTime> {
    let text = narrow(text).trim().to_lowercase().replace('時', "h").replace('分', "");
    let digits_end = text.find(|c: char| !c.is_ascii_digit() && !":.,h".contains(c)).unwrap_or(text.len());
    let (digits, suffix) = text.split_at(digits_end);
    let minutes = share_of_day(&text).or_else(|| plain_time(digits.trim_end_matches('h')))?;
    let suffix = suffix.replace(['.', ':'], "");
    let suffix = suffix.trim();
    let (minutes, zone) = match suffix.split_at_checked(2) {
        Some(("am" | "pm", _)) if minutes >= 780.0 => return None,
        Some(("am", zone)) => (minutes % 720.0, zone.trim()),
        Some(("pm", zone)) => (minutes % 720.0 + 720.0, zone.trim()),
        _ => (minutes, suffix),
    };
    let ahead_of_utc = if CLOCK_WORDS.contains(&zone) { None } else { Some(ahead_of_utc(zone)?) };
    (minutes <= 1440.0).then_some(ZonedTime { minutes, ahead_of_utc })
}

/// `0.3125`. With two decimals, such a text is hours and minutes only if it is written `00.30`.
fn share_of_day(text: &str) -> Option<f64> {
    let share: f64 =
        text.replace(',', ".").parse().ok().filter(|_| text.starts_with("0.") || text.starts_with("0,"))?;
    (share < 1.0).then(|| ZonedTime::of_share(share).minutes)
}

fn plain_time(digits: &str) -> Option<f64> {
    let parts: Vec<&str> = digits.split([':', '.', ',', 'h']).collect();
    let has_colon = digits.contains(':');
    match parts[..] {
        [hours] if hours.len() <= 2 => clock(&format!("{hours}:0")),
        [both] if both.len() <= 4 => {
            clock(&format!("{}:{}", &both[..both.len() - 2], &both[both.len() - 2..]))
        }
        // 7.5 could be half past or ten to.
        [hours, minutes] if has_colon || minutes.len() == 2 => clock(&format!("{hours}:{minutes}")),
        // With points and no more, this could be a date.
        [hours, minutes, seconds] if has_colon || seconds == "00" => {
            clock(&format!("{hours}:{minutes}:{seconds}"))
        }
        [hours, minutes, seconds, fraction] => clock(&format!("{hours}:{minutes}:{seconds}.{fraction}")),
        _ => None,
    }
}

fn ahead_of_utc(zone: &str) -> Option<f64> {
    if let Some((_, hours)) = ZONES.iter().find(|(name, _)| *name == zone) {
        return Some(60.0 * hours);
    } else if !zone.starts_with(['+', '-']) || ![3, 5].contains(&zone.len()) {
        return None;
    }
    let offset: i32 = format!("{zone:0<5}").parse().ok()?;
    Some(f64::from(offset / 100 * 60 + offset % 100))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn lengths_of_time_in_words() {
        for text in [
            "1h 30m",
            "1h30",
            "1 hr 30 min",
            "90 Min",
            "0 days 01:30:00",
            "PT1H30M",
            "1.5 h",
            "1,5 hours",
            "90m",
            "5400s",
        ] {
            assert_eq!(worded_minutes(text), Some(90.0), "{text}");
        }
        for text in ["", "h", "90", "1 month", "5k", "an hour"] {
            assert_eq!(worded_minutes(text), None, "{text}");
        }
    }

    #[test]
    fn a_range_is_told_from_a_zone() {
        for text in ["08:00-12:00", "0800-1200", "8.00 – 12.00", "8am to 12pm", "8-12", "8:00～12:00"] {
            assert_eq!(
                time_range(text).unwrap().map(|time| time_of_day(&time)),
                [Some(480.0), Some(720.0)],
                "{text}"
            );
        }
        for text in ["08:00-05:00", "08:00:00-10:00", "08:00-10", "08:00", "2027-01-04", "2027-01-04 08:00"] {
            assert_eq!(time_range(text), None, "{text}");
        }
    }

    #[test]
    fn times_as_people_type_them() {
        for text in [
            "7:30",
            "07:30:00",
            "0730",
            "730",
            "7.30",
            "7,30",
            "07h30",
            "7H30",
            "7.30am",
            "7:30 A.M.",
            "0730 hrs",
            "0.3125",
        ] {
            assert_eq!(time_of_day(text), Some(450.0), "{text}");
        }
        for (text, minutes) in [
            ("8", 480.0),
            ("8h", 480.0),
            ("1pm", 780.0),
            ("12 am", 0.0),
            ("24:00", 1440.0),
            ("07:30 EST", 450.0),
            ("08:00+09:00", 480.0),
            ("８：３０", 510.0),
            ("8時30分", 510.0),
        ] {
            assert_eq!(time_of_day(text), Some(minutes), "{text}");
        }
        for text in ["", "h", "7.5", "7:60", "25:00", "13 pm", "noonish", "12345", "4.1.27", "7:30 XYZ", "é"]
        {
            assert_eq!(time_of_day(text), None, "{text}");
        }
    }
}
