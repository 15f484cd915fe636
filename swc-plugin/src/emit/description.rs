use swc_core::ecma::ast::{
    AwaitExpr, ClassMember, Expr, Ident, IdentName, MetaPropExpr, MethodKind, PropOrSpread, Super, ThisExpr, YieldExpr,
};
use swc_core::ecma::visit::{Visit, VisitWith};

use super::build as b;
use super::fields::{describe_field, describe_parameters};
use super::locate::locate;
use super::output::Output;
use super::plan::{Plan, Storage, strategy_of};
use crate::model::*;
use crate::syntax::unwrap;

/// `static #fields = di.define(() => this, name, fields, parameters, options)`, which describes a class to the runtime.
pub fn description(Plan { class, fields, storage }: &Plan, output: &mut Output) -> Vec<ClassMember> {
    let mut early = vec![];
    // A static field has a `this` of its own, but a method's key is evaluated where the decorator was.
    let mut argument_of = |decorator: Option<&Decorator>, output: &mut Output| {
        let argument = (*unwrap(&decorator?.node.expr).as_call()?.args.first()?.expr).clone();
        if !depends_on_place(&argument) {
            return Some(argument);
        }
        let variable = output.variable(class.statement, &[&class.name, "argument"], None);
        early.push(b::assign(&variable, argument));
        Some(variable.into())
    };

    let module = decorator_of(&class.decorators, DecoratorName::Module);
    let strategy = strategy_of(class).as_deref().map(b::string).or_else(|| argument_of(module, output));
    let entries = b::literal(fields.iter().map(|field| {
        let options = argument_of(decorator_of(&field.member.decorators, DecoratorName::Cached), output);
        // At the start of the key, the entry would take the member's comments from its getter.
        locate(b::entry(field.name, describe_field(field, options, output)), field.member.place.shrink_to_hi())
    }));
    let mut args = vec![subject_of(class, output), b::string(&class.name), entries];
    let parameters = own_parameters_of(class).map(|own| describe_parameters(own, output));
    let options = options_of(class, strategy, output);
    if options.is_empty() {
        args.extend(parameters);
    } else {
        args.extend([parameters.unwrap_or_else(b::null_literal), b::literal(options)]);
    }
    let call = b::pure(output.call("define", args));

    // Minifiers drop a private field that nothing reads, so only a class whose getters read it gets one.
    let definition = match storage {
        Some(Storage::Private(_)) => b::private_field(&output.fields_name, call, true),
        Some(Storage::Variable(name)) => b::field(output.runtime("key"), b::assign(name, call), true),
        None => b::field(output.runtime("key"), call, true),
    };
    if early.is_empty() {
        return vec![definition];
    }
    early.push(output.runtime("key"));
    vec![b::method(MethodKind::Method, b::computed_key(b::sequence(early)), b::function(&[], vec![]), true), definition]
}

/// The first argument of `define`. It is a function, because Rollup never drops a class that names itself in a static
/// field, nor Rolldown one that has `this` there. Under a legacy decorator, tsc may turn `this` into `undefined`.
fn subject_of(class: &Class, output: &Output) -> Expr {
    let name = class.id.as_ref().or(output.class_names.get(&class.span));
    b::arrow(&[], name.filter(|_| class.has_foreign_decorator).map_or_else(b::this, b::reference))
}

/// None if the class is built with the parameters of its superclass, or with no arguments.
fn own_parameters_of(class: &Class) -> Option<&[Parameter]> {
    let parameters = class.parameters.as_deref()?;
    // `constructor(...args)` is how a mixin inherits a constructor.
    if !class.takes_part() || parameters.first().is_some_and(|first| first.is_rest) {
        return None;
    }
    // A list without names matters only because it hides a superclass's.
    (class.is_derived || parameters.iter().any(|parameter| parameter.name.is_some())).then_some(parameters)
}

fn options_of(class: &Class, strategy: Option<Expr>, output: &Output) -> Vec<PropOrSpread> {
    let forwards = class.decorators.iter().rev().filter_map(Decorator::forward).map(|Forward { base, prefix }| {
        let get = b::arrow(&["self"], b::member(b::name("self"), base));
        output.call("forward", vec![b::string(base), b::string(prefix), get])
    });
    // Only disposal needs `uses`, and it finalizes only what modules and `@cached` getters have built.
    let builds = strategy.is_some() || class.members.iter().any(|member| member.role == Role::Cached);
    let uses = class.uses.iter().map(|(user, used)| b::entry(user, b::array(used.iter().map(|name| b::string(name)))));
    let private_members = class.members.iter().filter(|member| member.is_private && !member.is_static);
    b::entries([
        ("strategy", strategy),
        ("passive", b::flag(!class.takes_part())),
        ("forwards", b::non_empty_array(forwards)),
        ("uses", (builds && !class.uses.is_empty()).then(|| b::literal(uses))),
        (
            "privateNames",
            b::non_empty_array(private_members.filter_map(|member| member.name.as_deref()).map(b::string)),
        ),
    ])
}

/// Whether an expression would mean something else inside a static field.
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
