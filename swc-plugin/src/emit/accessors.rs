//! A getter is its usual case, inlined so that it has call sites of its own, and then
//! `di.read(this, slot)`, which covers every other case.

use swc_core::common::DUMMY_SP;
use swc_core::ecma::ast::BinaryOp::{EqEqEq, In, NullishCoalescing};
use swc_core::ecma::ast::{Expr, Ident, Stmt, VarDeclKind};

use super::build as b;
use super::output::Output;
use super::plan::{Plan, Wired, can_inline, inline_keys_of};
use crate::model::{Forward, MarkerName, MemberKind, Role, Target, has_marker};

pub fn getter_body(field: &Wired, plan: &Plan, output: &mut Output) -> Vec<Stmt> {
    let mut body = match field.member.target() {
        Some(target) => built(field, target, plan, output),
        None if field.member.role == Role::Cached => vec![],
        None => match &*routes_of(field, plan) {
            [] => from_owner(field, output),
            routes => return forwarded(field, routes, plan, output),
        },
    };
    body.push(held_or_read(field, output));
    body
}

fn read(field: &Wired, output: &Output) -> Expr {
    output.call("read", vec![b::this(), b::reference(&field.slot)])
}

fn held_or_read(field: &Wired, output: &Output) -> Stmt {
    b::give(b::binary(slot_of(&field.slot), NullishCoalescing, read(field, output)))
}

pub fn setter_body(field: &Wired, output: &Output) -> Vec<Stmt> {
    vec![b::run(output.call("assign", vec![b::this(), b::reference(&field.slot), b::name("value")]))]
}

fn slot_of(slot: &Ident) -> Expr {
    b::index(b::this(), b::reference(slot))
}

fn is_empty(field: &Wired, output: &Output) -> Expr {
    b::binary(slot_of(&field.slot), EqEqEq, output.undefined())
}

fn built(field: &Wired, target: &Target, plan: &Plan, output: &mut Output) -> Vec<Stmt> {
    let strategy = plan.strategy.as_deref();
    if strategy == Some("disabled") || has_marker(field.member.annotation.as_ref(), MarkerName::Transient) {
        return vec![b::when(is_empty(field, output), b::give(construction(field, target, output)))];
    }
    if strategy.is_none() {
        return vec![];
    }
    let value = if matches!(target, Target::Local { path, .. } if path[0] == "value") { "built" } else { "value" };
    // The write fails on a frozen module.
    let store = b::attempt(
        vec![b::give(b::assign(slot_of(&field.slot), b::name(value)))],
        None,
        b::give(output.call("hold", vec![b::this(), b::reference(&field.slot), b::name(value)])),
    );
    vec![b::when(
        is_empty(field, output),
        b::block(vec![b::constant(value, construction(field, target, output)), store]),
    )]
}

fn construction(field: &Wired, target: &Target, output: &mut Output) -> Expr {
    let known = match target {
        Target::Local { index: Some(index), .. } => Some(&output.file.classes[*index]),
        _ => None,
    };
    let class = class_of(target, output);
    let arguments = vec![b::this(), b::reference(&field.slot)];
    let direct = |is_unsure: bool| {
        b::call(b::maybe_index(class.clone(), output.runtime("build"), is_unsure), arguments.clone(), is_unsure)
    };
    let general = || output.call("construct", [&*arguments, std::slice::from_ref(&class)].concat());
    match known {
        Some(known) if known.is_inert && !known.takes_part() => b::construct(class, vec![]),
        Some(known) if !known.is_inert => general(),
        // A builder that asks for arguments gives way when it is deep.
        Some(known) if known.parameters.iter().flatten().all(|parameter| parameter.name.is_none()) => direct(false),
        _ => b::binary(direct(known.is_none()), NullishCoalescing, general()),
    }
}

/// An expression for a provider's class, which is `undefined` if that turns out to be only a type.
pub fn class_of(target: &Target, output: &mut Output) -> Expr {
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

fn from_owner(field: &Wired, output: &Output) -> Vec<Stmt> {
    let keys = inline_keys_of(field.name, field.member.annotation.as_ref());
    if keys.is_empty() {
        return vec![];
    }
    let owner = || b::name("owner");
    let owner_of = |object: Expr| b::index(object, output.runtime("owner"));
    let slot = || b::reference(&field.slot);
    let store = b::arrow(&["self", "value"], b::assign(b::index(b::name("self"), slot()), b::name("value")));
    let questions = keys.into_iter().map(|key| {
        let kept = output.call("keep", vec![b::this(), slot(), b::member(owner(), key), b::name("store")]);
        b::when(b::binary(b::string(key), In, owner()), b::give(kept))
    });
    let first = b::declare(VarDeclKind::Let, b::local("owner"), Some(owner_of(b::this())));
    let climb = b::repeat(first, owner(), Some(b::assign(owner(), owner_of(owner()))), b::block(questions.collect()));
    vec![b::when(is_empty(field, output), b::block(vec![b::constant("store", store), climb]))]
}

fn routes_of<'a>(&Wired { name, member, .. }: &Wired, plan: &'a Plan) -> Vec<&'a Forward<'a>> {
    if has_marker(member.annotation.as_ref(), MarkerName::Lookup) {
        return vec![];
    }
    let fits = |&&Forward { base, prefix }: &&Forward| base != name && prefix != name && name.starts_with(prefix);
    plan.forwards.iter().filter(fits).collect()
}

/// The bases come before the slot, which may hold an owner's answer from when they lacked the name.
fn forwarded(field: &Wired, routes: &[&Forward], plan: &Plan, output: &Output) -> Vec<Stmt> {
    let mut body = vec![];
    for (index, route) in routes.iter().enumerate() {
        let key = &field.name[route.prefix.len()..];
        let Some(source) = quiet_read(route.base, plan).filter(|_| can_inline(key)) else {
            body.push(b::give(read(field, output)));
            return body;
        };
        let name = if index == 0 { "base".into() } else { format!("base{}", index + 1) };
        let base = || b::name(&name);
        let value = output.call("member", vec![base(), b::string(key), b::member(base(), key)]);
        let answer = b::conditional(is_empty(field, output), value, read(field, output));
        body.extend([
            b::constant(&name, source),
            b::when(b::not(output.call("isObject", vec![base()])), b::give(read(field, output))),
            b::when(b::binary(b::string(key), In, base()), b::give(answer)),
        ]);
    }
    body.push(held_or_read(field, output));
    body
}

/// A read of a member that builds nothing and cannot throw, where the class has such a member.
fn quiet_read(name: &str, Plan { class, slots, .. }: &Plan) -> Option<Expr> {
    if let Some(slot) = slots.get(name) {
        return Some(slot_of(slot));
    }
    let is_data = class.properties.iter().any(|property| property == name)
        || class.members.iter().any(|member| member.kind == MemberKind::Field && member.is_concrete(name));
    is_data.then(|| b::member(b::this(), name))
}
