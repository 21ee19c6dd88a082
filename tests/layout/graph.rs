//! Which file uses which.

use std::collections::{BTreeMap, BTreeSet};

use crate::source::{Segments, Source};

/// The modules of a crate by their paths, each with the name of its file.
struct Modules(BTreeMap<Segments, (String, Source)>);

/// What a path stands for.
enum Meaning {
    Module(Segments),
    /// Something that this module defines.
    Item(Segments),
}

impl Modules {
    fn load(&mut self, module: Segments, read: &impl Fn(&str) -> Option<String>) {
        let stem = if module.is_empty() { "lib".into() } else { module.join("/") };
        let files = [format!("{stem}.rs"), format!("{stem}/mod.rs")];
        let (text, file) = files.into_iter().find_map(|file| Some((read(&file)?, file))).expect(&stem);
        let source = Source::new(&text);
        for child in &source.children {
            self.load([&module[..], std::slice::from_ref(child)].concat(), read);
        }
        self.0.insert(module, (file, source));
    }

    /// All that a path in `module` can mean in this crate: features may give a name several meanings.
    fn resolve(&self, module: &[String], path: &[String]) -> Vec<Meaning> {
        let Some((first, rest)) = path.split_first() else { return vec![Meaning::Module(module.into())] };
        match first.as_str() {
            "crate" => return self.resolve(&[], rest),
            "self" => return self.resolve(module, rest),
            "super" => return self.resolve(&module[..module.len() - 1], rest),
            _ => {}
        }
        let source = &self.0[module].1;
        let mut meanings = Vec::new();
        if source.children.contains(first) {
            meanings = self.resolve(&[module, &path[..1]].concat(), rest);
            // A function may have the name of its module.
            if !rest.is_empty() {
                return meanings;
            }
        }
        let imports: Vec<_> = source.imports.iter().filter(|import| import.name == *first).collect();
        if imports.is_empty() && meanings.is_empty() {
            return vec![Meaning::Item(module.into())];
        }
        // A path that begins with the very name that it binds is another crate's, unless that is a child.
        for import in
            imports.iter().filter(|import| import.path[0] != *first || source.children.contains(first))
        {
            for meaning in self.resolve(module, &import.path) {
                match meaning {
                    Meaning::Module(inner) => meanings.extend(self.resolve(&inner, rest)),
                    item => meanings.push(item),
                }
            }
        }
        meanings
    }

    /// The other files that define what `paths` mean in `module`.
    fn definers<'a>(&self, module: &Segments, paths: impl Iterator<Item = &'a Segments>) -> BTreeSet<String> {
        let definer = |meaning| match meaning {
            Meaning::Item(other) if other != *module => Some(self.0[&other].0.clone()),
            _ => None,
        };
        paths.flat_map(|path| self.resolve(module, path)).filter_map(definer).collect()
    }
}

type Edges = BTreeMap<String, BTreeSet<String>>;

#[derive(Default)]
pub struct Graph {
    uses: Edges,
    /// With what a file only re-exports.
    mentions: Edges,
}

impl Graph {
    /// `read` gives the text of a file below `src`.
    pub fn new(read: impl Fn(&str) -> Option<String>) -> Self {
        let (mut modules, mut graph) = (Modules(BTreeMap::new()), Self::default());
        modules.load(Vec::new(), &read);
        for (module, (file, source)) in &modules.0 {
            let definers = |with_exports: bool| {
                let imports = source.imports.iter().filter(|import| with_exports || !import.exported);
                modules.definers(module, imports.map(|import| &import.path).chain(&source.paths))
            };
            graph.uses.insert(file.clone(), definers(false));
            graph.mentions.insert(file.clone(), definers(true));
        }
        graph
    }

    pub fn files(&self) -> impl Iterator<Item = &str> {
        self.uses.keys().map(String::as_str)
    }

    pub fn mentions_where(&self, chosen: impl Fn(&str, &str) -> bool) -> Vec<String> {
        let pairs = self.mentions.iter().flat_map(|(from, all)| all.iter().map(move |to| (from, to)));
        pairs.filter(|(from, to)| chosen(from, to)).map(|(from, to)| format!("{from} uses {to}")).collect()
    }

    /// One circle for each edge by which a depth-first search comes back to its own path.
    pub fn circles(&self) -> Vec<String> {
        let (mut seen, mut circles) = (BTreeSet::new(), Vec::new());
        self.files().for_each(|file| self.search(file, &mut Vec::new(), &mut seen, &mut circles));
        circles
    }

    fn search<'a>(
        &'a self,
        file: &'a str,
        path: &mut Vec<&'a str>,
        seen: &mut BTreeSet<&'a str>,
        circles: &mut Vec<String>,
    ) {
        if let Some(start) = path.iter().position(|&earlier| earlier == file) {
            circles.push(format!("{} -> {file}", path[start..].join(" -> ")));
        } else if seen.insert(file) {
            path.push(file);
            self.uses[file].iter().for_each(|next| self.search(next, path, seen, circles));
            path.pop();
        }
    }
}
