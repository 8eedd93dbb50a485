//! The tables of a backtest, which the terminal and the page share.

use crate::output::words::amount;
use sdors_learn::{Comparison, Score};
use serde::Serialize;

pub(super) struct Section<'a> {
    pub title: &'static str,
    pub groups: Vec<Group<'a>>,
}

/// Some cases or lists, and how well each way predicted them.
pub(super) struct Group<'a> {
    pub name: &'a str,
    pub scores: &'a Comparison,
}

#[derive(Serialize)]
pub(super) struct Row {
    /// How they were predicted.
    pub way: &'static str,
    /// The count, the error, the bias and the three coverages.
    pub cells: [String; 6],
}

pub(super) fn rows(scores: &Comparison) -> Vec<Row> {
    let booked = scores.booked.as_ref().map(|booked| row("booked", booked));
    [row("learnt", &scores.learnt), row("plain mean", &scores.plain)].into_iter().chain(booked).collect()
}

fn row(way: &'static str, score: &Score) -> Row {
    let [half, most, nearly_all] = match score.coverage {
        Some(shares) => shares.map(|share| format!("{:.0} %", 100.0 * share)),
        None => ["-"; 3].map(String::from),
    };
    let (error, bias) = (format!("{:.1}", score.mean_absolute_error), format!("{:+.1}", score.bias));
    Row { way, cells: [amount(score.count as f64), error, bias, half, most, nearly_all] }
}
