//! The Singular library and the Macaulay2 package, in the real programs.

use std::fs;
use std::os::unix::fs::symlink;
use std::process::Command;

use crate::support::{BINARY, Run, assert_has, conelift, conelift_in, data, installed, root};

/// A file name that does harm wherever a shell reads it unquoted.
const AWKWARD: &str = "it's a $(touch hit); `touch hit` & more";

/// The functions of both packages, without their prefix.
const FUNCTIONS: &str = "Pei Project Secants InnerSecants Lines Multiple Fibre FibreOver Clever Image Join Gb Radical \
                         Components Saturate Hilbert Betti Make";

fn functions() -> Vec<String> {
    FUNCTIONS.split(' ').map(|name| format!("conelift{name}")).collect()
}

struct System {
    program: &'static str,
    flags: &'static [&'static str],
    library: &'static str,
    /// Its name for `package`, which is also its folder in `bindings`.
    name: &'static str,
}

const SINGULAR: System = System {
    program: "Singular",
    flags: &["-q", "--no-rc", "script"],
    library: "conelift.lib",
    name: "singular",
};
const MACAULAY2: System =
    System { program: "M2", flags: &["--script", "script"], library: "Conelift.m2", name: "macaulay2" };

impl System {
    /// All that a script prints, which is both the file `script` and the standard input. The binary and the folder for
    /// temporary files have awkward names.
    fn run(&self, script: &str) -> String {
        let folder = tempfile::tempdir().unwrap();
        let (binary, temporary) = (folder.path().join(AWKWARD), folder.path().join(format!("tmp {AWKWARD}")));
        symlink(BINARY, &binary).unwrap();
        fs::create_dir(&temporary).unwrap();
        conelift_in(folder.path(), &format!("package {} -o {}", self.name, self.library)).ok();
        fs::write(folder.path().join("script"), script).unwrap();
        let mut command = Command::new(self.program);
        command.current_dir(&folder).args(self.flags);
        let run = Run::of(command.env("CONELIFT", binary).env("TMPDIR", &temporary), script);
        assert!(!folder.path().join("hit").exists(), "a name was run as shell code");
        let left: Vec<_> = fs::read_dir(temporary).unwrap().map(|entry| entry.unwrap().file_name()).collect();
        assert!(left.iter().all(|name| !name.to_string_lossy().starts_with("tmp.")), "{left:?} is left");
        run.stdout + &run.stderr
    }
}

#[test]
fn a_package_is_the_same_in_bindings_in_data_and_from_the_binary() {
    for System { name, library, .. } in [SINGULAR, MACAULAY2] {
        let source = fs::read_to_string(root().join("bindings").join(name).join(library)).unwrap();
        assert_has(&source, &["coneliftPei"]);
        assert_eq!(data(&format!("systems/{library}")), source);
        assert_eq!(conelift(&format!("package {name}")).ok(), source);
    }
    assert_eq!(conelift("package m2").ok(), conelift("package macaulay2").ok());
    conelift("package maple").fails(2, &["singular, m2"]);
    conelift("package m2 -o absent/Conelift.m2").fails(2, &["cannot write absent/Conelift.m2"]);
}

#[test]
fn the_singular_library_agrees_with_singular() {
    if installed("Singular") {
        // The checks of `geometry`, `bases` and `further` in their rings, and one of the user's globals.
        assert_eq!(SINGULAR.run(include_str!("values.sing")), "ok\n".repeat(10 * 5 + 2 * 4 + 25 * 2 + 1));
    }
}

#[test]
fn the_macaulay2_package_agrees_with_macaulay2() {
    if installed("M2") {
        // The checks of `geometry`, `bases` and `further` in their rings, and two more.
        assert_eq!(MACAULAY2.run(include_str!("values.m2")), "ok\n".repeat(10 * 6 + 2 * 5 + 24 * 3 + 2));
    }
}

#[test]
fn the_singular_library_says_why_it_fails() {
    if !installed("Singular") {
        return;
    }
    for (statements, message) in [
        ("ring R = (0,t),(a,b),dp; coneliftGb(a);", "Q or a prime field"),
        ("ring R = integer,(a,b),dp; coneliftGb(a);", "Q or a prime field"),
        ("ring R = real,(a,b),dp; coneliftGb(a);", "Q or a prime field"),
        ("ring R = (9,t),(a,b),dp; coneliftGb(a);", "Q or a prime field"),
        ("ring R = 0,(a,b),dp; qring Q = std(a2); coneliftGb(b);", "quotient ring"),
        ("ring R = 0,(a,b),dp; def W = nc_algebra(1,1); setring W; coneliftGb(b);", "commutative"),
        ("ring R = 0,(a,b),ds; coneliftRadical(a);", "must be global"),
        ("ring R = 0,(a,b),wp(1,2); coneliftGb(a);", "must be dp, lp"),
        ("ring R = 0,(a,b),dp; coneliftPei(a, [1,b]);", "must be constants"),
        ("ring R = 0,(a,b),dp; coneliftPei(a, \"1,0; touch hit\");", "a centre is"),
        ("ring R = 0,(a,b),dp; coneliftPei(a);", "needs a centre"),
        ("ring R = 0,(a,b),dp; coneliftPei(ideal(a2+b), intvec(1,0));", "homogeneous"),
        ("ring R = 0,(a,b),dp; coneliftSecants(a, [0,1]);", "lies on"),
        ("ring R = 0,(a,b),dp; coneliftRadical(a, \"thread=2\");", "none of the options"),
        ("ring R = 0,(a,b),dp; coneliftRadical(a, \"target\");", "no option \"target\""),
        ("ring R = 0,(a,b),dp; coneliftRadical(a, \"points\");", "no option \"points\""),
        ("ring R = 0,(a,b),dp; coneliftRadical(a, 2);", "takes no further int"),
        ("ring R = 0,(a,b),dp; coneliftSaturate(a, a+bigint(10)^140000*b);", "--by is past the 128 kB"),
        ("ring R = 0,(a,b),dp; coneliftFibre(a, [1,0]);", "a fibre needs a centre, and then"),
        (
            "def R = coneliftMake(\"cyclic\", 10); setring R; coneliftGb(I, \"timeLimit=0.1\");",
            "time limit of 0.1 s",
        ),
        (
            "string coneliftProgram = \"./absent\"; ring R = 0,a,dp; coneliftGb(a);",
            "`./absent` was not found. Install",
        ),
        ("string coneliftProgram = \"true\"; ring R = 0,a,dp; coneliftGb(a);", "no proved answer"),
    ] {
        assert_has(
            &SINGULAR.run(&format!("LIB \"conelift.lib\";\n{statements}\nquit;")),
            &["? conelift", message],
        );
    }
}

