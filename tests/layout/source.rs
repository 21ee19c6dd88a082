//! What one file declares, imports and names.

use crate::tokens::{is_word, tokens};

pub type Segments = Vec<String>;

pub struct Import {
    /// What the file calls it.
    pub name: String,
    pub path: Segments,
    /// Whether other files may take it from here.
    pub exported: bool,
}

#[derive(Default)]
pub struct Source {
    /// The modules that it declares.
    pub children: Vec<String>,
    pub imports: Vec<Import>,
    /// Every name and path outside those declarations.
    pub paths: Vec<Segments>,
}

impl Source {
    pub fn new(text: &str) -> Self {
        let (tokens, mut source, mut at) = (tokens(text), Self::default(), 0);
        while at < tokens.len() {
            let (before, rest) = tokens.split_at(at);
            at += match *rest {
                ["mod", name, after, ..] => {
                    assert_eq!(after, ";", "the module {name} needs a file of its own");
                    source.children.push(name.into());
                    3
                }
                ["use", next, ..] if next != "<" => {
                    1 + source.import(&rest[1..], Vec::new(), matches!(before.last(), Some(&"pub" | &")")))
                }
                ["pub", "(", ..] => rest.iter().position(|&token| token == ")").unwrap(),
                // A field or a method.
                [_, ..] if before.ends_with(&["."]) && !before.ends_with(&[".", "."]) => 1,
                _ => {
                    let (path, length) = path(rest);
                    source.paths.push(path);
                    length.max(1)
                }
            };
        }
        source
    }

    /// Reads the tree of a `use` that is below `prefix`, and returns its length.
    fn import(&mut self, tokens: &[&str], mut prefix: Segments, exported: bool) -> usize {
        let (own, mut at) = path(tokens);
        let is_self = own == ["self"] && !prefix.is_empty();
        prefix.extend(own.into_iter().filter(|_| !is_self));
        at += usize::from(tokens[at] == "::");
        let name = match tokens[at..] {
            ["{", ..] => {
                while tokens[at] != "}" {
                    at += 1;
                    if tokens[at] != "}" {
                        at += self.import(&tokens[at..], prefix.clone(), exported);
                    }
                }
                return at + 1;
            }
            ["*", ..] => {
                at += 1;
                prefix.push("*".into());
                "*".into()
            }
            ["as", name, ..] => {
                at += 2;
                name.into()
            }
            _ => prefix.last().unwrap().clone(),
        };
        self.imports.push(Import { name, path: prefix, exported });
        at
    }
}

/// The path at the start, and its number of tokens.
fn path(tokens: &[&str]) -> (Segments, usize) {
    let mut segments = Vec::new();
    for pair in tokens.chunks(2).take_while(|pair| is_word(pair[0])) {
        segments.push(pair[0].to_string());
        if pair.get(1) != Some(&"::") {
            break;
        }
    }
    let length = (2 * segments.len()).saturating_sub(1);
    (segments, length)
}
