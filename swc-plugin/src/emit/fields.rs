//! The calls that describe one field or one constructor parameter to the runtime.

use swc_core::common::DUMMY_SP;
use swc_core::ecma::ast::{Expr, Ident, PropOrSpread};

use super::build as b;
use super::output::Output;
use super::plan::{Field, may_be_awaited};
use crate::model::*;

type Flags = Vec<PropOrSpread>;

/// `options` is the argument of the field's `@cached`.
pub fn describe_field(Field { member, name, symbol }: &Field, options: Option<Expr>, output: &mut Output) -> Expr {
    let annotation = member.annotation.as_ref();
    let mut flags = b::entries([
        ("transient", b::flag(has_marker(annotation, MarkerName::Transient))),
        ("local", b::flag(has_marker(annotation, MarkerName::Local))),
        ("eager", b::flag(has_marker(annotation, MarkerName::Eager))),
    ]);
    if member.role == Role::Injected {
        let flags = [b::entries([("early", b::flag(member.is_read_early))]), flags].concat();
        let dependency = describe_dependency(name, member.is_optional, annotation, flags, output);
        let is_current = has_marker(annotation, MarkerName::Current);
        return if is_current { output.call("current", vec![dependency]) } else { dependency };
    }
    if let (Some(symbol), Some(Ownership { is_alias, properties })) = (symbol, &member.ownership) {
        let properties = b::non_empty_array(properties.iter().map(|name| b::string(name)));
        flags.extend(b::entries([("alias", b::flag(*is_alias)), ("properties", properties)]));
        let args = match options {
            Some(options) => vec![b::reference(symbol), b::literal(flags), options],
            None => arguments_for(b::reference(symbol), flags),
        };
        return output.call(if may_be_awaited(member) { "awaited" } else { "cached" }, args);
    }
    let mut classes: Vec<_> = member.targets().iter().map(|target| b::arrow(&[], class_of(target, output))).collect();
    match member.target() {
        Some(Target::List { .. }) => output.call("list", arguments_for(b::array(classes), flags)),
        _ => output.call("provide", arguments_for(classes.remove(0), flags)),
    }
}

/// The named parameters. One that does not directly follow the named one before it states its position.
pub fn describe_parameters(parameters: &[Parameter], output: &Output) -> Expr {
    b::literal(parameters.iter().enumerate().filter_map(|(index, parameter)| {
        let name = parameter.name.as_deref()?;
        let follows_gap = index > 0 && parameters[index - 1].name.is_none();
        let flags = b::entries([("position", follows_gap.then(|| b::number(index)))]);
        let annotation = parameter.annotation.as_ref();
        Some(b::entry(name, describe_dependency(name, parameter.is_optional, annotation, flags, output)))
    }))
}

fn describe_dependency(
    name: &str,
    is_optional: bool,
    annotation: Option<&Annotation>,
    flags: Flags,
    output: &Output,
) -> Expr {
    let exact = exact_name_of(annotation);
    let optional = b::entries([("optional", b::flag(is_optional))]);
    if let Some(path) = exact.filter(|name| name.contains('.')) {
        return output.call("path", arguments_for(b::string(path), [optional, flags].concat()));
    }
    let lookup = b::entries([("lookup", exact.map(b::string).or(b::flag(lookup_marker_of(annotation).is_some())))]);
    let key = exact.or(name.strip_prefix('_').filter(|bare| !bare.is_empty())).unwrap_or(name);
    let get = b::arrow(&["owner"], b::member(b::name("owner"), key));
    output.call("inject", arguments_for(get, [optional, lookup, flags].concat()))
}

/// A first argument and then the flags, which are left out if none is set.
fn arguments_for(first: Expr, flags: Flags) -> Vec<Expr> {
    if flags.is_empty() { vec![first] } else { vec![first, b::literal(flags)] }
}

/// An expression for a provider's class, which is `undefined` if that turns out to be only a type.
fn class_of(target: &Target, output: &mut Output) -> Expr {
    let (root, path, is_sure) = match target {
        Target::Local { path, context, index } => {
            let root = Ident::new(path[0].as_str().into(), DUMMY_SP, context.unwrap_or(output.host.global));
            (root, &path[1..], index.is_some())
        }
        Target::Imported { source, path } => (output.exports_of(source), &path[..], false),
        _ => unreachable!("a class that cannot be built passed validation"),
    };
    let steps = path.iter().enumerate();
    steps.fold(root.into(), |parent, (depth, key)| b::maybe_member(parent, key, depth > 0 && !is_sure))
}
