//! SVG plots of gaps. Both have a logarithmic gap axis, on which a closed gap is drawn at the bottom.

use crate::job::Record;
use anyhow::Result;
use plotters::prelude::*;
use sdors::Method;

const LOWEST: f64 = 0.01;
const HIGHEST: f64 = 300.0;
/// Okabe and Ito's colours, which people with colour blindness can tell apart.
const COLOURS: [RGBColor; 5] = [
    RGBColor(213, 94, 0),
    RGBColor(230, 159, 0),
    RGBColor(0, 158, 115),
    RGBColor(204, 121, 167),
    RGBColor(0, 114, 178),
];

/// One instance's runs.
pub type Runs = Vec<(Method, Option<Record>)>;

fn height(gap: f64) -> f64 {
    (100.0 * gap).clamp(LOWEST, HIGHEST)
}

fn colour(index: usize) -> RGBColor {
    COLOURS[index % COLOURS.len()]
}

fn number(value: &f64) -> String {
    format!("{}", (value * 1000.0).round() / 1000.0)
}

fn legend<'a, 'b: 'a>(chart: &mut ChartContext<'a, SVGBackend<'b>, impl CoordTranslate>) -> Result<()> {
    let mut labels = chart.configure_series_labels();
    labels.position(SeriesLabelPosition::LowerRight).label_font(("sans-serif", 15));
    Ok(labels.background_style(WHITE).border_style(BLACK).draw()?)
}

pub fn gap_against_time(instance: &str, runs: &Runs, seconds: f64) -> Result<String> {
    let (mut svg, earliest) = (String::new(), 0.005);
    {
        let area = SVGBackend::with_string(&mut svg, (760, 420)).into_drawing_area();
        area.fill(&WHITE)?;
        let mut chart = ChartBuilder::on(&area)
            .caption(format!("Proven gap against time, {instance}"), ("sans-serif", 20))
            .margin(14)
            .x_label_area_size(42)
            .y_label_area_size(56)
            .build_cartesian_2d((earliest..seconds * 1.2).log_scale(), (LOWEST..HIGHEST).log_scale())?;
        let mut mesh = chart.configure_mesh();
        mesh.max_light_lines(0)
            .label_style(("sans-serif", 15))
            .x_desc("seconds")
            .y_desc("gap, %")
            .x_label_formatter(&number)
            .y_label_formatter(&number)
            .draw()?;
        for (index, (method, record)) in runs.iter().enumerate() {
            let mut steps: Vec<(f64, f64)> = Vec::new();
            for (time, gap) in record
                .iter()
                .flat_map(|record| &record.trace)
                .filter_map(|point| Some((point.seconds.max(earliest), point.gap()?)))
            {
                steps
                    .extend(steps.last().map(|last| (time, last.1)).into_iter().chain([(time, height(gap))]));
            }
            let (style, name) = (
                colour(index).stroke_width(2),
                format!("{method}{}", if steps.is_empty() { " (no bound)" } else { "" }),
            );
            chart.draw_series(steps.last().map(|&end| Circle::new(end, 4, colour(index).filled())))?;
            chart
                .draw_series(LineSeries::new(steps, style))?
                .label(name)
                .legend(move |(x, y)| PathElement::new([(x, y), (x + 18, y)], style));
        }
        legend(&mut chart)?;
        area.present()?;
    }
    Ok(svg)
}

pub fn gap_by_instance(instances: &[(String, Runs)]) -> Result<String> {
    let mut svg = String::new();
    {
        let area = SVGBackend::with_string(&mut svg, (1100, 440)).into_drawing_area();
        area.fill(&WHITE)?;
        let mut chart = ChartBuilder::on(&area)
            .caption("Final gap by instance and method (a cross: no bound)", ("sans-serif", 20))
            .margin(14)
            .x_label_area_size(34)
            .y_label_area_size(56)
            .build_cartesian_2d(-0.5..instances.len() as f64 - 0.5, (LOWEST..HIGHEST).log_scale())?;
        let name = |x: &f64| {
            instances
                .get(x.round() as usize)
                .filter(|_| (x - x.round()).abs() < 1e-6)
                .map_or(String::new(), |found| found.0.clone())
        };
        let mut mesh = chart.configure_mesh();
        mesh.max_light_lines(0)
            .label_style(("sans-serif", 15))
            .y_desc("gap, %")
            .x_labels(instances.len() + 1)
            .x_label_formatter(&name)
            .y_label_formatter(&number)
            .draw()?;
        for (index, (method, _)) in instances.iter().take(1).flat_map(|first| &first.1).enumerate() {
            let (style, shift) = (colour(index).filled(), 0.14 * index as f64 - 0.28);
            let gaps = instances
                .iter()
                .enumerate()
                .filter_map(|(x, found)| Some((x as f64 + shift, found.1[index].1.as_ref()?.gap())));
            chart.draw_series(
                gaps.clone()
                    .filter(|gap| gap.1.is_none())
                    .map(|(x, _)| Cross::new((x, 0.8 * HIGHEST), 4, colour(index).stroke_width(2))),
            )?;
            let points = gaps.filter_map(|(x, gap)| Some(Circle::new((x, height(gap?)), 5, style)));
            chart
                .draw_series(points)?
                .label(method.name())
                .legend(move |(x, y)| Circle::new((x + 9, y), 5, style));
        }
        legend(&mut chart)?;
        area.present()?;
    }
    Ok(svg)
}
