use swc_core::common::Spanned;
use swc_core::ecma::ast::{Pat, TsTupleElement, TsType, TsTypeOperatorOp};

use super::scope::{Binding, Meaning, Resolved, Scope};
use crate::model::{Source, Target};
use crate::syntax::{text_of, type_path_of};

fn written_path_of(node: &TsType) -> Option<Vec<String>> {
    type_path_of(&node.as_ts_type_ref()?.type_name)
}

/// The class that a type names, if it is declared or imported in this file.
pub fn target_of(node: &TsType, scope: Scope) -> Option<Target> {
    if let TsType::TsImportType(import) = node {
        let source = Source { specifier: text_of(&import.arg.value)?, is_required: false, statement: None };
        return Some(Target::Imported { source, path: type_path_of(import.qualifier.as_ref()?)? });
    }
    let Resolved { binding, path } = scope.resolve(&written_path_of(node)?, Meaning::Type)?;
    let index = match binding {
        Binding::Import { source, path } => return Some(Target::Imported { source, path }),
        Binding::Class(index) => index,
        _ => return None,
    };
    let root = path.first()?;
    let meaning = if path.len() > 1 { Meaning::Namespace } else { Meaning::Type };
    if scope.find(root, Meaning::Value) != scope.find(root, meaning) {
        return Some(Target::Shadowed { name: root.clone() });
    }
    Some(Target::Local { context: scope.context_of(root), path, index: Some(index) })
}

/// The second argument of `Make`: a class, or a tuple of them.
pub fn implementation_of(node: &TsType, scope: Scope) -> Target {
    let read_only = node.as_ts_type_operator().filter(|operator| operator.op == TsTypeOperatorOp::ReadOnly);
    let Some(tuple) = read_only.map_or(node, |operator| &operator.type_ann).as_ts_tuple_type() else {
        return class_named_by(node, scope);
    };
    let read = |element: &TsTupleElement| match &element.label {
        Some(Pat::Ident(label)) if !label.optional => class_named_by(&element.ty, scope),
        None => class_named_by(&element.ty, scope),
        Some(_) => Target::TypeOnly { place: element.span },
    };
    Target::List { elements: tuple.elem_types.iter().map(read).collect() }
}

/// Like `target_of`, but `Make` also accepts a global class or a constant that holds a class.
fn class_named_by(node: &TsType, scope: Scope) -> Target {
    let by_value = |path: Vec<String>| {
        if scope.resolve(&path, Meaning::Type).is_some() {
            let context = scope.context_of(path.first()?)?;
            return Some(Target::Local { path, context: Some(context), index: None });
        }
        let name = String::from("globalThis");
        Some(match scope.find(&name, Meaning::Value) {
            Some(_) => Target::Shadowed { name },
            None => Target::Local { path: [vec![name], path].concat(), context: None, index: None },
        })
    };
    target_of(node, scope)
        .or_else(|| by_value(written_path_of(node)?))
        .unwrap_or(Target::TypeOnly { place: node.span() })
}
