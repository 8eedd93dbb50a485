//! A backtest's page, with its calibration plots as inline SVG.

use super::rows::{Group, Section, rows};
use crate::input::backtest::Backtest;
use sdors_learn::{Comparison, Point, Score};
use serde_json::{Value, json};

/// The side of a plot's square, in the template's units.
const SIDE: f64 = 200.0;
/// An axis has this many steps. For minutes, each is a multiple of this.
const STEPS: u8 = 4;
const ROUND_MINUTES: f64 = 30.0;

#[derive(Clone, Copy)]
enum Plot {
    Chances,
    Minutes,
}

impl Plot {
    fn points(self, score: &Score) -> &[Point] {
        match self {
            Self::Chances => &score.chances,
            Self::Minutes => &score.lengths,
        }
    }

    fn draw(self, of: &str, scores: &Comparison) -> Value {
        let ways = [
            ("booked", scores.booked.as_ref()),
            ("plain", Some(&scores.plain)),
            ("learnt", Some(&scores.learnt)),
        ];
        let series = || ways.iter().filter_map(|&(way, score)| Some((way, self.points(score?))));
        let longest = series()
            .flat_map(|(_, points)| points)
            .map(|point| point.stated.max(point.seen))
            .fold(1.0, f64::max);
        let whole_axis = ROUND_MINUTES * f64::from(STEPS);
        let (top, per_unit, across, up) = match self {
            Self::Chances => (1.0, 100.0, "Stated chance of ending by a time, %", "Share that did, %"),
            Self::Minutes => {
                ((longest / whole_axis).ceil() * whole_axis, 1.0, "Expected minutes", "Mean minutes taken")
            }
        };
        let place = |point: &Point| json!({"x": (SIDE * point.stated / top * 10.0).round() / 10.0, "y": (SIDE * (1.0 - point.seen / top) * 10.0).round() / 10.0});
        let line = |(way, points): (&str, &[Point])| json!({"way": way, "points": points.iter().map(place).collect::<Vec<_>>()});
        let tick = |step: u8| {
            let share = f64::from(step) / f64::from(STEPS);
            json!({"at": SIDE * share, "label": format!("{:.0}", top * per_unit * share)})
        };
        json!({
            "title": format!("{of}: {}", if matches!(self, Self::Chances) { "chances" } else { "minutes" }),
            "across": across,
            "up": up,
            "ticks": (0..=STEPS).map(tick).collect::<Vec<_>>(),
            "lines": series().map(line).collect::<Vec<_>>(),
        })
    }
}

pub(super) fn render(
    backtest: &Backtest,
    introduction: &str,
    sections: &[Section<'_>],
) -> Result<String, minijinja::Error> {
    let scores = &backtest.scores;
    let both_plots =
        |of: &str, scores: &Comparison| [Plot::Chances, Plot::Minutes].map(|plot| plot.draw(of, scores));
    let of_lists = scores.lists.iter().flat_map(|lists| both_plots("Whole lists", lists));
    let group = |group: &Group<'_>| json!({"name": group.name, "rows": rows(group.scores)});
    let section = |section: &Section<'_>| json!({"title": section.title, "groups": section.groups.iter().map(group).collect::<Vec<_>>()});
    let context = json!({
        "file": backtest.file.file_name().map(|name| name.to_string_lossy()),
        "introduction": introduction,
        "has_booked": scores.cases.booked.is_some(),
        "has_lists": scores.lists.is_some(),
        "correlation": format!("{:.2}", scores.correlation),
        "plots": both_plots("Single cases", &scores.cases).into_iter().chain(of_lists).collect::<Vec<_>>(),
        "sections": sections.iter().map(section).collect::<Vec<_>>(),
        "unusable": backtest.unusable.len(),
        "warnings": backtest.warnings.iter().map(|warning| &warning.cause).collect::<Vec<_>>(),
        "version": env!("CARGO_PKG_VERSION"),
    });
    crate::output::page::render(include_str!("../../../templates/backtest.html"), &context)
}
