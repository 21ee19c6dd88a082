//! The plain format, lists and points.

use super::super::limits::MAX_NESTING;
use super::super::{point, polynomials};
use super::*;
use crate::Error;

#[test]
fn expressions_have_their_usual_values() {
    for (written, expected) in [
        ("5*a+2*b-3*a+b*1", "2*a+3*b"),
        ("a*b*a-b*b*b", "a^2*b-b^3"),
        ("a/3-2*b/5", "5*a-6*b"),
        ("a/2/3 + b/-4", "2*a-3*b"),
        ("-(a-2*b)^2+(1+2)*b^2", "a^2-4*a*b+b^2"),
        ("0.25*a - 1.5*b", "a-6*b"),
        ("1.5e-3*a + .5*b + 1E2", "3*a+1000*b+200000"),
        ("a**2\n \u{2212} b ^ {2},\n", "a^2-b^2"),
        ("2a^2 + 3(a+b)(a-b)", "5*a^2-3*b^2"),
        ("a\u{a0}\u{b7}\tb - -2^2 # four", "a*b+4"),
        ("(2/3)^2*a - b^0", "4*a-9"),
        ("a-a, 0, 6*b; a", "b, a"),
        ("[a, b]:", "a, b"),
        ("ideal(0)", ""),
        ("Ideal(12);", "1"),
        ("(a+b)*a, b", "a^2+a*b, b"),
        ("a+100000000000000000000000000000001*b", "a+100000000000000000000000000000001*b"),
    ] {
        assert_eq!(shown(&read(&format!("a,b\n0\n{written}"))), expected, "{written}");
    }
}

#[test]
fn a_prime_field_reduces_coefficients_but_not_exponents() {
    assert_eq!(shown(&read("a,b\n101\na+1000000000000000000000000000000*b")), "a-b");
    assert_eq!(shown(&read("a,b\n5\n2*a^5+0.25*b, 5*a, (a+b)^5")), "a^5+2*b, a^5+b^5");
}

#[test]
fn a_variable_called_ideal_is_no_list() {
    let ring = read("ideal(0), ideal\n0\nideal(0)*ideal").ring;
    assert_eq!(polynomials("ideal(0)", &ring, "flag").unwrap()[0].degree(), 1);
    assert!(polynomials("ideal(2)", &ring, "flag").is_err());
}

#[test]
fn every_kind_of_name_is_read() {
    let input = read("x(0), x(1)(2) x_0,\n x', v1,v10, \u{3b1}\n0\nx(0)*x(1)(2)-x_0*x'+v10*v1-\u{3b1}^2");
    assert_eq!(shown(&input), "x(0)*x(1)(2)-x_0*x'+v1*v10-\u{3b1}^2");
}

#[test]
fn encodings_and_line_ends_do_not_matter() {
    for line_end in ["\n", "\r\n", "\r"] {
        let text = "# degr\u{e9} 2\n\nx,y\n0\nx^2-y^2,\n\nx*y,\n".replace('\n', line_end);
        let marked = format!("\u{feff}{text}");
        let mut files = vec![text.chars().map(|c| c as u8).collect::<Vec<_>>()];
        for text in [&text, &marked] {
            files.push(text.clone().into_bytes());
            files.push(text.encode_utf16().flat_map(u16::to_le_bytes).collect());
            files.push(text.encode_utf16().flat_map(u16::to_be_bytes).collect());
        }
        for bytes in files {
            let input = ideal(&bytes, &ReadOptions::default()).unwrap();
            assert_eq!((shown(&input), input.place(1)), ("x^2-y^2, x*y".into(), "input:7".into()));
        }
    }
}

#[test]
fn a_basis_that_msolve_wrote_is_read() {
    let input =
        read("#---\n#field characteristic: 7\n#variable order:   x, y\n#---\n[1*y^1,\n1*x^2+6*y^2]:\n");
    assert_eq!((shown(&input), input.ring.characteristic()), ("y, x^2-y^2".into(), 7));
}

#[test]
fn options_change_the_field_and_homogenise() {
    let options = ReadOptions { characteristic: Some(7), homogenize: true, ..Default::default() };
    let input = ideal(b"x,h\n0\nx^2-8*h+1/2", &options).unwrap();
    assert_eq!(shown(&input), "x^2-h*h0-3*h0^2");
}

