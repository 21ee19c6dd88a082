//! Refusals and help.

use crate::support::{CUBIC, assert_has, conelift, piped};

const NAMES: [&str; 16] = [
    "pei",
    "project",
    "secant",
    "lines",
    "fibre",
    "clever",
    "multiple",
    "image",
    "join",
    "gb",
    "radical",
    "components",
    "saturate",
    "hilbert",
    "make",
    "verify",
];

#[test]
fn bad_flags_are_refused_with_their_cause() {
    let refusals = [
        ("pei", "--centre"),
        ("gb --centre 1,0,0,1", "--centre"),
        ("pei --centre 1,0,0,1 --order lex", "--order"),
        ("project --centre 1,0,0,1 -k 2", "-k"),
        ("secant --centre 1,0,0,1 --ambient", "--ambient"),
        ("verify --no-verify", "--no-verify"),
        ("pei --centre 1,x,0,1", "--centre"),
        ("pei --centre 1,0,0,1 -k -1", "-k"),
        ("pei --centre-ideal a,b,c,d", "in --centre-ideal: these linear forms vanish together at no point"),
        ("pei --centre-ideal a,b^2", "in --centre-ideal: generator 2"),
        ("secant --centre-ideal a,b", "exactly 1 centre, not 2; a --centre-ideal"),
        ("pei --centre random:0", "in --centre random:0: write random"),
        ("pei --centre randomly", "write random"),
        ("pei --centre random:4", "at most 3 centres"),
        ("pei --centre random:3 --centre random:2", "span the whole space"),
        ("pei --centre random-on", "--char"),
        ("pei --centre 1,0,0,1 --seed 3", "--seed"),
        ("secant --inner --centre 1,0,0,1", "off the scheme"),
        ("secant --inner --centre 1,0,0,1 --invariants", "off the scheme"),
        ("secant --inner --centre 1,0,0,0 -k 1", "at least 2"),
        ("lines --centre 1,0,0,1", "off the scheme"),
        ("secant --centre 0,0,0,0 --invariants", "are zero, so"),
        ("radical --invariants --format msolve", "--invariants"),
        ("saturate --by a-1 --invariants", "homogeneous"),
        ("secant --centre 1,0,0,1 --centre 0,1,0,0", "exactly 1 centre, not 2"),
        ("secant --centre 1,0,0,1 -k 0", "-k"),
        ("secant --centre 1,0,0,0", "`pei`"),
        ("multiple --centre 1,0,0,1 --centre 1,0,0,-1 --invariants", "meets the scheme"),
        ("multiple --centre 1,0,0,1 -k 0", "-k"),
        ("image", "--map"),
        ("image --map a,b^2", "in --map: the forms of a map need one degree"),
        ("image --map a,b+1", "form 2 of the map is not homogeneous"),
        ("image --map a,q", "--map:1:3: unknown variable"),
        ("image --map=", "a form that is not zero"),
        ("image --map a*c-b^2", "defined nowhere"),
        ("image --map a,b --up-to 0", "--up-to"),
        ("join -k 0", "-k"),
        ("multiple --centre 1,0,0,1 --format msolve", "holds one ideal"),
        ("clever --centre 1,0,0,1", "exactly 2 centres"),
        ("fibre --centre 1,0,0,1", "--through"),
        ("fibre --centre 1,0,0,1 --through 1,0,0,0 --over b", "cannot be used with"),
        ("fibre --centre 1,0,0,1 --over a", "the target coordinates are y0, b, c"),
        ("fibre --centre 1,0,0,1 --over c+b^2", "--over: b^2+c is not homogeneous"),
        ("gb --order elim:x", "elim:K"),
        ("gb --order elim:5", "5 of 4"),
        ("gb --char 91", "prime"),
        ("gb --threads 0", "--threads"),
        ("gb -v -q", "cannot be used with"),
        ("pei --centre 0,0,0,0 --format msolve", "holds one ideal"),
        ("hilbert --format msolve", "holds one ideal"),
    ];
    for (arguments, cause) in refusals {
        piped(CUBIC, arguments).fails(2, &[cause]);
    }
    conelift("gb absent.ms").fails(2, &["cannot read absent.ms"]);
    conelift("gb src").fails(2, &["cannot read src"]);
}

#[test]
fn a_generator_that_is_not_homogeneous_is_named_by_its_line() {
    piped("x,y\n0\nx*y,\n\nx^2-y", "hilbert").fails(2, &["<stdin>:5:", "not homogeneous", "--homogenize"]);
    piped("x,y\n0\nx^2-y", "saturate").fails(2, &["<stdin>:3:", "not homogeneous", "`saturate --by`"]);
}

#[test]
fn every_command_has_examples_completions_and_a_manual() {
    let (help, man) = (conelift("--help").ok(), conelift("man").ok());
    let completions = ["bash", "zsh", "fish"].map(|shell| conelift(&format!("completions {shell}")).ok());
    assert_has(&man, &[".TH conelift 1", "\\-\\-centre\\-ideal"]);
    for name in NAMES {
        assert_has(&help, &[&format!("\n  {name} ")]);
        assert_has(&conelift(&format!("{name} --help")).ok(), &["Example", &format!("conelift {name} ")]);
        assert_has(&man, &[&format!(".SH \"CONELIFT {}\"", name.to_uppercase())]);
        completions.iter().for_each(|script| assert_has(script, &[name, "centre-ideal"]));
    }
}
