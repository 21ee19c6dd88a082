//! Singular and Macaulay2 files.

use super::super::expand::{Expander, Fraction};
use super::super::limits::MAX_NESTING;
use super::*;
use crate::poly::Field;

pub(super) const SINGULAR_RING: &str = "ring r = 0, (x,y,z), dp;\n";
pub(super) const M2_RING: &str = "R = QQ[x,y,z]\n";

/// Statements that define I, and its generators.
pub(super) const SINGULAR: &[(&str, &str)] = &[
    ("poly f=2x2y-1/3z3; ideal I=f;", "6*x^2*y-z^3"),
    ("ideal I = 2x^2+xy^2-x2^3;", "x^6-x^2*y^2-4*x^2"),
    ("ideal I = x/2+1/3*y, 1/2x-y, x/2/3+y, 2/3^2*x-y;", "3*x+2*y, x-2*y, 3*x+2*y, 4*x-9*y"),
    ("ideal I = (7)/(2)*x+y, (7 div 2)*x-2^2*z, x^2^3-y**6;", "3*x+y, 3*x-4*z, x^6-y^6"),
    ("number n=2; bigint b=7; ideal I = x/n+b/2*y, 3000000001/ 2*x+z;", "x+7*y, 3000000001*x+2*z"),
    ("int n=2; poly f(1)=x^n; /* ; */ ideal I=f(1)-var(n+1)^2; // ideal I=1;", "x^2-z^2"),
    ("matrix M[2][2]=x,y,z; M[2,2]=x; ideal I=det(M), M[1,2];", "x^2-y*z, y"),
    ("matrix M[2][3]=x,y,z,y,z,x; ideal I=minor(M,2);", "y^2-x*z, x^2-y*z, x*y-z^2"),
    ("matrix M[3][3]=x,y,z,y,z,x,z,x,y; ideal I=det(M), minor(M,4);", "x^3+y^3-3*x*y*z+z^3"),
    ("matrix A[1][2]=x,y; matrix B[5][5]=transpose(A); ideal I=A*B, (2*A-A);", "x^2+y^2, x, y"),
    ("ideal J=x,y; ideal I=J^2+ideal(z)*J+z3;", "x^2, x*y, y^2, x*z, y*z, z^3"),
    ("ideal I; I=I,x2; I[4]=y2; I=I,I[2]+z2;", "x^2, y^2, x^2+z^2"),
    ("poly xy=z; ideal I=xy, maxideal(1)*x;", "z, x^2, x*y, x*z"),
    ("LIB \"elim.lib\"; option(redSB); short=0; ideal I=x; I; print(dim(std(I))); \"done\";", "x"),
    ("ring s=7,(a,b),(c,lp); poly f=a; setring r; ideal I=8x+y;", "8*x+y"),
    ("ideal I=x2-y2; ideal I=I,z3; poly f=x; poly f=f+y; I=I,f;", "z^3, y"),
    ("ideal I=x; // C:\\\nI=y;\nI=I,y\\\nz;", "x, y*z"),
    ("ideal I=x; ring s=7,(x,y),dp; ideal I=y; setring r; I[size(I)+1]=8y+z;", "x, 8*y+z"),
    ("ideal I=jacob(x2y+z), diff(x3+y,x), homog(x2+y+1,z);", "x*y, x^2, 1, x^2, x^2+y*z+z^2"),
    ("ideal J=x2-yz,xy; ideal I=minor(jacob(J),2);", "2*x^2+y*z, y^2, x*y"),
    ("ideal I=intersect(ideal(x-1),ideal(x,y)); I=std(I);", "x*y-y, x^2-x"),
];

