//! The commands of the manual's worked examples print what its pages show.

use std::path::Path;

use crate::support::{conelift_in, root};

/// Whether the output has the lines shown, where `...` stands for one or more lines.
fn matches(shown: &[&str], output: &[&str]) -> bool {
    match shown {
        [] => output.is_empty(),
        ["...", rest @ ..] => (1..=output.len()).any(|skipped| matches(rest, &output[skipped..])),
        [line, rest @ ..] => output.first() == Some(line) && matches(rest, &output[1..]),
    }
}

/// Runs the commands of a page in `folder`, and returns their outputs.
fn outputs_of(page: &str, folder: &Path) -> Vec<String> {
    let page = std::fs::read_to_string(root().join("docs").join(page)).unwrap();
    let blocks = page.split("```console\n").skip(1).map(|text| text.split_once("```").unwrap().0);
    let mut outputs = Vec::new();
    for run in blocks.flat_map(|block| block.split("$ conelift ").skip(1)) {
        let (arguments, shown) = run.split_once('\n').unwrap();
        let output = conelift_in(folder, &arguments.replace('\'', "")).ok();
        assert!(
            matches(&shown.lines().collect::<Vec<_>>(), &output.lines().collect::<Vec<_>>()),
            "conelift {arguments} prints\n{output}\nbut the page has\n{shown}"
        );
        outputs.push(output);
    }
    assert!(!outputs.is_empty() && outputs.len() == page.matches("\n$ ").count());
    outputs
}

/// A folder with the files of one in `data`, where commands may write.
fn copy_of(name: &str) -> tempfile::TempDir {
    let folder = tempfile::tempdir().unwrap();
    for file in std::fs::read_dir(root().join("data").join(name)).unwrap().map(Result::unwrap) {
        std::fs::copy(file.path(), folder.path().join(file.file_name())).unwrap();
    }
    folder
}

#[test]
fn the_papers_page_shows_the_real_output() {
    for output in outputs_of("paper.md", copy_of("paper").path()) {
        assert!(output.is_empty() || output.ends_with("Proved over Q.\n"), "{output}");
    }
}

#[test]
fn the_classical_examples_show_the_real_output() {
    let folder = copy_of("examples");
    outputs_of("examples.md", folder.path());
    outputs_of("syzygies.md", folder.path());
    outputs_of("components.md", folder.path());
}
