//! A cactus plot: for each solver, its solved cases from quickest to slowest.

use crate::Results;

const LEFT: f64 = 70.0;
const RIGHT: f64 = 560.0;
const TOP: f64 = 20.0;
const BOTTOM: f64 = 380.0;
/// The time axis starts at this power of ten, in seconds.
const LOWEST_POWER: i32 = -3;
/// From Okabe and Ito's palette, which colour-blind readers can tell apart.
const COLOURS: [&str; 7] =
    ["#0072b2", "#56b4e9", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#000000"];

pub fn plot(results: &Results) -> String {
    let cases = results.rows.len();
    let (low, high) = (f64::from(LOWEST_POWER), results.timeout.as_secs_f64().log10());
    let x = |solved: usize| LEFT + (RIGHT - LEFT) * solved as f64 / cases as f64;
    let y =
        |seconds: f64| BOTTOM - (BOTTOM - TOP) * (seconds.log10().max(low) - low) / (high - low);

    let mut parts = Vec::new();
    for seconds in (LOWEST_POWER..=high as i32).map(|power| 10f64.powi(power)) {
        parts.push(grid_line((LEFT, y(seconds)), (RIGHT, y(seconds))));
        parts.push(label(LEFT - 8.0, y(seconds) + 4.0, "end", &format!("{seconds} s")));
    }
    for solved in (0..=cases).step_by(round_step(cases)) {
        parts.push(grid_line((x(solved), TOP), (x(solved), BOTTOM)));
        parts.push(label(x(solved), BOTTOM + 18.0, "middle", &solved.to_string()));
    }
    let caption = format!("cases solved within the time shown, of {cases}");
    parts.push(label((LEFT + RIGHT) / 2.0, BOTTOM + 42.0, "middle", &caption));

    for (column, name) in results.names.iter().enumerate() {
        let mut times: Vec<f64> =
            results.rows.iter().filter_map(|(_, runs)| runs[column].seconds()).collect();
        times.sort_by(f64::total_cmp);
        let colour = COLOURS[column % COLOURS.len()];
        let points = times.iter().enumerate().map(|(index, &time)| (x(index + 1), y(time)));
        parts.push(curve(points, colour, 2));
        let key = TOP + 10.0 + 22.0 * column as f64;
        parts.push(curve([(RIGHT + 16.0, key), (RIGHT + 40.0, key)], colour, 3));
        parts.push(label(RIGHT + 46.0, key + 4.0, "start", &format!("{name} ({})", times.len())));
    }
    format!(
        "<svg xmlns='http://www.w3.org/2000/svg' viewBox='0 0 800 436' font-family='sans-serif' \
         font-size='13'>\n<rect width='800' height='436' fill='white'/>\n{}\n</svg>\n",
        parts.join("\n")
    )
}

/// The least of 1, 2, 5, 10, 20, … that gives at most ten steps.
fn round_step(cases: usize) -> usize {
    let mut steps = (0..10).flat_map(|power| [1, 2, 5].map(|digit| digit * 10usize.pow(power)));
    steps.find(|step| cases <= step * 10).unwrap_or(cases)
}

fn curve(points: impl IntoIterator<Item = (f64, f64)>, colour: &str, width: u8) -> String {
    let points: Vec<String> = points.into_iter().map(|(x, y)| format!("{x:.1},{y:.1}")).collect();
    let points = points.join(" ");
    format!("<polyline points='{points}' fill='none' stroke='{colour}' stroke-width='{width}'/>")
}

fn grid_line(from: (f64, f64), to: (f64, f64)) -> String {
    curve([from, to], "#dddddd", 1)
}

fn label(x: f64, y: f64, anchor: &str, text: &str) -> String {
    let text = text.replace('&', "&amp;").replace('<', "&lt;");
    format!("<text x='{x:.1}' y='{y:.1}' text-anchor='{anchor}'>{text}</text>")
}
