//! Input files that conelift writes.

use crate::support::{CUBIC, answer, assert_has, conelift, piped};

#[test]
fn families_have_their_dimensions_and_degrees() {
    let families = [
        ("scroll 1 8", 2, 9),
        ("veronese 2 3", 2, 9),
        ("segre 1 2", 3, 3),
        ("ci 4 2 3 --seed 5", 2, 6),
        ("ci 3 12", 2, 12),
        ("grassmannian 2 5", 6, 5),
        ("grassmannian 3 6", 9, 42),
        ("grassmannian 4 7", 12, 462),
        ("grassmannian 1 3", 2, 1),
        ("minors 2 2 4", 4, 4),
        ("minors 3 4", 11, 20),
        ("minors 2 3 --symmetric", 2, 4),
        ("minors 3 4 4 --symmetric", 6, 10),
        ("minors 4 4 --skew", 4, 4),
        ("pfaffians 4 6", 8, 14),
        ("pfaffians 6 7", 17, 14),
        ("katsura 3", 0, 8),
        ("cyclic 3", 0, 6),
    ];
    for (family, dimension, degree) in families {
        let plain = answer(&conelift(&format!("make {family}")).ok(), "hilbert");
        assert_eq!([&plain["dimension"], &plain["degree"]], [dimension, degree], "{family}");
        for format in ["msolve", "singular", "m2"] {
            assert_eq!(answer(&conelift(&format!("make {family} --format {format}")).ok(), "hilbert"), plain);
        }
    }
}

#[test]
fn one_variety_in_two_families_has_one_ideal() {
    let ideal = |family: &str, command: &str| {
        answer(&conelift(&format!("make {family}")).ok(), command)["ideal"].clone()
    };
    assert_eq!(ideal("grassmannian 2 6", "gb"), ideal("pfaffians 4 6", "gb"));
    assert_eq!(ideal("minors 2 3 4", "gb"), ideal("segre 2 3", "gb"));
    assert_eq!(ideal("minors 2 4 --symmetric", "gb"), ideal("veronese 3 2", "gb"));
    assert_eq!(ideal("minors 3 5 --skew", "radical"), ideal("pfaffians 4 5", "gb"));
    assert_eq!(conelift("make grassmannian 3 6").ok().lines().count(), 2 + 35);
}

#[test]
fn flags_choose_the_member() {
    assert_ne!(conelift("make ci 2 2 --seed 1").ok(), conelift("make ci 2 2 --seed 2").ok());
    assert_has(&conelift("make cyclic 3 --affine").ok(), &["x0,x1,x2\n0\n", "x0*x1*x2-1\n"]);
    conelift("make veronese 1000 1000").fails(2, &["limit"]);
    conelift("make grassmannian 5 5").fails(2, &["0 < K < N"]);
    conelift("make grassmannian 50 100").fails(2, &["limit"]);
    conelift("make minors 4 3 5").fails(2, &["size of a minor"]);
    conelift("make minors 20 30").fails(2, &["limit"]);
    conelift("make minors 2 3 4 --skew").fails(2, &["square"]);
    conelift("make pfaffians 3 5").fails(2, &["even"]);
    conelift("make scroll 3 --format json").fails(2, &["json"]);
}

#[test]
fn an_msolve_answer_is_an_input_file() {
    for (input, command) in
        [(CUBIC, "project --centre 1,2,3,5"), (CUBIC, "gb --char 5"), ("x,y\n0\n0", "radical")]
    {
        let file = piped(input, &format!("{command} --format msolve")).ok();
        assert_eq!(answer(&file, "gb")["ideal"], answer(input, command)["ideal"]);
    }
    let zero = piped(CUBIC, "project --centre 1,0,0,0 --centre 0,1,0,0 --format msolve");
    assert_has(&zero.stderr, &["the ideal is zero", "msolve takes no system"]);
    assert_eq!(zero.ok(), "c,d\n0\n0\n");
    assert_eq!(piped(CUBIC, "gb --format msolve").stderr, "");
    assert_has(&piped(CUBIC, "gb --format msolve --no-verify").stderr, &["skipped the proof"]);
}
