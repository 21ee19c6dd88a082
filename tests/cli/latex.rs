//! The LaTeX answer.

use crate::support::{COMMANDS, CUBIC, assert_has, input_for, piped};

#[test]
fn every_answer_is_balanced_and_keeps_mathematics_in_formulas() {
    for command in COMMANDS {
        let text = piped(input_for(command), &format!("{command} --format latex")).ok();
        for line in text.lines().filter(|line| !line.starts_with('%')) {
            let parts: Vec<&str> = line.split('$').collect();
            assert!(parts.len() % 2 == 1, "{line}");
            assert!(parts.iter().step_by(2).all(|prose| !prose.contains(['^', '_'])), "{line}");
            assert!(
                parts.iter().all(|part| part.matches('{').count() == part.matches('}').count()),
                "{line}"
            );
        }
    }
    let chain = piped(CUBIC, "pei --centre -1/2,3,0,5 --format latex").ok();
    assert_has(&chain, &["$y_{0} = a+\\frac{1}{10} d$", "$(6 y_{1}+c$,\n$180 y_{0}-113 c)$"]);
}

#[test]
fn names_stay_distinct_and_give_no_commands_but_greek_letters() {
    let text = piped("x1,x_1,x(2)(3),α,beta,input,y',ж\n0\ny'^2*input-x_1^3", "gb --format latex").ok();
    let ring = "[x_{1}, v_{2}, x_{2,3}, \\alpha, \\beta, \\mathit{input}, {y'}, v_{8}]";
    assert_has(&text, &[ring, "% v_{8} stands for ж", "v_{2}^{3}-\\mathit{input} {y'}^{2}"]);
}
