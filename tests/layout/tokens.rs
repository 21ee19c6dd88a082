//! Rust code as words and signs, without comments, literals and tests.

pub fn is_word(token: &str) -> bool {
    token.starts_with(|first: char| first.is_alphabetic() || first == '_')
}

pub fn tokens(mut text: &str) -> Vec<&str> {
    let mut all = Vec::new();
    while let Some(first) = text.chars().next() {
        let skipped =
            first.is_whitespace().then(|| first.len_utf8()).or_else(|| comment(text).or(literal(text)));
        let word = text.find(|letter: char| !letter.is_alphanumeric() && letter != '_').unwrap_or(text.len());
        let sign = if text.starts_with("::") { 2 } else { first.len_utf8() };
        let (token, rest) = text.split_at(skipped.unwrap_or(word.max(sign)));
        all.extend(skipped.is_none().then_some(token));
        text = rest;
    }
    without_tests(&all)
}

/// The length of a comment at the start.
fn comment(text: &str) -> Option<usize> {
    if text.starts_with("//") {
        return Some(text.find('\n').unwrap_or(text.len()));
    }
    text.starts_with("/*").then(|| {
        let mut at = 2;
        while !text[at..].starts_with("*/") {
            let rest = &text[at..];
            let inner = comment(rest).filter(|_| rest.starts_with("/*"));
            at += inner.unwrap_or(rest.chars().next().expect("a comment ends").len_utf8());
        }
        at + 2
    })
}

/// The length of a string or a character at the start. A lifetime is neither.
fn literal(text: &str) -> Option<usize> {
    if let Some(raw) = text.strip_prefix("br").or(text.strip_prefix('r')) {
        let inside = raw.trim_start_matches('#').strip_prefix('"')?;
        let end = format!("\"{}", &raw[..raw.len() - inside.len() - 1]);
        return Some(text.len() - inside.len() + inside.find(&end)? + end.len());
    }
    let quote = text.chars().next().filter(|first| "\"'".contains(*first))?;
    if quote == '\'' && !text.starts_with("'\\") && text.chars().nth(2) != Some(quote) {
        return None;
    }
    let mut escaped = false;
    let closes = |letter: char| {
        !std::mem::replace(&mut escaped, false) && {
            escaped = letter == '\\';
            letter == quote
        }
    };
    Some(text[1..].find(closes)? + 2)
}

fn without_tests<'a>(mut rest: &[&'a str]) -> Vec<&'a str> {
    let mut kept = Vec::new();
    while let Some((first, others)) = rest.split_first() {
        if let Some(item) = rest.strip_prefix(&["#", "[", "cfg", "(", "test", ")", "]"]) {
            rest = &item[item_length(item)..];
        } else {
            kept.push(*first);
            rest = others;
        }
    }
    kept
}

/// The number of tokens in the item, statement or field at the start.
fn item_length(tokens: &[&str]) -> usize {
    let (mut depth, mut is_item) = (0, false);
    for (at, &token) in tokens.iter().enumerate() {
        match token {
            "fn" | "impl" | "struct" | "enum" | "type" | "const" | "static" | "let" if depth == 0 => {
                is_item = true
            }
            "(" | "[" | "{" => depth += 1,
            ")" | "]" | "}" if depth == 0 => return at,
            "}" if depth == 1 => return at + 1,
            ")" | "]" | "}" => depth -= 1,
            ";" if depth == 0 => return at + 1,
            "," if depth == 0 && !is_item => return at + 1,
            _ => {}
        }
    }
    tokens.len()
}