#[test]
fn an_error_shows_its_place() {
    let options = ReadOptions { file_name: Some("in.ms".into()), ..Default::default() };
    assert_eq!(
        ideal(b"a,b\n0\na*b,\na-qq\n", &options).unwrap_err().to_string(),
        "in.ms:4:3: unknown variable `qq`: the ring has a, b\n 4 | a-qq\n   |   ^"
    );
    let long = format!("a\n0\n{0}?{0}", "a+".repeat(5000));
    let message = ideal(long.as_bytes(), &options).unwrap_err().to_string();
    assert!(message.starts_with("in.ms:3:10001:") && message.len() < 300, "{message}");
}

#[test]
fn mistakes_are_refused_with_their_cause() {
    for (text, cause) in [
        ("", "empty"),
        ("# nothing\n", "empty"),
        ("a\0\0\0\0\0\0", "binary"),
        ("aa,b,aa\n0\nb", "1:6: the variable aa is declared twice"),
        ("a,b\n91\na", "91 is not prime"),
        ("a,b\na+b", "characteristic"),
        ("a,b\n2*a+b", "characteristic"),
        ("a,b\n7\na+b/7", "zero modulo 7"),
        ("a,e\n0\n2e+1", "power of ten"),
    ] {
        assert_refused(text, cause);
    }
    for (written, cause) in [
        ("a^2\nb^2", "comma"),
        ("a b", "`*`"),
        ("ab", "a product needs"),
        ("a/b", "division by a polynomial"),
        ("a/(1-1)", "division by zero"),
        ("1/2a", "divisor"),
        ("a^-1", "exponent"),
        ("a^1.5", "exponent"),
        ("a^2^3", "parentheses"),
        ("0,5*a", "decimal comma"),
        ("(a+b", "`)`"),
        ("a+", "end of the input"),
        ("a,,b", "found `,`"),
    ] {
        assert_refused(&format!("a,b\n0\n{written}"), cause);
    }
}

#[test]
fn each_limit_is_a_limit_error() {
    let nested = |depth| format!("{}a{}", "(".repeat(depth), ")".repeat(depth));
    assert_eq!(shown(&read(&format!("a\n0\n{}^65535", nested(MAX_NESTING)))), "a^65535");
    let wide = (0..=Ring::MAX_VARIABLES).map(|i| format!("x{i},")).collect::<String>() + "\n0\n";
    let bodies = [
        (nested(MAX_NESTING + 1), "nesting"),
        ("a^18446744073709551617".into(), "exponent"),
        ("a^65535*a".into(), "exponent"),
        ("(a^65535)^65535".into(), "exponent"),
        ("(a+b+c+d+f+g)^5000".into(), "work"),
        ((1..100_000).map(|n| format!("+a/{}", 1_000_000_000 + n)).collect(), "memory"),
        ("(9^65535)^65535".into(), "bits"),
        ("1e999999999".into(), "exponent"),
        ("7".repeat(1_000_001), "digits"),
    ];
    let files = bodies.map(|(body, cause)| (format!("a,b,c,d,f,g\n0\n{body}"), cause));
    for (text, cause) in files.into_iter().chain([(wide, "variables")]) {
        let error = ideal(text.as_bytes(), &ReadOptions::default()).unwrap_err();
        assert!(matches!(&error, Error::Limit(message) if message.contains(cause)), "{error}");
    }
}

#[test]
fn lists_may_stand_in_brackets() {
    let ring = Ring::new(["x", "y"], 0).unwrap();
    for text in
        ["x,2*y-x", "ideal(x, 2*y-x)", "(x,(2*y-x))", "ideal {x,0,2*y-x}", "Ideal([x,2*y-x])", "<x,2y-x>"]
    {
        let list = polynomials(text, &ring, "--by").unwrap();
        assert_eq!(list.iter().map(|poly| print(poly, &ring)).collect::<Vec<_>>(), ["x", "x-2*y"], "{text}");
    }
    assert!(polynomials("x,z", &ring, "--by").unwrap_err().to_string().starts_with("--by:1:3:"));
    assert!(polynomials(" ", &ring, "--by").is_err());
}

#[test]
fn points_are_read_in_each_notation() {
    for text in ["0,-1,1/2", "(0:-1:0.5)", "{0, \u{2212}1, 2/4,}", "[0 -1 5e-1]", "[[0; - 1; -1/-2]]"] {
        let coordinates: Vec<String> = point(text).unwrap().iter().map(ToString::to_string).collect();
        assert_eq!(coordinates, ["0", "-1", "1/2"], "{text}");
    }
    for text in ["", "()", "1,,2", "1,5:2", "1,2 3", "1 - 2", "1-2", "1/0", "(1,2", "1,x", "1,2)"] {
        assert!(point(text).is_err(), "{text}");
    }
}