pub(super) const M2: &[(&str, &str)] = &[
    ("I = ideal(x/2+1/3*y, x^2^3-y^6, x/-2*y+z^2)", "3*x+2*y, x^6-y^6, x*y-2*z^2"),
    ("f = x^2 +\n y^2\n-z^2\nI = ideal(f,\n x\n -y) -- done", "x^2+y^2, x-y"),
    ("I = ideal x*y + ideal z^2 -* ideal 1 *-", "x*y, z^2"),
    ("J = ideal{x,y}; I = J^2 + z*J + J_1*R_2^2", "x^2, x*y, y^2, x*z, y*z, y*z^2"),
    ("M = matrix{{x,y},{y,z}} | matrix{{z},{x}}; I = minors(2,M)", "y^2-x*z, x^2-y*z, x*y-z^2"),
    ("M = matrix{{x,y},{z,0}}; I = ideal((ideal M)_1, M_(0,1)^2, det(M*transpose M))", "z, y^2, y^2*z^2"),
    ("I = ideal(0_R, 2_R*x+1_R*y) + ideal(0_R)", "2*x+y"),
    ("I = ideal(y..z) * ideal vars R", "x*y, y^2, y*z, x*z, y*z, z^2"),
    ("L = {x, 10^20*y+z}; I = ideal L#1", "100000000000000000000*y+z"),
    ("I = ideal genericMatrix(R,y,1,2)", "y, z"),
    ("I = ideal det genericSymmetricMatrix(R,2)", "y^2-x*z"),
    ("I = ideal(genericSkewMatrix(R,3) * matrix{{1},{1},{1}})", "x+y, x-z, y+z"),
    ("S = ZZ/7[x,w]\nuse R\nI = ideal(8*x+y)\nprint dim I\nI == I;", "8*x+y"),
    ("M = matrix{{x,y,z},{y,z,x^2}}; I = ideal M_{0,2} + ideal M^{1}", "x, y, z, x^2, y, z, x^2"),
    ("M = matrix{{x,y},{z,1}}; I = ideal((ideal M)_1, (ideal(M,x))_1)", "z, y"),
    ("I = ideal x\n///\nI = ideal y ////\n///", "x"),
    ("S = ZZ/7[x,y]\nT = R\nI = ideal(x+8*y)", "x+8*y"),
    ("S = ZZ/7[a]\nI = ideal(x+8*y -* \n *- + z)", "x+8*y+z"),
    ("f_1 = x^2; f_2 = y; I = ideal 0; I = I + ideal(f_1, f_2)", "x^2, y"),
    ("I = ideal\"xz-1/2y2, (x+y)2 z\" + ideal matrix\"x;y3\"", "y^2-2*x*z, x^2*z+2*x*y*z+y^2*z, x, y^3"),
    ("A = matrix{{0,x,y,1},{0,0,z,y},{0,0,0,x},{0,0,0,0}}; I = pfaffians(4, A - transpose A)", "x^2-y^2+z"),
    ("I = trim intersect(ideal x, ideal(y,z)) + ideal jacobian(x^3)", "x*z, x*y, x^2"),
];

#[test]
fn statements_have_the_value_that_their_system_gives() {
    for (ring, cases) in [(SINGULAR_RING, SINGULAR), (M2_RING, M2)] {
        for (statements, expected) in cases {
            assert_eq!(shown(&read(&format!("{ring}{statements}"))), *expected, "{statements}");
        }
    }
}

#[test]
fn rings_get_their_variables_and_field() {
    for (text, variables, characteristic) in [
        ("int n=2; ring r=0,(x(0..n)),dp; ideal I=x(1..2);", "x(0) x(1) x(2)", 0),
        (
            "ring r=(ZZ/7),(x(1..2)(1..2),y(2..1)),(dp(2),lp); ideal I=y(1);",
            "x(1)(1) x(1)(2) x(2)(1) x(2)(2) y(2) y(1)",
            7,
        ),
        ("ring r=QQ[a,b_1]; ideal I=b_1;", "a b_1", 0),
        ("ring r; ideal I=x;", "x y z", 32003),
        ("kk = ZZ/101;\nS = kk[a..c];\nI = ideal(2a^2-b*c);", "a b c", 101),
        ("n = 1; R = QQ[x_0..x_(n+1), t, MonomialOrder => Eliminate 1]; ideal x_n", "x_0 x_1 x_2 t", 0),
        ("restart\n(ZZ/5)[p_(1,1)..p_(2,2)]\nI = ideal p_(2,1)", "p_1_1 p_1_2 p_2_1 p_2_2", 5),
        ("-- a ring r = ...\nR = GF(3)[vars(24..26)]; I = ideal A\nend\nI = 1", "y z A", 3),
    ] {
        let input = read(text);
        assert_eq!(
            (input.ring.variables().join(" "), input.ring.characteristic()),
            (variables.into(), characteristic)
        );
        assert!(!input.generators.is_empty(), "{text}");
    }
}

