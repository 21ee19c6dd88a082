//! The writers on an answer that no command gives.

use super::Format;
use crate::task::{Answer, Datum, Fragment, Remark, Shown, Task, solve};
use crate::{Ideal, Options};

/// The radical of (x^2), with further findings of every kind.
fn answer() -> Answer {
    let mut answer =
        solve(&Ideal::parse("x,y\n0\nx^2").unwrap(), &Task::Radical {}, Default::default()).unwrap();
    let ideal = answer.description.ideals()[0].clone();
    let numbers = |row: [i32; 2]| row.map(Datum::integer);
    let forms = Fragment::Forms(answer.input.generators());
    let loci = vec![vec![Datum::integer(2), ideal.into()]];
    answer
        .description
        .finding("is_smooth", Datum::Truth(true))
        .finding("twists", Datum::list(numbers([-1, 4])))
        .finding("betti", Datum::list([[1, 0], [0, 12]].map(|row| Datum::list(numbers(row)))))
        .finding(
            "sums",
            Datum::Table { columns: &[["a", "as"], ["b", "bs"]], rows: vec![numbers([3, 5]).into()] },
        )
        .finding("loci", Datum::Table { columns: &[["k", "ks"], ["locus", "loci"]], rows: loci })
        .remark(Shown::InBoth, Remark::paragraph("K_1 in P^1 has ").then(forms, "."));
    answer
}

#[track_caller]
fn assert_written(format: Format, parts: &[&str]) {
    let (answer, mut bytes) = (answer(), Vec::new());
    format.answer(&answer, false).unwrap().write(&mut bytes, &Options::default().runner).unwrap();
    let text = String::from_utf8(bytes).unwrap();
    for part in parts {
        assert!(text.contains(part), "{part:?} is not in:\n{text}");
    }
}

#[test]
fn a_person_gets_new_findings_under_their_names() {
    let text = [
        "\n\nIs smooth    yes\nTwists       -1, 4\n\nBetti:\n   1   0\n   0  12\n",
        "\nSums:\n  A  B\n  3  5\n\nRadical of I: dimension 0, degree 1; Gröbner basis of 1 element\n  (x)\n",
        "\n\nK_1 in P^1 has x^2.\n",
    ];
    assert_written(Format::Text, &text);
    let latex = [
        "\n\nIs smooth: yes.\n\nTwists: $-1$, $4$.\n",
        "\nBetti:\n\\begin{tabular}{rr}\n$1$ & $0$ \\\\\n$0$ & $12$\n\\end{tabular}\n",
        "\n\nK\\_1 in $\\mathbb{P}^{1}$ has $x^{2}$.\n",
    ];
    assert_written(Format::Latex, &latex);
}

#[test]
fn a_program_gets_new_findings_under_their_names() {
    let json = [
        "\"is_smooth\": true,\n \"twists\": [-1, 4],\n \"betti\": [\n  [1, 0],\n  [0, 12]\n ],",
        "\"sums\": [\n  {\"a\": 3, \"b\": 5}\n ],",
        "\"k\": 2,\n   \"locus\": {\n    \"generators\": [\n     \"x\"",
    ];
    assert_written(Format::Json, &json);
    let singular = [
        "int clIsSmooth = 1;\nlist clTwists = list(-1, 4);\nlist clBetti = list(\n list(1, 0),\n list(0, 12));",
        "list clKs = list(2);\nlist clLoci = list(\n ideal(\n  x));\nattrib(clLoci[1],\"isSB\",1);",
    ];
    assert_written(Format::Singular, &singular);
    assert_written(Format::M2, &["clIsSmooth = true;\nclTwists = {-1, 4};", "clAs = {3};\nclBs = {5};"]);
}
