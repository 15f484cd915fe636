use swc_core::ecma::ast::{
    AssignOp, AwaitExpr, ClassMember, Expr, Ident, IdentName, MetaPropExpr, MethodKind, PropOrSpread, Super, ThisExpr,
    YieldExpr,
};
use swc_core::ecma::visit::{Visit, VisitWith};

use super::accessors::class_of;
use super::build as b;
use super::construction::builder;
use super::output::Output;
use super::plan::{Plan, Wired, has_builder, is_path, may_be_awaited};
use crate::model::*;
use crate::syntax::unwrap;

/// `static [di.key] = di.define(this, name, builder, { … })`, which tells the runtime what the class was.
pub fn description(Plan { class, wired, strategy, forwards, .. }: &Plan, output: &mut Output) -> Vec<ClassMember> {
    let mut early = vec![];
    // A static field has a `this` of its own, but a method's key is evaluated where the decorator was.
    let mut argument_of = |decorator: Option<&Decorator>, output: &mut Output| {
        let argument = (*unwrap(&decorator?.node.expr).as_call()?.args.first()?.expr).clone();
        if !depends_on_place(&argument) {
            return Some(argument);
        }
        let variable = output.variable(class.statement, &[&class.name, "argument"], None);
        early.push(b::assign(b::reference(&variable), AssignOp::Assign, argument));
        Some(variable.into())
    };

    let module = decorator_of(&class.decorators, DecoratorName::Module);
    let may_own = module.is_some() || wired.iter().any(|field| field.member.role == Role::Cached);
    let strategy = strategy.as_deref().map(b::string).or_else(|| argument_of(module, output));
    // `constructor(...args)` is how a mixin inherits a constructor.
    let is_own = |list: &&Vec<Parameter>| class.takes_part() && !list.first().is_some_and(|first| first.is_rest);
    // An empty list only hides a superclass's.
    let is_needed = |list: &&Vec<Parameter>| class.is_derived || list.iter().any(|parameter| parameter.name.is_some());
    let parameters = (class.parameters.as_ref().filter(is_own).filter(is_needed))
        .map(|list| b::literal(list.iter().filter_map(|parameter| describe_parameter(parameter, output))));
    let fields = wired.iter().map(|field| {
        let options = argument_of(decorator_of(&field.member.decorators, DecoratorName::Cached), output);
        describe_field(field, options, output)
    });
    let uses = class.uses.iter().filter(|_| may_own);
    let private_names = (class.members.iter())
        .filter(|member| member.is_private && !member.is_static)
        .filter_map(|member| member.name.as_deref());
    let spec = b::entries([
        ("strategy", strategy),
        ("passive", (!class.takes_part()).then(b::truth)),
        ("forwards", list_of(forwards.iter().map(|forward| b::strings(&[forward.base, forward.prefix])))),
        ("parameters", parameters),
        ("fields", (!wired.is_empty()).then(|| b::literal(fields))),
        ("uses", list_of(uses.map(|(user, used)| b::array([b::string(user), b::strings(used)])))),
        ("privateNames", list_of(private_names.map(b::string))),
    ]);
    let builder = if has_builder(class) { builder(class, output) } else { b::nothing() };
    let mut args = vec![b::this(), b::string(&class.name), builder];
    args.extend((!spec.is_empty()).then(|| b::literal(spec)));
    let definition = b::field(output.runtime("key"), output.call("define", args), true);
    if early.is_empty() {
        return vec![definition];
    }
    early.push(output.runtime("key"));
    vec![b::method(MethodKind::Method, b::computed_key(b::sequence(early)), b::function(&[], vec![]), true), definition]
}

fn describe_parameter(parameter: &Parameter, output: &Output) -> Option<PropOrSpread> {
    let wanted = dependency(parameter.is_optional, parameter.annotation.as_ref(), output);
    Some(b::entry(parameter.name.as_ref()?, b::literal(wanted)))
}

fn describe_field(Wired { member, name, symbol }: &Wired, options: Option<Expr>, output: &mut Output) -> PropOrSpread {
    let annotation = member.annotation.as_ref();
    let flag = |marker| has_marker(annotation, marker).then(b::truth);
    let flags = b::entries([
        ("slot", symbol.as_ref().filter(|_| member.role != Role::Cached).map(b::reference)),
        ("transient", flag(MarkerName::Transient)),
        ("local", flag(MarkerName::Local)),
    ]);
    let with_flags = |parts: Vec<PropOrSpread>| b::entry(name, b::literal([parts, flags.clone()].concat()));
    if member.role == Role::Injected {
        return with_flags(dependency(member.is_optional, annotation, output));
    }
    if member.role == Role::Cached {
        let callee = if may_be_awaited(member) { "awaited" } else { "cached" };
        let made = output.call(callee, symbol.iter().map(b::reference).chain(options).collect());
        return if flags.is_empty() { b::entry(name, made) } else { with_flags(vec![b::spread(made)]) };
    }
    let mut classes: Vec<_> = member.targets().iter().map(|target| b::arrow(&[], class_of(target, output))).collect();
    if let Some(Target::List { .. }) = member.target() {
        let mut args = vec![b::string(name), b::array(classes)];
        args.extend((!flags.is_empty()).then(|| b::literal(flags)));
        return b::spread(output.call("list", args));
    }
    let builds = classes.remove(0);
    if flags.is_empty() { b::entry(name, builds) } else { with_flags(vec![b::entry("builds", builds)]) }
}

fn dependency(is_optional: bool, annotation: Option<&Annotation>, output: &Output) -> Vec<PropOrSpread> {
    let lookup = || exact_name_of(annotation).map_or_else(b::truth, b::string);
    b::entries([
        ("optional", is_optional.then(b::truth)),
        ("lookup", lookup_marker_of(annotation).is_some().then(lookup)),
        ("path", is_path(annotation).then(|| output.runtime("path"))),
    ])
}

fn list_of(elements: impl Iterator<Item = Expr>) -> Option<Expr> {
    let mut elements = elements.peekable();
    elements.peek().is_some().then(|| b::array(elements))
}

fn depends_on_place(expression: &Expr) -> bool {
    let mut depends = DependsOnPlace(false);
    expression.visit_with(&mut depends);
    depends.0
}

struct DependsOnPlace(bool);

macro_rules! depends_on {
    ($($visit:ident: $node:ty),*) => {
        $(fn $visit(&mut self, _: &$node) {
            self.0 = true;
        })*
    };
}

impl Visit for DependsOnPlace {
    depends_on!(
        visit_await_expr: AwaitExpr,
        visit_meta_prop_expr: MetaPropExpr,
        visit_super: Super,
        visit_this_expr: ThisExpr,
        visit_yield_expr: YieldExpr
    );

    fn visit_ident(&mut self, node: &Ident) {
        self.0 |= node.sym == "arguments";
    }

    fn visit_ident_name(&mut self, node: &IdentName) {
        self.0 |= node.sym == "arguments";
    }
}