#[test]
fn the_last_ideal_is_taken_unless_one_is_chosen() {
    let text = "ring r=0,(x,y),dp;\nideal I=x,\n 8x-y;\nring s=5,z,dp;\nideal K=z;\nideal J=z2;";
    let input = read(text);
    assert_eq!(
        (shown(&input), input.notes),
        ("z^2".into(), vec!["took the last of 3 ideals, J".to_string()])
    );
    let choose = |name: &str| {
        let options = ReadOptions { ideal: Some(name.into()), characteristic: Some(7), ..Default::default() };
        ideal(text.as_bytes(), &options)
    };
    let input = choose("I").unwrap();
    assert_eq!((shown(&input), input.place(1), input.notes), ("x, x-y".into(), "input:3".into(), vec![]));
    assert!(choose("L").unwrap_err().to_string().contains("the file has I, K, J"));
}

#[test]
fn surprising_readings_are_noted() {
    let notes = read("ring r=0,(x,y),dp;\nideal I=2x^2,\n1 / 2*x+y;").notes;
    assert!(matches!(&notes[..], [a, b] if a.contains("4*x^2") && b.starts_with("line 3")), "{notes:?}");
}

#[test]
fn the_syntax_comes_from_the_option_then_the_extension_then_the_content() {
    let reads = |name: &str, syntax| {
        let options = ReadOptions { file_name: Some(name.into()), syntax, ..Default::default() };
        ideal(b"R = QQ[a]\nI = ideal a", &options).is_ok()
    };
    assert!(reads("in.txt", None) && reads("in.M2", None) && reads("in.sing", Some(Syntax::M2)));
    assert!(!reads("in.sing", None) && !reads("in.m2", Some(Syntax::Plain)));
    assert_eq!(shown(&read("# ring r = QQ\nring,QQ\n0\nring-QQ")), "ring-QQ");
}

#[test]
fn a_meaning_that_is_not_known_is_refused_by_its_cause() {
    for (statements, cause) in [
        ("ideal I=cyclic(3);", "2:9: the function `cyclic`"),
        ("ideal J=x,y; ideal I=-J+z;", "sign in front of an ideal"),
        ("ideal J=x,y; ideal I=J+1/2;", "an ideal and a number"),
        ("ideal J=x,y; ideal I=ideal(J,z);", "(an ideal, a polynomial)"),
        ("matrix M[1][2]=x,y; ideal I=(x+z)*M+M;", "a sum of polynomials and a matrix"),
        ("bigint a=9; bigint b=2; ideal I=a/b*x+y;", "`bigint`s"),
        ("int f=2; poly f=x; ideal I=f;", "another type"),
        ("ring s=0,(e,x),dp; ideal I=2e+3;", "floating-point"),
        ("ideal I=x; */ I=y;", "expected a statement"),
        ("ideal I=x/2y;", "division by a polynomial"),
        ("ideal I=100000*100000*x;", "overflows"),
        ("ideal I=0.5*x;", "floating-point"),
        ("ideal I=xw;", "`xw`"),
        ("matrix M[1][2]=x,y,z;", "do not fit"),
        ("ideal I=maxideal(2); I=I[1];", "order"),
        ("poly f=x; ring s=0,y,dp; ideal I=f;", "another ring"),
        ("poly f=x;", "no ideal"),
        ("qring q=ideal(x); ideal I=y;", "qring"),
        ("ring s=(0,a),x,dp; ideal I=x;", "parameters"),
        ("ring s=real,x,dp; ideal I=x;", "`real`"),
        ("ring s=0,x,ds; ideal I=x;", "`ds`"),
        ("ring s=0,(x,y),wp(1,2); ideal I=x;", "`wp`"),
        ("ring s=6,x,dp; ideal I=x;", "not prime"),
    ] {
        let options =
            ReadOptions { ideal: statements.contains("ideal I").then(|| "I".into()), ..Default::default() };
        let error =
            ideal(format!("{SINGULAR_RING}{statements}").as_bytes(), &options).unwrap_err().to_string();
        assert!(error.contains(cause), "no {cause:?} in {error}");
    }
    for (statements, cause) in [
        ("I = ideal(x,y)^2", "(ideal(f, g))^2"),
        ("I = ideal(1/2x)", "division by a polynomial"),
        ("I = ideal(x/2_R)", "leaves the ring"),
        ("I = ideal(2,3)", "in no polynomial ring"),
        ("I = ideal 2 * ideal x", "two rings"),
        ("GF(5)[u,v]; I = ideal homogenize(u-1,v)", "over `GF`"),
        ("I = ideal(minors(2, matrix{{x}}), 2)", "pass its ring on"),
        ("I = ideal ideal x", "(an ideal)"),
        ("ZZ/7[a]; I = ideal(1/2) + ideal a", "over QQ"),
        ("I = ideal(x**2)", "`**`"),
        ("I = ideal(x y)", "`y`"),
        ("I = ideal(x) : ideal(y)", "`:`"),
        ("f = x; QQ[a]; I = ideal(f+a)", "two rings"),
        ("S = R/ideal x; I = ideal y", "quotient"),
        ("S = QQ[a]/(a^2); I = ideal a", "quotient"),
        ("S = R[a]; I = ideal x", "parameters"),
        ("S = RR[a]; I = ideal a", "`RR`"),
        ("S = GF(4)[a]; I = ideal a", "not prime"),
        ("QQ[a,b]; S = GF(5)[c]; I = ideal(a)", "generator of the field"),
        ("S = QQ[a,b,Degrees=>{1,2}]; I = ideal a", "`Degrees`"),
        ("S = QQ[a,b,MonomialOrder=>{Weights=>{-1,0}}]; I = ideal a", "`Weights`"),
    ] {
        assert_refused(&format!("{M2_RING}{statements}"), cause);
    }
}

