use super::scope::{Binding, Meaning, Scope};
use crate::options::Options;

/// What the names at one place in a file mean.
#[derive(Clone, Copy)]
pub struct Context<'a> {
    pub scope: Scope<'a>,
    pub options: &'a Options,
}

/// Which of our exports a name stands for: `["CachingStrategy", "DISABLED"]`.
pub fn export_of(path: &[String], meaning: Meaning, context: Context) -> Option<Vec<String>> {
    match context.scope.resolve(path, meaning)?.binding {
        Binding::Import { source, path } if context.options.is_source(&source.specifier) => Some(path),
        _ => None,
    }
}
