//! The values of `plan.toml`, with a message for each that is of the wrong kind.

use sdors_table::Quantity;
use sdors_table::names::{fold, suggestion};
use toml::de::DeValue;

pub(super) fn string<'a>(value: &'a DeValue<'_>) -> Result<&'a str, String> {
    value.as_str().ok_or_else(|| "must be text in quotes".into())
}

pub(super) fn strings(value: &DeValue<'_>) -> Result<Vec<String>, String> {
    let all = value
        .as_array()
        .and_then(|all| all.iter().map(|one| one.get_ref().as_str().map(String::from)).collect());
    all.ok_or_else(|| "must be a list of texts in quotes, such as [\"Notes\"]".into())
}

/// The value that goes with a name, in any case and punctuation.
pub(super) fn choice<T: Copy>(value: &DeValue<'_>, choices: &[(&str, T)]) -> Result<T, String> {
    let text = string(value)?;
    choices.iter().find(|(name, _)| fold(name) == fold(text)).map(|&(_, chosen)| chosen).ok_or_else(|| {
        let names: Vec<String> = choices.iter().map(|(name, _)| format!("\"{name}\"")).collect();
        format!("must be {}, not \"{text}\"", names.join(" or "))
    })
}

pub(super) fn any_number(value: &DeValue<'_>) -> Option<f64> {
    match value {
        DeValue::Integer(whole) => {
            i128::from_str_radix(whole.as_str(), whole.radix()).ok().map(|whole| whole as f64)
        }
        DeValue::Float(real) => real.as_str().parse().ok(),
        _ => None,
    }
}

pub(super) fn number(value: &DeValue<'_>, quantity: Quantity) -> Result<f64, String> {
    quantity.check(any_number(value).ok_or("must be a number, without quotes")?)
}

/// A number, or a length of time in quotes such as `"0:20"`.
pub(super) fn minutes(value: &DeValue<'_>, quantity: Quantity) -> Result<f64, String> {
    let length = value.as_str().filter(|text| text.contains([':', 'm', 'h']));
    length.map_or_else(|| number(value, quantity), |text| quantity.minutes().read(text))
}

/// A fraction, or a percentage in quotes.
pub(super) fn share(value: &DeValue<'_>) -> Result<f64, String> {
    value.as_str().map_or_else(|| number(value, Quantity::CHANCE), |text| Quantity::CHANCE.read(text))
}

/// A single value as a cell would hold it.
pub(super) fn as_text(value: &DeValue<'_>) -> Result<String, String> {
    match value {
        DeValue::String(text) => Ok(text.to_string()),
        DeValue::Datetime(moment) => Ok(moment.to_string()),
        DeValue::Boolean(flag) => Ok(flag.to_string()),
        other => any_number(other).map(|number| number.to_string()).ok_or_else(|| "must be one value".into()),
    }
}

pub(super) fn unknown(name: &str, known: &[&str]) -> String {
    match suggestion(name, known.iter().copied()) {
        hint if hint.is_empty() => format!("is not known here; these are: {}", known.join(", ")),
        hint => format!("is not known{hint}"),
    }
}
