//! The plot of `growth`: a line for each algorithm against the text's length.

use std::ops::Range;

use plotters::prelude::*;
use plotters::style::text_anchor::HPos;

use super::measure::Trial;
use super::numbers::grouped;
use super::plot::{GRID, INK, WIDTH, canvas, color_of, decades, font, label, tick, ticks};
use super::report::Quantity;

/// Lines that are nowhere further apart than this, in pixels, would hide each other.
const TOUCHING: i32 = 3;
const ROW: i32 = 18;
/// The left edge of the names.
const NAMES: i32 = WIDTH - 250;

/// A line, and the algorithms that it stands for, each with its last value.
struct Bundle {
    path: Vec<(i32, i32)>,
    members: Vec<(&'static str, f64)>,
}

/// A linear or logarithmic axis.
struct Axis {
    linear: bool,
    range: Range<f64>,
}

impl Axis {
    fn around(values: impl Iterator<Item = f64> + Clone, linear: bool) -> Self {
        let range = if linear { 0.0..values.reduce(f64::max).unwrap_or(1.0) * 1.02 } else { decades(values) };
        Self { linear, range }
    }

    fn place(&self, value: f64) -> f64 {
        if self.linear { value } else { value.log10() }
    }

    fn ticks(&self) -> usize {
        if self.linear { 7 } else { ticks(&self.range) }
    }

    fn label(&self, place: f64, show: fn(f64) -> String) -> String {
        match self.linear {
            true if place == 0.0 => "0".into(),
            true => show(place),
            false => tick(place, show),
        }
    }
}

/// Lines that coincide are drawn once, and their names are bracketed together.
pub fn lines(trials: &[Trial], quantity: &Quantity, linear: bool) -> anyhow::Result<String> {
    let points = |name: &str| -> Vec<(f64, f64)> {
        let point = |trial: &Trial| Some((trial.text_len as f64, (quantity.of)(trial.get(name)?)?));
        trials.iter().filter_map(point).filter(|point| point.1 > 0.0).collect()
    };
    let lines: Vec<_> = trials[0].results.iter().map(|result| (result.0, points(result.0))).collect();
    let xs = Axis::around(trials.iter().map(|trial| trial.text_len as f64), linear);
    let ys = Axis::around(lines.iter().flat_map(|line| &line.1).map(|point| point.1), linear);
    canvas(560, |area| {
        let mut chart = ChartBuilder::on(area);
        chart.margin_top(14).margin_right(WIDTH - NAMES + 50).x_label_area_size(54).y_label_area_size(110);
        let mut chart = chart.build_cartesian_2d(xs.range.clone(), ys.range.clone())?;
        let mut mesh = chart.configure_mesh();
        mesh.x_labels(xs.ticks()).y_labels(ys.ticks()).max_light_lines(0).bold_line_style(GRID);
        mesh.label_style(font(&INK)).x_desc("text length");
        mesh.x_label_formatter(&|&place| xs.label(place, |len| grouped(len.round() as u64)))
            .y_label_formatter(&|&place| ys.label(place, quantity.show))
            .draw()?;

        let mut bundles: Vec<Bundle> = Vec::new();
        for (name, points) in &lines {
            let Some(&(_, last)) = points.last() else { continue };
            let path: Vec<_> =
                points.iter().map(|&(x, y)| chart.backend_coord(&(xs.place(x), ys.place(y)))).collect();
            let touches = |other: &[(i32, i32)]| {
                other.len() == path.len()
                    && other.iter().zip(&path).all(|(a, b)| a.0 == b.0 && (a.1 - b.1).abs() <= TOUCHING)
            };
            match bundles.iter_mut().find(|bundle| touches(&bundle.path)) {
                Some(bundle) => bundle.members.push((name, last)),
                None => bundles.push(Bundle { path, members: vec![(name, last)] }),
            }
        }
        // Names go beside their line's end, or as near as the names above and below them allow.
        bundles.sort_by_key(|bundle| bundle.path[bundle.path.len() - 1].1);
        let height = |bundle: &Bundle| ROW * bundle.members.len() as i32 + 6;
        let (mut free, mut needed) = (4, bundles.iter().map(height).sum::<i32>());
        for bundle in &bundles {
            let (end, color) = (bundle.path[bundle.path.len() - 1], color_of(bundle.members[0].0));
            let top = (end.1 - height(bundle) / 2).min(520 - needed).max(free);
            (free, needed) = (top + height(bundle), needed - height(bundle));
            bundle.path.iter().try_for_each(|&point| area.draw(&Circle::new(point, 3, color.filled())))?;
            area.draw(&PathElement::new(bundle.path.clone(), color.stroke_width(2)))?;
            area.draw(&PathElement::new([end, (NAMES - 8, (top + free) / 2)], color.mix(0.35)))?;
            area.draw(&PathElement::new(
                [(NAMES - 8, top + 3), (NAMES - 8, free - 3)],
                color.stroke_width(3),
            ))?;
            for (&(name, last), y) in bundle.members.iter().zip((top + 3 + ROW / 2..).step_by(ROW as usize)) {
                label(area, name, (NAMES, y), HPos::Left, color)?;
                label(area, &(quantity.show)(last), (WIDTH - 4, y), HPos::Right, color)?;
            }
        }
        Ok(())
    })
}
