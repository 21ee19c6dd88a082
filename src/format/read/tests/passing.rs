//! Statements that are passed over, and the choice of an ideal among them.

use super::scripts::{M2_RING, SINGULAR_RING};
use super::*;

/// Each follows a statement that makes I the ideal of x.
const HARMLESS: [&[&str]; 2] = [
    &[
        "int t=timer; list L=facstd(I); for (int k=1; k<=size(L); k++) { ideal P=L[k]; print(P); }",
        "proc p(poly f) { ideal I=f; I=I,y; return(I); } p(z);",
        "proc p() { I=y; } \"I=y;\";",
        "ring s=0,(x,y),ds; poly I=y; I=I^2; setring r;",
        "execute(\"int k=2;\"); if (size(I)==0) { quit; }",
    ],
    &[
        "time C = res I\nscan(decompose I, P -> print degree P)\nJ = radical I",
        "f = g -> (I := ideal g; I = I^2)\nf y",
        "f = g -> I = ideal g\n\"I = 1\"",
        "Q = R/I\nfor I from 1 to 2 do print I",
    ],
];

const STARTS: [[&str; 2]; 2] = [[SINGULAR_RING, "ideal I=x;\n"], [M2_RING, "I = ideal x\n"]];

#[test]
fn what_cannot_reach_the_ideal_is_passed_over_with_a_note() {
    for (start, cases) in STARTS.iter().zip(HARMLESS) {
        for statements in cases {
            let input = read(&(start.concat() + statements));
            assert_eq!(shown(&input), "x", "{statements}");
            let [passed, taken] = &input.notes[..] else { panic!("{:?}", input.notes) };
            assert!(passed.starts_with("passed over") && passed.contains("line 3 `"), "{passed}");
            assert!(taken.starts_with("took") && taken.contains(" I"), "{taken}");
        }
    }
}

#[test]
fn what_may_change_the_ideal_is_refused_and_points_to_the_packages() {
    let singular = [
        ("for (int i=1; i<3; i++) { I=I,y; }", "3:1: this `for` loop"),
        ("execute(\"I=y\");", "`execute`"),
        ("string s=\"I=y\"; execute(s);", "`execute`"),
        ("proc p() { I=y; } proc q() { p(); }\nq();", "4:1: `q` is a procedure"),
        ("proc p(alias ideal J) { J=y; } p(I);", "`alias`"),
        ("LIB \"own.lib\"; change(I);", "`change` may be a procedure"),
        ("ideal J=y; I=radical(I);", "`radical`"),
        ("poly f=lead(x); f=y; I=f;", "`lead`"),
        ("def f=timer; ring s=0,x,dp; poly f=x; poly f=x; ideal I=f;", "`timer`"),
        ("int i=1; i++; I=x^i;", "`i`"),
        ("if (size(I)>0) { quit; } I=y;", "may end here"),
    ];
    let m2 = [
        ("for i to 2 do I = I*y", "3:1: this `for` loop"),
        ("J = ideal y\nI = saturate I", "4:5: the function `saturate`"),
        ("load \"more.m2\"", "`load`"),
        ("print(I = ideal y)", "`print`"),
        ("g = i -> I = 1\nf = method()\nf ZZ := g\nI = ideal z\nf 1", "`f` is a procedure"),
        ("I += ideal y", "`I`"),
        ("value \"I = ideal y\"", "`value`"),
        ("f = () -> I = ideal y\ng = {f}\ng#0()", "is a procedure"),
    ];
    for (start, cases) in STARTS.iter().zip([&singular[..], &m2]) {
        for (statements, cause) in cases {
            assert_refused(&(start.concat() + statements), cause);
            assert_refused(&(start.concat() + statements), "Singular or Macaulay2 package");
        }
    }
}

#[test]
fn a_ring_that_may_have_changed_makes_later_ideals_unknown() {
    assert_refused(
        &format!("{SINGULAR_RING}ring s=7,x,dp; if (1) {{ setring r; }} ideal I=x;"),
        "another ring",
    );
    for change in ["T = first {R}", "if true then use R", "f = () -> QQ[x]; f()", "T = reesAlgebra ideal x"] {
        let text = format!("{M2_RING}S = ZZ/7[x]\n{change}\n");
        assert_refused(&format!("{text}I = ideal x"), "ring");
        assert_eq!(read(&format!("{text}use S\nI = ideal x")).ring.characteristic(), 7);
    }
}

#[test]
fn no_earlier_ideal_stands_in_for_one_that_is_written_out() {
    for last in ["ideal J=cyclic(3);", "ideal J=I,0.5*y;", "ideal J; for (int i=1; i<3; i++) { J=J+I^i; }"] {
        assert_refused(&(STARTS[0].concat() + last), "the ideal J depends on that (--ideal I takes another)");
    }
    assert_eq!(shown(&read(&(STARTS[0].concat() + "ring s=0,x,dp; ideal J=imap(r,I);"))), "x");
    assert_refused("R = QQ[x]\nend\nI = ideal x", "2:1: Macaulay2 stops reading here");
    let notes = read(&(STARTS[0].concat() + "ideal J=eliminate(I,y);")).notes;
    assert_eq!(notes[1], "took the ideal I; what the file goes on to compute (J) is not read");
}

#[test]
fn homogenising_needs_the_generators_themselves() {
    let options = ReadOptions { homogenize: true, ..Default::default() };
    let error = ideal((STARTS[0].concat() + "I=std(I);").as_bytes(), &options).unwrap_err();
    assert!(error.to_string().contains("--homogenize"), "{error}");
}
