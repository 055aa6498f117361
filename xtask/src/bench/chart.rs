//! Draws docs/performance.svg.

use std::{fmt::Write, fs};

use anyhow::Result;

use crate::toolchain::root;

const WIDTH: f64 = 680.0;
const ROW: usize = 24;
/// Where the bars start, and the length of a panel's longest.
const LEFT: f64 = 140.0;
const LONGEST: f64 = 480.0;

pub struct Panel {
    pub title: &'static str,
    /// Those whose name starts with `ubasic` stand out.
    pub bars: Vec<(&'static str, f64)>,
}

pub fn draw(panels: &[Panel]) -> Result<()> {
    let (mut shapes, mut y) = (String::new(), 0);
    for Panel { title, bars } in panels {
        y += ROW + ROW / 2;
        writeln!(shapes, r#"<text x="12" y="{}" font-weight="bold">{title}</text>"#, y - 8)?;
        let most = bars.iter().map(|&(_, speed)| speed).fold(0.0, f64::max);
        for &(name, speed) in bars {
            let (length, colour) =
                (speed / most * LONGEST, if name.starts_with("ubasic") { "#1f6feb" } else { "#afb8c1" });
            writeln!(shapes, r#"<text x="{}" y="{}" text-anchor="end">{name}</text>"#, LEFT - 8.0, y + 15)?;
            writeln!(shapes, r#"<rect x="{LEFT}" y="{y}" width="{length:.0}" height="20" fill="{colour}"/>"#)?;
            writeln!(shapes, r#"<text x="{:.0}" y="{}">{speed:.1}</text>"#, LEFT + length + 6.0, y + 15)?;
            y += ROW;
        }
    }
    let size = format!(r#"width="{WIDTH}" height="{}""#, y + ROW / 2);
    let chart = format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" {size} font-family=\"sans-serif\" font-size=\"14\">\n\
         <rect {size} fill=\"white\"/>\n{shapes}</svg>\n"
    );
    Ok(fs::write(root().join("docs/performance.svg"), chart)?)
}
