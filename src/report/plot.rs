//! Miss-ratio curves as a self-contained SVG image.

use std::fmt;

use itertools::Itertools;

use super::SimulationRow;
use crate::algorithms::opt;

const WIDTH: f64 = 800.0;
const HEIGHT: f64 = 480.0;
const LEFT: f64 = 70.0;
const RIGHT: f64 = 630.0;
const TOP: f64 = 50.0;
const BOTTOM: f64 = 420.0;

/// The least distance between two labels on the horizontal axis.
const LABEL_SPACING: f64 = 64.0;

/// Okabe and Ito's colours, which colour-blind readers can tell apart. They repeat with each pattern of dashes.
const COLOURS: [&str; 6] = ["#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9"];
const DASHES: [&str; 4] = ["none", "8 4", "2 3", "10 3 2 3"];

/// The miss ratio of each algorithm against the cache size, on a logarithmic axis. It prints as SVG.
pub struct MissRatioPlot<'a> {
    title: &'a str,
    rows: &'a [SimulationRow],
    capacities: Vec<usize>,
    /// The distance between grid lines, and how many lie above zero.
    step: f64,
    steps: u32,
}

impl<'a> MissRatioPlot<'a> {
    /// A curve for each algorithm in `rows`, with a bar for each confidence interval.
    pub fn new(title: &'a str, rows: &'a [SimulationRow]) -> Self {
        let highest = rows.iter().map(|row| row.miss_ratio).fold(1e-12, f64::max);
        let decade = 10f64.powf((highest / 10.0).log10().floor());
        let step = [1.0, 2.0, 5.0].into_iter().find(|it| highest <= 8.0 * it * decade).unwrap_or(10.0) * decade;
        let capacities = rows.iter().map(|row| row.k).sorted().dedup().collect();
        Self { title, rows, capacities, step, steps: (highest / step).ceil() as u32 }
    }

    fn x(&self, k: usize) -> f64 {
        let share = match self.capacities[..] {
            [least, .., greatest] => (k as f64 / least as f64).ln() / (greatest as f64 / least as f64).ln().max(1e-15),
            _ => 0.5,
        };
        LEFT + 15.0 + share * (RIGHT - LEFT - 30.0)
    }

    fn y(&self, miss_ratio: f64) -> f64 {
        BOTTOM - (miss_ratio / (self.step * f64::from(self.steps))).clamp(0.0, 1.0) * (BOTTOM - TOP)
    }

    fn axes(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let places = (-self.step.log10() - 1e-9).ceil().max(0.0) as usize;
        for value in (0..=self.steps).map(|line| self.step * f64::from(line)) {
            let y = self.y(value);
            writeln!(f, r##"<path d="M{LEFT} {y:.1}H{RIGHT}" stroke="#ddd"/>"##)?;
            text(f, LEFT - 8.0, y + 4.0, "end", format_args!("{value:.places$}"))?;
        }
        let mut labelled = f64::NEG_INFINITY;
        for &k in &self.capacities {
            let x = self.x(k);
            if x - labelled >= LABEL_SPACING {
                writeln!(f, r##"<path d="M{x:.1} {TOP}V{BOTTOM}" stroke="#ddd"/>"##)?;
                text(f, x, BOTTOM + 18.0, "middle", k)?;
                labelled = x;
            }
        }
        writeln!(f, r#"<path d="M{LEFT} {TOP}V{BOTTOM}H{RIGHT}" fill="none" stroke="black"/>"#)?;
        let unit = self.rows.first().map_or("pages", |row| row.k_unit);
        text(f, LEFT.midpoint(RIGHT), BOTTOM + 42.0, "middle", format_args!("cache size ({unit}, logarithmic)"))?;
        let middle = TOP.midpoint(BOTTOM);
        writeln!(f, r#"<text transform="translate(18 {middle}) rotate(-90)" text-anchor="middle">miss ratio</text>"#)
    }

    fn curve(&self, f: &mut fmt::Formatter<'_>, index: usize, name: &str) -> fmt::Result {
        let colour = if name == opt::ALGORITHM.name { "black" } else { COLOURS[index % COLOURS.len()] };
        let dashes = DASHES[index / COLOURS.len() % DASHES.len()];
        let rows = self.rows.iter().filter(|row| row.algorithm == name).sorted_by_key(|row| row.k).collect_vec();
        let points = rows.iter().map(|row| format!("{:.1},{:.1}", self.x(row.k), self.y(row.miss_ratio))).join(" ");
        writeln!(f, r#"<g stroke="{colour}" fill="{colour}" stroke-width="1.8">"#)?;
        writeln!(f, r#"<polyline points="{points}" fill="none" stroke-dasharray="{dashes}"/>"#)?;
        for row in rows {
            let (x, y) = (self.x(row.k), self.y(row.miss_ratio));
            let tip = format!("{name}, k = {}: {:.6}", row.k, row.miss_ratio);
            writeln!(f, r#"<circle cx="{x:.1}" cy="{y:.1}" r="2"><title>{tip}</title></circle>"#)?;
            if let Some(interval) = row.interval() {
                let [low, high] = interval.map(|misses| self.y(misses / row.requests as f64));
                writeln!(
                    f,
                    r#"<path d="M{x:.1} {low:.1}m-4 0h8m-4 0V{high:.1}m-4 0h8" fill="none" stroke-width="1"/>"#
                )?;
            }
        }
        let (x, y) = (RIGHT + 16.0, TOP + 6.0 + 17.0 * index as f64);
        writeln!(f, r#"<path d="M{x} {y}h32" stroke-dasharray="{dashes}"/></g>"#)?;
        text(f, x + 40.0, y + 4.0, "start", name)
    }
}

fn text(f: &mut fmt::Formatter<'_>, x: f64, y: f64, anchor: &str, content: impl fmt::Display) -> fmt::Result {
    writeln!(f, r#"<text x="{x:.1}" y="{y:.1}" text-anchor="{anchor}">{content}</text>"#)
}

impl fmt::Display for MissRatioPlot<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let title =
            self.title.replace(char::is_control, " ").replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;");
        write!(f, r#"<svg xmlns="http://www.w3.org/2000/svg" width="{WIDTH}" height="{HEIGHT}" "#)?;
        writeln!(f, r#"viewBox="0 0 {WIDTH} {HEIGHT}" font-family="sans-serif" font-size="13" role="img">"#)?;
        writeln!(f, r#"<title>Miss ratios on {title}</title><rect width="100%" height="100%" fill="white"/>"#)?;
        writeln!(f, r#"<text x="{LEFT}" y="28" font-size="16">Miss ratios on {title}</text>"#)?;
        self.axes(f)?;
        for (index, name) in self.rows.iter().map(|row| row.algorithm).unique().enumerate() {
            self.curve(f, index, name)?;
        }
        writeln!(f, "</svg>")
    }
}