#[test]
fn the_macaulay2_package_says_why_it_fails() {
    if !installed("M2") {
        return;
    }
    let cases = [
        ("ZZ[a,b]; coneliftGb ideal a", "QQ or a prime field"),
        ("GF(9)[a,b]; coneliftGb ideal b", "QQ or a prime field"),
        ("QQ[t][a,b]; coneliftGb ideal a", "QQ or a prime field"),
        ("R = QQ[a,b]/a^2; coneliftGb ideal R_1", "quotient ring"),
        ("QQ[a,b, SkewCommutative => true]; coneliftGb ideal b", "commutative"),
        ("QQ[a,b, MonomialOrder => RevLex, Global => false]; coneliftRadical ideal a", "must be global"),
        ("QQ[a,b, Degrees => {1,2}]; coneliftSecants(ideal a, {1,0})", "degree 1"),
        ("QQ[a,b, Degrees => {1,2}]; coneliftGb ideal a", "must be GRevLex"),
        ("QQ[a,b, MonomialOrder => Eliminate 1]; coneliftGb ideal a", "must be GRevLex"),
        ("QQ[a,b]; coneliftPei(ideal a, {1,b})", "coefficient field"),
        ("QQ[a,b]; coneliftPei(ideal a, {1,\"0; touch hit\"})", "coefficient field"),
        ("QQ[a,b]; coneliftPei(ideal(a^2+b), {1,0})", "homogeneous"),
        ("QQ[a,b]; coneliftSecants(ideal a, {0,1})", "lies on"),
        ("QQ[a,b]; coneliftPei(ideal a, matrix {{1,2,3}})", "a row or a column for each of the 2"),
        ("QQ[a,b]; coneliftJoin(ideal a, ideal 0_(QQ[c,d]))", "in the ring of the problem"),
        ("QQ[a,b]; coneliftSaturate(ideal a, a+10^140000*b)", "--by is past the 128 kB"),
        ("QQ[a,b]; coneliftRadical(ideal a, Verify => 0)", "true or false"),
        ("coneliftGb(coneliftMake(\"cyclic\", {10}), TimeLimit => 0.1)", "time limit of 0.1 s"),
        ("coneliftProgram = \"./absent\"; QQ[a]; coneliftGb ideal a", "`./absent` was not found. Install"),
        ("coneliftProgram = \"true\"; QQ[a]; coneliftGb ideal a", "no proved answer"),
    ];
    // Macaulay2 is slow to start, so one session takes all cases.
    let mut script = "needsPackage(\"Conelift\", FileName => \"Conelift.m2\");\n".to_string();
    for (statements, _) in cases {
        script += &format!("stderr << concatenate(4 : \"=\") << endl;\n{statements};\n");
    }
    let session = System { flags: &["-q", "--silent", "--no-debug", "--no-readline"], ..MACAULAY2 };
    let output = session.run(&script);
    let messages: Vec<&str> = output.split("====\n").skip(1).collect();
    assert_eq!(messages.len(), cases.len(), "{output}");
    for (text, (_, message)) in messages.iter().zip(cases) {
        assert_has(text, &["error: conelift", message]);
    }
}

#[test]
fn the_examples_of_the_singular_library_run() {
    if installed("Singular") {
        let examples = Vec::from_iter(functions().iter().map(|name| format!("example {name};")));
        let output = SINGULAR.run(&format!("LIB \"conelift.lib\";\n{}\nquit;", examples.join("\n")));
        assert!(output.matches("EXAMPLE:").count() == examples.len() && !output.contains('?'), "{output}");
        assert_has(&output, &["a2-2c2", "36y4-36y2+1"]);
    }
}

#[test]
fn the_examples_of_the_macaulay2_package_run() {
    if installed("M2") {
        let output = MACAULAY2.run(&format!(
            "loadPackage(\"Conelift\", FileName => \"Conelift.m2\", LoadDocumentation => true);
             for f in {{{}}} do print toString value concatenate between(newline, unstack examples f);",
            functions().join(", ")
        ));
        assert!(!output.contains("error"), "{output}");
        assert_has(&output, &["a^2-2*c^2", "36*y^4-36*y^2+1"]);
    }
}
