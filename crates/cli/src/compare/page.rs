//! The report as one HTML page: the plots, then the tables behind them.

use super::experiment::Experiment;
use super::lines::lines;
use super::measure::Measured;
use super::plot::{self, Dots};
use super::report::{QUANTITIES, Report, TOTAL_TIME, Table};

pub fn render(report: &Report, linear: bool) -> anyhow::Result<String> {
    let figure = |(caption, svg): &(String, String)| {
        format!("<section><h2>{}</h2>\n{svg}</section>\n", escape(caption))
    };
    // The heat map is its own table.
    let tables = if report.experiment == Some(Experiment::Map) { Vec::new() } else { report.tables() };
    Ok(format!(
        include_str!("page.html"),
        title = escape(&report.title),
        notes = escape(&report.notes().join("\n")),
        plots = plots(report, linear)?.iter().map(figure).collect::<String>(),
        tables = tables.iter().map(table).collect::<String>(),
    ))
}

/// The plots with their captions.
fn plots(report: &Report, linear: bool) -> anyhow::Result<Vec<(String, String)>> {
    let trials = &report.trials;
    Ok(match report.experiment {
        None => {
            let series: [Dots<'_>; 2] = [
                ("○ build".into(), &trials[0], |time| time.build),
                ("● search".into(), &trials[0], |time| time.search),
            ];
            vec![("Time, on a logarithmic scale".into(), plot::dots(&series)?)]
        }
        Some(Experiment::Worst | Experiment::OwnWorst | Experiment::Average) => {
            let series = [('○', &trials[0]), ('●', &trials[1])].map(|(mark, trial)| {
                (format!("{mark} length {}", trial.pattern_len), trial, Measured::total as _)
            });
            vec![(format!("{TOTAL_TIME}, by pattern length, on a logarithmic scale"), plot::dots(&series)?)]
        }
        Some(Experiment::Growth) => {
            let pairs =
                report.series().flat_map(|trials| QUANTITIES.iter().map(move |quantity| (trials, quantity)));
            let plots = pairs.map(|(trials, quantity)| {
                Ok((quantity.caption(&trials[0]), lines(trials, quantity, linear)?))
            });
            plots.collect::<anyhow::Result<_>>()?
        }
        Some(Experiment::Map) => {
            let caption = "The fastest to build and search, and its time over the default engine's";
            vec![(caption.into(), plot::heat_map(&report.series().collect::<Vec<_>>())?)]
        }
    })
}

fn table(table: &Table) -> String {
    let mut html = format!("<section><h2>{}</h2><table>\n", escape(&table.caption));
    for row in &table.rows {
        let span =
            if row.len() == 2 { format!(" colspan=\"{}\"", table.rows[0].len() - 1) } else { String::new() };
        let cells: String = row[1..].iter().map(|cell| format!("<td{span}>{}</td>", escape(cell))).collect();
        html += &format!("<tr><th>{}</th>{cells}</tr>\n", escape(&row[0]));
    }
    html + "</table></section>\n"
}

/// For text between tags; none goes into an attribute.
fn escape(text: &str) -> String {
    text.replace('&', "&amp;").replace('<', "&lt;")
}
