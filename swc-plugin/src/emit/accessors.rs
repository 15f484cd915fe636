//! A getter is its usual case, inlined so that it has call sites of its own. Every other case ends in
//! `di.read(state, slot)`, which applies all the rules.

use swc_core::common::DUMMY_SP;
use swc_core::ecma::ast::AssignOp::NullishAssign;
use swc_core::ecma::ast::BinaryOp::{In, LogicalOr, NullishCoalescing};
use swc_core::ecma::ast::{Expr, Ident, Stmt};

use super::build as b;
use super::output::Output;
use super::plan::{Plan, Wired, can_inline, has_builder, inline_keys_of};
use crate::model::{Forward, MarkerName, MemberKind, Role, Target, has_marker, lookup_marker_of};

pub fn getter_body(field: &Wired, plan: &Plan, output: &mut Output) -> Vec<Stmt> {
    let target = field.member.target();
    let state = if matches!(target, Some(Target::Local { path, .. }) if path[0] == "state") { "own" } else { "state" };
    let class =
        target.filter(|target| !matches!(target, Target::List { .. })).map(|target| (target, class_of(target, output)));
    let getter = Getter { field, plan, output, state };
    let carried = b::index(b::this(), output.runtime("key"));
    let mut body = vec![b::constant(state, output.call("stateOf", vec![carried, b::this()]))];
    match (field.member.role, class) {
        (Role::Injected, _) => match &*routes_of(field, plan) {
            [] => body.push(b::give(getter.asked_of_owner())),
            routes => body.extend(getter.forwarded(routes)),
        },
        (_, Some((target, class))) => body.push(b::give(getter.built(target, class))),
        (_, None) => body.push(b::give(getter.held_or_read())),
    }
    body
}

/// Only a `#private` member needs one: the runtime gives the others theirs.
pub fn setter_body(field: &Wired, output: &Output) -> Vec<Stmt> {
    vec![b::run(output.call("write", vec![b::this(), slot_of(field), b::name("value")]))]
}

fn slot_of(Wired { name, symbol, .. }: &Wired) -> Expr {
    symbol.as_ref().map_or_else(|| b::string(name), b::reference)
}

fn routes_of<'a>(&Wired { name, member, .. }: &Wired, plan: &'a Plan) -> Vec<&'a Forward<'a>> {
    if lookup_marker_of(member.annotation.as_ref()).is_some() {
        return vec![];
    }
    let fits = |&&Forward { base, prefix }: &&Forward| base != name && prefix != name && name.starts_with(prefix);
    plan.forwards.iter().filter(fits).collect()
}

/// The expressions of one getter.
struct Getter<'a> {
    field: &'a Wired<'a>,
    plan: &'a Plan<'a>,
    output: &'a Output<'a>,
    /// The variable that holds the state.
    state: &'a str,
}

impl Getter<'_> {
    fn held_or_read(&self) -> Expr {
        b::binary(self.held(self.field), NullishCoalescing, self.read())
    }

    fn built(&self, target: &Target, class: Expr) -> Expr {
        let strategy = self.plan.strategy.as_deref();
        let is_transient =
            strategy == Some("disabled") || has_marker(self.field.member.annotation.as_ref(), MarkerName::Transient);
        match self.construction(target, class) {
            Some(construction) if is_transient => b::binary(self.held(self.field), NullishCoalescing, construction),
            Some(construction) if strategy.is_some() => b::assign(self.held(self.field), NullishAssign, construction),
            _ => self.held_or_read(),
        }
    }

    fn asked_of_owner(&self) -> Expr {
        let keys = inline_keys_of(self.field.name, self.field.member.annotation.as_ref());
        let Some(key) = keys.last() else { return self.held_or_read() };
        let is_in = |name: &str, source: &str| b::binary(b::string(name), In, self.call(source, []));
        let answer = b::member(self.call("above", [is_in(key, "owner")]), key);
        let mut value = self.call("keep", [slot_of(self.field), answer]);
        // An owner seldom has the name with its underscore, so only the name without it is asked for inline.
        if let [first, _] = keys[..] {
            value =
                b::conditional(b::binary(is_in(first, "owner"), LogicalOr, is_in(first, "outer")), self.read(), value);
        }
        b::assign(self.held(self.field), NullishAssign, value)
    }

    /// The bases come before the slot, which may hold an owner's answer from when they lacked the name.
    fn forwarded(&self, routes: &[&Forward]) -> Vec<Stmt> {
        let mut body = vec![];
        for (index, route) in routes.iter().enumerate() {
            let key = &self.field.name[route.prefix.len()..];
            let Some(source) = self.quiet_read(route.base).filter(|_| can_inline(key)) else {
                body.push(b::give(self.read()));
                return body;
            };
            let variable = if index == 0 { "base".into() } else { format!("base{}", index + 1) };
            let base = || b::name(&variable);
            let answer = b::member(self.call("ask", [base()]), key);
            body.extend([
                b::constant(&variable, self.call("base", [source])),
                b::when(b::not(base()), b::give(self.read())),
                b::when(
                    b::binary(b::string(key), In, base()),
                    b::give(self.call("forwarded", [slot_of(self.field), base(), b::string(key), answer])),
                ),
            ]);
        }
        body.push(b::give(self.held_or_read()));
        body
    }

    /// `di.name(state, args)`
    fn call<const N: usize>(&self, name: &str, args: [Expr; N]) -> Expr {
        self.output.call(name, [b::name(self.state)].into_iter().chain(args).collect())
    }

    fn read(&self) -> Expr {
        self.call("read", [slot_of(self.field)])
    }

    fn held(&self, Wired { name, symbol, .. }: &Wired) -> Expr {
        match symbol {
            Some(symbol) => b::index(self.call("slots", []), b::reference(symbol)),
            None => b::member(self.call("slots", []), name),
        }
    }

    /// None where only the runtime can build the class.
    fn construction(&self, target: &Target, class: Expr) -> Option<Expr> {
        let known = match target {
            Target::Local { index: Some(index), .. } => Some(&self.output.file.classes[*index]),
            _ => None,
        };
        if known.is_some_and(|known| known.is_inert && !known.takes_part()) {
            return Some(b::conditional(self.call("isUsual", []), b::construct(class, vec![]), self.read()));
        }
        known.is_none_or(has_builder).then(|| {
            let builder = b::maybe_index(class.clone(), self.output.runtime("key"), known.is_none());
            b::call(self.call("builder", [class, builder]), vec![b::name(self.state), slot_of(self.field)])
        })
    }

    /// A read of a member that builds nothing and cannot throw, where the class has such a member.
    fn quiet_read(&self, name: &str) -> Option<Expr> {
        let Plan { class, wired, .. } = self.plan;
        if let Some(field) = wired.iter().find(|field| field.name == name) {
            return Some(self.held(field));
        }
        let is_data = class.properties.iter().any(|property| property == name)
            || class.members.iter().any(|member| member.kind == MemberKind::Field && member.is_concrete(name));
        is_data.then(|| b::member(b::this(), name))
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