/// Copying the generators at each step would take gigabytes, which the budget refuses.
#[test]
fn adding_one_generator_at_a_time_takes_linear_work() {
    const COUNT: usize = 20_000;
    for (ring, start, step, end) in [
        (SINGULAR_RING, "ideal I;", "I=I,x;", ""),
        (SINGULAR_RING, "ideal I;", "I=x,I;", ""),
        (SINGULAR_RING, "ideal I;", "I=I+ideal(x);", ""),
        (SINGULAR_RING, "ideal I;", "I[size(I)+1]=x;", ""),
        (M2_RING, "I=ideal 0_R;", "I=I+ideal(x);", ""),
        (M2_RING, "I=ideal 0_R;", "I=ideal(I,x);", ""),
        (M2_RING, "I=ideal 0_R;", "I=ideal(gens I|matrix{{x}});", ""),
        (M2_RING, "L={};", "L=append(L,x);", "I=ideal L"),
    ] {
        assert_eq!(
            read(&format!("{ring}{start}{}{end}", step.repeat(COUNT))).generators.len(),
            COUNT,
            "{step}"
        );
    }
}

#[test]
fn a_product_with_zero_is_paid_for() {
    let mut expander = Expander::new(Field::Rational, 0);
    expander.budget.work((1 << 31) - 1000).unwrap();
    let (zero, one) = (Fraction::zero(), expander.integer(1.into()));
    assert!((0..100).any(|_| expander.mul(&zero, &one).is_err()));
}

#[test]
fn limits_hold_for_scripts() {
    let nested = |open: &str, depth| format!("{}x{}", open.repeat(depth), ")".repeat(depth));
    assert_eq!(shown(&read(&format!("{SINGULAR_RING}ideal I={};", nested("ideal(", MAX_NESTING)))), "x");
    assert_eq!(shown(&read(&format!("{M2_RING}I=ideal x*{}", nested("(0+1*-", MAX_NESTING)))), "x^2");
    for text in [
        format!("{SINGULAR_RING}ideal I={};", nested("x(", 50_000)),
        format!("{M2_RING}I={}x", "ideal ".repeat(50_000)),
        format!("{M2_RING}I={}", nested("x_(", 50_000)),
        format!("{M2_RING}L={{x}}\n{}", "L={L,L}\n".repeat(100)),
        format!("{SINGULAR_RING}ideal I=x;{}", "I=I,I;".repeat(100)),
        format!("{SINGULAR_RING}poly f=3x;{}", "f=f*f;".repeat(100)),
        format!("{SINGULAR_RING}matrix M[100000][100000];"),
        format!("{SINGULAR_RING}ideal I=maxideal(60000);"),
        "ring r=0,x(1..2000000000),dp;".into(),
        "ring r=0,x(1..2001),dp;".into(),
        "R=QQ[x_(0,0)..x_(99999,99999)]".into(),
        "R=QQ[x_1..x_1600]; I=minors(20,genericMatrix(R,40,40))".into(),
    ] {
        assert_refused(&text, "limit");
    }
}
