//! The commands of docs/paper.md print what the page shows.

use crate::support::{conelift_in, root};

/// Whether the output has the lines shown, where `...` stands for one or more lines.
fn matches(shown: &[&str], output: &[&str]) -> bool {
    match shown {
        [] => output.is_empty(),
        ["...", rest @ ..] => (1..=output.len()).any(|skipped| matches(rest, &output[skipped..])),
        [line, rest @ ..] => output.first() == Some(line) && matches(rest, &output[1..]),
    }
}

#[test]
fn the_page_shows_the_real_output() {
    let page = std::fs::read_to_string(root().join("docs/paper.md")).unwrap();
    let blocks = page.split("```console\n").skip(1).map(|text| text.split_once("```").unwrap().0);
    let mut commands = 0;
    for run in blocks.flat_map(|block| block.split("$ conelift ").skip(1)) {
        let (arguments, shown) = run.split_once('\n').unwrap();
        let output = conelift_in(&root().join("data/paper"), arguments).ok();
        assert!(
            matches(&shown.lines().collect::<Vec<_>>(), &output.lines().collect::<Vec<_>>()),
            "conelift {arguments} prints\n{output}\nbut the page has\n{shown}"
        );
        assert!(output.ends_with("Proved over Q.\n"), "{output}");
        commands += 1;
    }
    assert!(commands > 0 && commands == page.matches("\n$ ").count());
}
