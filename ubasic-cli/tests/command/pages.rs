//! The blocks of code in a page of the docs. `cargo xtask promises` includes this file too.

pub struct Block<'a> {
    /// What follows its opening fence, such as `basic modern`.
    pub mark: &'a str,
    pub text: &'a str,
    /// How CHANGELOG.md names it, if it is an example in BASIC or Rust: `docs/tutorial.md#loops` for the first under that
    /// heading, and `docs/tutorial.md#loops (2)` for the second.
    pub name: Option<String>,
}

/// `page` is the path of `text` in the repository.
pub fn blocks<'a>(page: &str, text: &'a str) -> Vec<Block<'a>> {
    let (mut anchor, mut anchors_of_examples, mut blocks) = (String::new(), Vec::new(), Vec::new());
    for [prose, block] in Vec::from_iter(text.split("```")).as_chunks().0 {
        anchor = prose.lines().rfind(|line| line.starts_with('#')).map_or(anchor, anchor_of);
        let (mark, text) = block.split_once('\n').unwrap_or((block, ""));
        let name = (mark.starts_with("basic") || mark.starts_with("rust")).then(|| {
            anchors_of_examples.push(anchor.clone());
            match anchors_of_examples.iter().filter(|&other| *other == anchor).count() {
                1 => format!("{page}#{anchor}"),
                count => format!("{page}#{anchor} ({count})"),
            }
        });
        blocks.push(Block { mark, text, name });
    }
    blocks
}

/// As in a link to that heading.
fn anchor_of(heading: &str) -> String {
    let words = heading.trim_start_matches('#').trim().to_lowercase().replace(' ', "-");
    words.replace(|next: char| !next.is_alphanumeric() && !"-_".contains(next), "")
}

#[test]
fn an_example_is_named_by_its_page_its_heading_and_its_place_there() {
    let page =
        "# Top\n```rust\n# hidden\n```\n## `for`, and loops\n```basic\n```\n```text\n```\n```basic modern\n```\n";
    let names = Vec::from_iter(blocks("a.md", page).into_iter().filter_map(|block| block.name));
    assert_eq!(names, ["a.md#top", "a.md#for-and-loops", "a.md#for-and-loops (2)"]);
}
