//! Days of the week in the common languages, in full or cut short.

use crate::names::fold;
use jiff::civil::Weekday;
use unicode_normalization::UnicodeNormalization;
use unicode_normalization::char::is_combining_mark;

/// Monday to Sunday without accents, with other spellings after a `|`. English comes first.
const LANGUAGES: [&str; 18] = [
    "monday tuesday wednesday|weds thursday friday saturday sunday",
    "montag dienstag mittwoch donnerstag freitag samstag|sonnabend sonntag",
    "lundi mardi mercredi jeudi vendredi samedi dimanche",
    "lunes martes miercoles jueves viernes sabado domingo",
    "segundafeira|2afeira tercafeira|3afeira quartafeira|4afeira quintafeira|5afeira sextafeira|6afeira sabado domingo",
    "lunedi martedi mercoledi giovedi venerdi sabato domenica",
    "maandag dinsdag woensdag donderdag vrijdag zaterdag zondag",
    "mandag tirsdag|tisdag onsdag torsdag fredag lørdag|lordag søndag|sondag",
    "maanantai tiistai keskiviikko torstai perjantai lauantai sunnuntai",
    "poniedziałek|poniedzialek|pn wtorek sroda czwartek piatek|pt sobota|sb niedziela|nd",
    "pondeli utery streda|st ctvrtek|ct patek sobota nedele",
    "pazartesi|pzt salı|sali carsamba persembe cuma|cum cumartesi|cmt pazar|paz",
    "понедельник|пн вторник среда четверг|чт пятница|пт суббота|сб воскресенье|вс",
    "senin selasa rabu kamis jumat sabtu minggu",
    "الاثنين الثلاثاء الاربعاء الخميس الجمعة السبت الاحد",
    "月曜日|月 火曜日|火 水曜日|水 木曜日|木 金曜日|金 土曜日|土 日曜日|日",
    "星期一|周一|週一 星期二|周二|週二 星期三|周三|週三 星期四|周四|週四 星期五|周五|週五 星期六|周六|週六 星期日|星期天|周日|週日",
    "월요일|월 화요일|화 수요일|수 목요일|목 금요일|금 토요일|토 일요일|일",
];
/// The fewest letters of a name that is cut short, and the most bytes of any.
const SHORTEST: usize = 2;
const LONGEST: usize = 40;

/// What a word means in each language.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Meanings([Option<Weekday>; LANGUAGES.len()]);

/// For each language, whether a column may be in it.
pub(crate) type Languages = [bool; LANGUAGES.len()];

impl Meanings {
    /// Nothing unless the text is one word that some language has for a weekday.
    pub fn of(text: &str) -> Option<Self> {
        if text.len() > LONGEST || !text.contains(char::is_alphabetic) {
            return None;
        }
        let word = fold(&text.nfkd().filter(|&letter| !is_combining_mark(letter)).collect::<String>());
        let meanings = LANGUAGES.map(|names| in_language(names, &word));
        meanings.iter().any(Option::is_some).then_some(Self(meanings))
    }

    /// The day, if these languages agree on it.
    pub fn among(self, languages: Languages) -> Option<Weekday> {
        let mut days = self.0.into_iter().zip(languages).filter_map(|(day, counts)| day.filter(|_| counts));
        days.next().filter(|&first| days.all(|day| day == first))
    }

    /// The day, if all languages agree on it or English has the word.
    pub fn certain(self) -> Option<Weekday> {
        self.0[0].or_else(|| self.among([true; LANGUAGES.len()]))
    }

    /// The languages that have all of these words.
    pub fn shared_languages(words: impl Iterator<Item = Self>) -> Languages {
        words.fold([true; LANGUAGES.len()], |so_far, word| {
            std::array::from_fn(|at| so_far[at] && word.0[at].is_some())
        })
    }
}

/// A whole name goes before the beginning of a longer one.
fn in_language(names: &str, word: &str) -> Option<Weekday> {
    let only_day = |fits: &dyn Fn(&str) -> bool| {
        let mut days = (0..).zip(names.split(' ')).filter(|(_, spellings)| spellings.split('|').any(fits));
        days.next().filter(|_| days.next().is_none()).map(|(day, _)| day)
    };
    let is_begun = |name: &str| word.chars().count() >= SHORTEST && name.starts_with(word);
    Weekday::from_monday_zero_offset(only_day(&|name| name == word).or_else(|| only_day(&is_begun))?).ok()
}

/// The day of the week that a word names, unless languages differ on it.
pub fn weekday(text: &str) -> Option<Weekday> {
    Meanings::of(text)?.certain()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn weekdays_in_many_languages() {
        for text in [
            "Weds",
            "We",
            "Mittwoch",
            "mercredi",
            "Miércoles",
            "quarta-feira",
            "Çarşamba",
            "środa",
            "Среда",
            "水",
            "星期三",
            "수요일",
            "Ｗｅｄ",
        ] {
            assert_eq!(weekday(text), Some(Weekday::Wednesday), "{text}");
        }
        assert_eq!(["Pazar", "Pazartesi"].map(weekday), [Some(Weekday::Sunday), Some(Weekday::Monday)]);
        for text in ["", "M", "Do", "星期", "Month", "Mon 3", "2"] {
            assert_eq!(weekday(text), None, "{text}");
        }
    }

    #[test]
    fn other_words_settle_a_doubtful_one() {
        let beside = |other| {
            let words = ["Do", other].map(|text| Meanings::of(text).unwrap());
            words[0].among(Meanings::shared_languages(words.into_iter()))
        };
        assert_eq!(["Mo", "Vie", "Mi"].map(beside), [Some(Weekday::Thursday), Some(Weekday::Sunday), None]);
    }
}
