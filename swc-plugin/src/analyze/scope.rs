//! Babel's scopes leave out types, and SWC does not say whether a name is a class or an import.
//! So each plugin keeps this small table of declarations.

use std::collections::HashMap;

use swc_core::common::SyntaxContext;
use swc_core::ecma::ast::Ident;

use crate::model::Source;

/// TypeScript looks a name up in one of three tables, depending on whether it is used as a value, a type or a namespace.
#[derive(Clone, Copy, PartialEq)]
pub enum Meaning {
    Value,
    Type,
    Namespace,
}

pub type ScopeId = usize;

#[derive(Clone)]
pub enum Binding {
    /// `path` leads from the file's exports to the name; it is empty for `* as x`.
    Import {
        source: Source,
        path: Vec<String>,
    },
    /// `import A = B.C`
    Alias {
        path: Vec<String>,
        scope: ScopeId,
    },
    Class(usize),
    /// A namespace may be written as several blocks.
    Namespace(Vec<ScopeId>),
    Other,
}

/// Aliases that name each other are a type error, and must not be a hang.
const MAX_ALIASES: usize = 32;

/// What a dotted name stands for. `path` is the name with its aliases written out.
pub struct Resolved {
    pub binding: Binding,
    pub path: Vec<String>,
}

struct Declaration {
    binding: Binding,
    context: SyntaxContext,
}

struct Tables {
    parent: Option<ScopeId>,
    /// Where a `var` lands.
    hoisting: ScopeId,
    by_meaning: [HashMap<String, Declaration>; 3],
}

/// All the scopes of a file.
#[derive(Default)]
pub struct Scopes(Vec<Tables>);

impl Scopes {
    pub fn open(&mut self, parent: Option<ScopeId>, hoists: bool) -> ScopeId {
        let id = self.0.len();
        let hoisting = parent.filter(|_| !hoists).map_or(id, |parent| self.hoisting(parent));
        self.0.push(Tables { parent, hoisting, by_meaning: Default::default() });
        id
    }

    pub fn hoisting(&self, scope: ScopeId) -> ScopeId {
        self.0[scope].hoisting
    }

    /// An interface or namespace that merges with a class does not replace it.
    pub fn declare(&mut self, scope: ScopeId, name: &Ident, binding: &Binding, meanings: &[Meaning]) {
        for &meaning in meanings {
            let table = &mut self.0[scope].by_meaning[meaning as usize];
            if matches!(binding, Binding::Class(_)) || !table.contains_key(&*name.sym) {
                table.insert(name.sym.to_string(), Declaration { binding: binding.clone(), context: name.ctxt });
            }
        }
    }

    /// Declares one more block of a namespace.
    pub fn declare_block(&mut self, scope: ScopeId, name: &Ident, block: ScopeId) {
        let meanings = [Meaning::Value, Meaning::Namespace];
        self.declare(scope, name, &Binding::Namespace(vec![]), &meanings);
        for meaning in meanings {
            let declaration = self.0[scope].by_meaning[meaning as usize].get_mut(&*name.sym);
            if let Some(Declaration { binding: Binding::Namespace(blocks), .. }) = declaration {
                blocks.push(block);
            }
        }
    }

    pub fn get(&self, id: ScopeId) -> Scope<'_> {
        Scope { scopes: self, id }
    }

    fn own(&self, scope: ScopeId, name: &str, meaning: Meaning) -> Option<&Declaration> {
        self.0[scope].by_meaning[meaning as usize].get(name)
    }
}

#[derive(Clone, Copy)]
pub struct Scope<'a> {
    scopes: &'a Scopes,
    id: ScopeId,
}

impl Scope<'_> {
    /// The nearest scope that has the name.
    pub fn find(&self, name: &str, meaning: Meaning) -> Option<ScopeId> {
        std::iter::successors(Some(self.id), |&scope| self.scopes.0[scope].parent)
            .find(|&scope| self.scopes.own(scope, name, meaning).is_some())
    }

    fn declaration(&self, name: &str, meaning: Meaning) -> Option<&Declaration> {
        self.scopes.own(self.find(name, meaning)?, name, meaning)
    }

    /// The syntax context of a variable. SWC takes a reference with another context for another variable.
    pub fn context_of(&self, name: &str) -> Option<SyntaxContext> {
        Some(self.declaration(name, Meaning::Value)?.context)
    }

    /// None for a global.
    pub fn resolve(&self, path: &[String], meaning: Meaning) -> Option<Resolved> {
        self.resolve_through(path, meaning, 0)
    }

    fn resolve_through(&self, path: &[String], meaning: Meaning, aliases: usize) -> Option<Resolved> {
        let (root, mut remaining) = path.split_first()?;
        let root_meaning =
            if !remaining.is_empty() && meaning != Meaning::Value { Meaning::Namespace } else { meaning };
        let mut binding = &self.declaration(root, root_meaning)?.binding;
        let found = |binding: Binding| Some(Resolved { binding, path: path.to_vec() });
        loop {
            match (binding, remaining) {
                (Binding::Import { source, path: head }, _) => {
                    return found(Binding::Import { source: source.clone(), path: [head, remaining].concat() });
                }
                (Binding::Alias { .. }, _) if aliases == MAX_ALIASES => return found(Binding::Other),
                (Binding::Alias { path: head, scope }, _) => {
                    let written_out = [head, remaining].concat();
                    let aliased = self.scopes.get(*scope).resolve_through(&written_out, meaning, aliases + 1)?;
                    // Inside a namespace, an alias is one of its members and keeps the name it was reached by.
                    let is_member = remaining.len() + 1 < path.len();
                    return if is_member { found(aliased.binding) } else { Some(aliased) };
                }
                (_, []) => return found(binding.clone()),
                (Binding::Namespace(blocks), [next, rest @ ..]) => {
                    let member_meaning = if rest.is_empty() { meaning } else { Meaning::Namespace };
                    let member = blocks.iter().find_map(|&block| self.scopes.own(block, next, member_meaning));
                    binding = member.map_or(&Binding::Other, |declaration| &declaration.binding);
                    remaining = rest;
                }
                _ => return found(Binding::Other),
            }
        }
    }
}
