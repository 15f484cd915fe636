use serde_json::{Map, Value};

use crate::diagnostics::{self, Diagnostic};
use crate::syntax::sorted;

pub const PACKAGE: &str = "reactor-di";

pub struct Options {
    /// The specifiers, as written, whose exports are the decorators and markers.
    pub import_sources: Vec<String>,
}

impl Options {
    /// Whether a file that imports `specifier` imports reactor-di.
    pub fn is_source(&self, specifier: &str) -> bool {
        self.import_sources.iter().any(|source| source == specifier)
    }
}

pub fn read_options(json: Option<&str>) -> Result<Options, Vec<Diagnostic>> {
    let mut given = match serde_json::from_str(json.unwrap_or("null")) {
        Ok(Value::Object(given)) => given,
        Ok(Value::Null) => Map::new(),
        _ => return Err(vec![diagnostics::invalid_import_sources()]),
    };
    let sources = given.remove("importSources").map_or(Some(vec![]), |list| specifiers_in(&list));
    let unknown = sorted(given.keys().cloned());
    let mut problems: Vec<_> = unknown.iter().map(|name| diagnostics::unknown_option(name)).collect();
    if sources.is_none() {
        problems.push(diagnostics::invalid_import_sources());
    }
    if !problems.is_empty() {
        return Err(problems);
    }
    let mut import_sources = sources.unwrap_or_default();
    import_sources.push(PACKAGE.into());
    Ok(Options { import_sources })
}

fn specifiers_in(list: &Value) -> Option<Vec<String>> {
    let specifier = |value: &Value| value.as_str().filter(|text| !text.is_empty()).map(String::from);
    list.as_array()?.iter().map(specifier).collect()
}
