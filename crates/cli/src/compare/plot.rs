//! The plots, as SVG. No text of the user's is drawn.

use std::ops::Range;

use igla_textbook::Algorithm;
use plotters::coord::Shift;
use plotters::prelude::*;
use plotters::style::text_anchor::{HPos, Pos, VPos};

use super::measure::{Measured, Trial, remark};
use super::numbers::{duration, times};

pub const WIDTH: i32 = 940;
pub const INK: RGBColor = RGBColor(27, 33, 48);
pub const GRID: RGBColor = RGBColor(224, 228, 236);
/// One for each algorithm, in their order; all are dark enough to write with, and to write on in white.
const PALETTE: [u32; 19] = [
    0xc0261b, 0x2456c9, 0x3d8bd4, 0xb26a00, 0x5b3fb5, 0x0f7a37, 0x00838f, 0x6f8a12, 0xc2318c, 0x8a5a3c,
    0xe0590b, 0x9457c9, 0x626b7f, 0x1b6b5a, 0xa3154f, 0x7a6a00, 0x35508a, 0x7b2f8e, 0x44484f,
];

type Area<'a> = DrawingArea<SVGBackend<'a>, Shift>;

/// A series of a dot plot: its name, the trial it is from, and the time it shows.
pub type Dots<'a> = (String, &'a Trial, fn(&Measured) -> f64);

fn palette(place: usize) -> RGBColor {
    let [_, red, green, blue] = PALETTE[place % PALETTE.len()].to_be_bytes();
    RGBColor(red, green, blue)
}

pub fn color_of(name: &str) -> RGBColor {
    Algorithm::ALL.iter().position(|algorithm| algorithm.name() == name).map_or(INK, palette)
}

pub fn canvas(height: i32, draw: impl FnOnce(&Area<'_>) -> anyhow::Result<()>) -> anyhow::Result<String> {
    let mut svg = String::new();
    {
        let area = SVGBackend::with_string(&mut svg, (WIDTH as u32, height as u32)).into_drawing_area();
        draw(&area)?;
        area.present()?;
    }
    Ok(svg)
}

pub fn font(color: &RGBColor) -> TextStyle<'_> {
    ("sans-serif", 17).into_font().color(color)
}

pub fn label(
    area: &Area<'_>,
    text: &str,
    at: (i32, i32),
    anchor: HPos,
    color: RGBColor,
) -> anyhow::Result<()> {
    Ok(area.draw_text(text, &font(&color).pos(Pos::new(anchor, VPos::Center)), at)?)
}

/// The whole powers of ten around `values`, as exponents.
pub fn decades(values: impl Iterator<Item = f64> + Clone) -> Range<f64> {
    let low = values.clone().reduce(f64::min).unwrap_or(1.0).log10().floor();
    low..values.reduce(f64::max).unwrap_or(1.0).log10().ceil().max(low + 1.0)
}

/// The label of the tick at `exponent`, without the zeros of `1.00 ms`. Only whole powers of ten get one.
pub fn tick(exponent: f64, show: fn(f64) -> String) -> String {
    let is_whole = (exponent - exponent.round()).abs() < 1e-6;
    if is_whole {
        show(10f64.powf(exponent.round())).replace(".00 ", " ").replace(".0 ", " ")
    } else {
        String::new()
    }
}

pub fn ticks(exponents: &Range<f64>) -> usize {
    (exponents.end - exponents.start).ceil() as usize + 1
}

/// A row for each algorithm, with its two times on a logarithmic axis.
pub fn dots(series: &[Dots<'_>; 2]) -> anyhow::Result<String> {
    let names: Vec<_> = series[0].1.results.iter().map(|result| result.0).collect();
    let time = |(_, trial, of): &Dots<'_>, name: &str| trial.get(name).map(of);
    let range = decades(names.iter().flat_map(|name| series.iter().filter_map(move |dots| time(dots, name))));
    canvas(30 * names.len() as i32 + 70, |area| {
        let mut chart = ChartBuilder::on(area);
        chart.margin_top(34).margin_left(130).margin_right(240).x_label_area_size(32);
        let mut chart = chart.build_cartesian_2d(range.clone(), 0.0..names.len() as f64)?;
        let mut mesh = chart.configure_mesh();
        mesh.disable_y_mesh().x_labels(ticks(&range)).max_light_lines(0).bold_line_style(GRID);
        mesh.label_style(font(&INK)).x_label_formatter(&|&exponent| tick(exponent, duration)).draw()?;

        let column = |number: usize| WIDTH - 120 + 110 * number as i32;
        for (number, dots) in series.iter().enumerate() {
            label(area, &dots.0, (column(number), 16), HPos::Right, palette(1 - number))?;
        }
        for (row, name) in names.iter().rev().enumerate() {
            let place = |exponent: f64| chart.backend_coord(&(exponent, row as f64 + 0.5));
            let (left, y) = place(range.start);
            label(area, name, (left - 14, y), HPos::Right, INK)?;
            area.draw(&PathElement::new([(left, y), place(range.end)], GRID))?;
            for (number, dots) in series.iter().enumerate() {
                let (seconds, color) = (time(dots, name), palette(1 - number));
                let result = dots.1.results[names.len() - 1 - row].1.as_ref();
                let text = result.map_or_else(remark, |measured| duration(dots.2(measured)));
                label(area, &text, (column(number), y), HPos::Right, color)?;
                // A ring around a dot, so that equal times do not hide each other.
                let (radius, style) =
                    if number == 0 { (8, color.stroke_width(2)) } else { (5, color.filled()) };
                if let Some(seconds) = seconds {
                    area.draw(&Circle::new(place(seconds.log10()), radius, style))?;
                }
            }
        }
        Ok(())
    })
}

/// A cell for each alphabet size and pattern length, in the colour of its fastest algorithm.
pub fn heat_map(rows: &[&[Trial]]) -> anyhow::Result<String> {
    let (left, top, height) = (62, 50, 52);
    let width = (WIDTH - left) / rows[0].len() as i32;
    canvas(top + height * rows.len() as i32, |area| {
        label(area, "pattern length", ((left + WIDTH) / 2, 10), HPos::Center, INK)?;
        label(area, "alphabet", (0, top - 14), HPos::Left, INK)?;
        for (trials, y) in rows.iter().zip((top..).step_by(height as usize)) {
            label(
                area,
                &trials[0].alphabet.unwrap_or(0).to_string(),
                (left - 12, y + height / 2),
                HPos::Right,
                INK,
            )?;
            for (trial, x) in trials.iter().zip((left..).step_by(width as usize)) {
                let middle = x + width / 2;
                if y == top {
                    label(area, &trial.pattern_len.to_string(), (middle, top - 14), HPos::Center, INK)?;
                }
                let Some((name, ratio)) = trial.winner() else { continue };
                area.draw(&Rectangle::new(
                    [(x, y), (x + width - 2, y + height - 2)],
                    color_of(name).filled(),
                ))?;
                label(area, name, (middle, y + 17), HPos::Center, WHITE)?;
                label(area, &times(ratio), (middle, y + 36), HPos::Center, WHITE)?;
            }
        }
        Ok(())
    })
}
