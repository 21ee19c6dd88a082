//! The layout of `src`, as `docs/pipeline.md` gives it: the order of the layers, and no circles of files.
//!
//! A file uses another if it imports or names an item that the other defines. Methods are not followed.

mod graph;
mod source;
mod tokens;

use std::collections::BTreeMap;
use std::path::Path;

use graph::Graph;

/// Each uses only those before it.
const LAYERS: [&str; 16] = [
    "error.rs",
    "mutex.rs",
    "watch.rs",
    "durable.rs",
    "arith",
    "poly",
    "run",
    "groebner",
    "proof",
    "modular",
    "ideal",
    "geometry",
    "task",
    "format",
    "cli",
    "workloads.rs",
];

fn layer(file: &str) -> Option<usize> {
    LAYERS.iter().position(|&layer| file.split('/').next() == Some(layer))
}

/// The folder in `proof` that a file is in.
fn argument(file: &str) -> Option<&str> {
    Some(file.strip_prefix("proof/")?.split_once('/')?.0)
}

fn against_the_order(graph: &Graph) -> Vec<String> {
    let strays = graph.files().filter(|&file| file != "lib.rs" && layer(file).is_none());
    let upward =
        graph.mentions_where(|from, to| from != "lib.rs" && (to == "lib.rs" || layer(from) < layer(to)));
    strays.map(|file| format!("{file} is in no layer")).chain(upward).collect()
}

fn across_arguments(graph: &Graph) -> Vec<String> {
    graph.mentions_where(|from, to| argument(from).zip(argument(to)).is_some_and(|(a, b)| a != b))
}

fn of_the_crate() -> Graph {
    let src = Path::new(env!("CARGO_MANIFEST_DIR")).join("src");
    Graph::new(|file| std::fs::read_to_string(src.join(file)).ok())
}

fn of_texts(files: &[(&str, &str)]) -> Graph {
    let files: BTreeMap<_, _> = files.iter().copied().collect();
    Graph::new(|file| files.get(file).map(ToString::to_string))
}

#[track_caller]
fn assert_none(faults: &[String]) {
    assert!(faults.is_empty(), "\n{}", faults.join("\n"));
}

#[test]
fn each_layer_uses_only_earlier_ones() {
    let graph = of_the_crate();
    assert!((0..LAYERS.len()).all(|place| graph.files().any(|file| layer(file) == Some(place))));
    assert_none(&against_the_order(&graph));
}

#[test]
fn no_files_use_each_other_in_a_circle() {
    assert_none(&of_the_crate().circles());
}

#[test]
fn no_argument_of_a_proof_uses_another() {
    let graph = of_the_crate();
    assert!(graph.files().any(|file| argument(file).is_some()));
    assert_none(&across_arguments(&graph));
}

#[test]
fn a_use_is_found_however_it_is_spelt() {
    let with = |text| {
        against_the_order(&of_texts(&[
            ("lib.rs", "mod arith; mod poly; pub use poly::Ring as Public;"),
            ("arith/mod.rs", text),
            ("poly/mod.rs", "mod ring; pub(crate) use self::ring::{Ring, ring};"),
            ("poly/ring.rs", "pub struct Ring; pub fn ring() {}"),
        ]))
    };
    for text in [
        "use crate::Public;",
        "pub(crate) use crate::poly::Ring;",
        "use super::{poly::{Ring as _}};",
        "use crate::poly::{self as p}; fn f() { p::ring() }",
        "fn f<'a>(_: &'a u8) { '\"'; crate::poly::Ring::new::<u8>(); }",
        "#[cfg(test)] use std::fmt; use crate::poly::ring::*;",
        "struct S { #[cfg(test)] a: u8, b: crate::Public }",
    ] {
        assert_eq!(with(text), ["arith/mod.rs uses poly/ring.rs"], "{text}");
    }
    for text in [
        "/// [`crate::Public`]\n/* /* */ crate::Public */ fn f() {}",
        r##"const A: [&str; 2] = ["\" crate::Public", r#"" crate::Public"#];"##,
        "#[cfg(test)] mod tests { use crate::Public; } #[cfg(test)] fn f(_: u8, _: crate::Public) {}",
    ] {
        assert_none(&with(text));
    }
}

#[test]
fn a_circle_is_found_but_a_re_export_makes_none() {
    let with = |parent: &str| {
        let parent = format!("mod a; mod b; pub use a::A; pub struct Own; {parent}");
        let (a, b) = ("use super::b::B; pub struct A;", "use super::Own; pub struct B;");
        of_texts(&[("lib.rs", "mod run;"), ("run/mod.rs", &parent), ("run/a.rs", a), ("run/b.rs", b)])
            .circles()
    };
    assert_none(&with(""));
    assert_eq!(with("fn f(_: A) {}"), ["run/a.rs -> run/b.rs -> run/mod.rs -> run/a.rs"]);
}

#[test]
fn an_argument_that_uses_another_and_a_file_in_no_layer_are_found() {
    let graph = of_texts(&[
        ("lib.rs", "mod proof; mod stray;"),
        ("stray.rs", ""),
        ("proof/mod.rs", "mod a; mod b; pub struct Shared;"),
        ("proof/a/mod.rs", "use super::{Shared, b::B};"),
        ("proof/b/mod.rs", "pub struct B(super::Shared);"),
    ]);
    assert_eq!(across_arguments(&graph), ["proof/a/mod.rs uses proof/b/mod.rs"]);
    assert_eq!(against_the_order(&graph), ["stray.rs is in no layer"]);
}
