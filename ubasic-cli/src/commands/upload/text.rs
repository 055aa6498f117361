//! A script as a chip wants it, which has no room to be lenient.

/// Plain lines, and for each the number of its line in the file.
pub struct ChipText {
    pub bytes: Vec<u8>,
    pub lines: Vec<usize>,
}

impl ChipText {
    /// Where lines run in the order of their numbers, a chip needs them in that order, and only the last of each number.
    pub fn new(text: &str, sorts_lines: bool) -> Self {
        let is_kept =
            |&(number, line): &(usize, &str)| !(line.trim().is_empty() || number == 1 && line.starts_with("#!"));
        let lines: Vec<(usize, &str)> = (1..).zip(text.lines()).filter(is_kept).collect();
        let mut blocks: Vec<_> = lines.chunk_by(|_, (_, line)| label(line).is_none()).collect();
        if sorts_lines {
            blocks.reverse();
            blocks.sort_by_key(|block| label(block[0].1));
            blocks.dedup_by_key(|block| label(block[0].1));
        }
        let lines = blocks.concat();
        let text: String = lines.iter().map(|(_, line)| with_plain_blanks(line) + "\n").collect();
        Self { bytes: text.into_bytes(), lines: lines.iter().map(|&(number, _)| number).collect() }
    }
}

fn label(line: &str) -> Option<u64> {
    line.trim_start().split(|next: char| !next.is_ascii_digit()).next()?.parse().ok()
}

fn with_plain_blanks(line: &str) -> String {
    let parts = line.split('"').enumerate();
    let plain =
        |(index, part): (usize, &str)| if index % 2 == 0 { part.replace('\u{a0}', " ") } else { part.to_owned() };
    parts.map(plain).collect::<Vec<_>>().join("\"")
}

#[cfg(test)]
mod tests {
    use super::ChipText;

    #[test]
    fn lines_are_sorted_only_where_the_dialect_does() {
        let text = "#!/bin/ubasic\nrem top\n20 b\n  after\n\n10\u{a0}a \"\u{a0}\"\n20 c\n9 z";
        let sorted = ChipText::new(text, true);
        assert_eq!(sorted.bytes, "rem top\n9 z\n10 a \"\u{a0}\"\n20 c\n".as_bytes());
        assert_eq!(sorted.lines, [2, 8, 6, 7]);
        assert_eq!(ChipText::new(text, false).lines, [2, 3, 4, 6, 7, 8]);
    }
}
