use swc_core::common::Spanned;
use swc_core::ecma::ast::{self, Expr, ExprOrSpread, Prop, PropOrSpread};

use super::context::{Context, export_of};
use super::scope::Meaning;
use crate::model::{Argument, ArgumentKind, Decorator, DecoratorName, Entry};
use crate::syntax::{key_of, path_of, string_of, unwrap};

/// Our decorators among those on a class, member or parameter.
pub fn read_decorators(nodes: &[ast::Decorator], context: Context) -> Vec<Decorator> {
    nodes.iter().filter_map(|node| read_decorator(node, context)).collect()
}

pub fn has_foreign_decorator(nodes: &[ast::Decorator], context: Context) -> bool {
    nodes.len() > read_decorators(nodes, context).len()
}

fn read_decorator(node: &ast::Decorator, context: Context) -> Option<Decorator> {
    let (callee, args) = match unwrap(&node.expr) {
        Expr::Call(call) => (&**call.callee.as_expr()?, &*call.args),
        bare => (bare, &[][..]),
    };
    let [name] = &*export_of(&path_of(callee)?, Meaning::Value, context)? else { return None };
    Some(Decorator {
        name: DecoratorName::parse(name)?,
        place: node.span,
        args: args.iter().map(|argument| read_argument(argument, context)).collect(),
        node: node.clone(),
    })
}

fn read_argument(argument: &ExprOrSpread, context: Context) -> Argument {
    if let Some(place) = argument.spread {
        return Argument { place, kind: ArgumentKind::Spread };
    }
    let node = unwrap(&argument.expr);
    let export = path_of(node).and_then(|path| export_of(&path, Meaning::Value, context));
    let kind = match (node, export.as_deref()) {
        (Expr::Object(object), _) => ArgumentKind::Object(object.props.iter().map(read_entry).collect()),
        (_, Some([owner, name])) if owner == "CachingStrategy" => ArgumentKind::Strategy(name.clone()),
        _ => string_of(node).map_or(ArgumentKind::Other, ArgumentKind::String),
    };
    Argument { place: node.span(), kind }
}

fn read_entry(node: &PropOrSpread) -> Entry {
    let (key, value) = match node.as_prop().map(|property| &**property) {
        Some(Prop::KeyValue(entry)) => (key_of(&entry.key), string_of(unwrap(&entry.value))),
        Some(Prop::Shorthand(name)) => (Some(name.sym.to_string()), None),
        Some(Prop::Method(method)) => (key_of(&method.key), None),
        Some(Prop::Getter(getter)) => (key_of(&getter.key), None),
        Some(Prop::Setter(setter)) => (key_of(&setter.key), None),
        _ => (None, None),
    };
    Entry { key, value }
}
