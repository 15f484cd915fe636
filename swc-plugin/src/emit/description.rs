use swc_core::ecma::ast::{
    AwaitExpr, ClassMember, Expr, Ident, IdentName, MetaPropExpr, MethodKind, Super, ThisExpr, YieldExpr,
};
use swc_core::ecma::visit::{Visit, VisitWith};

use super::accessors::class_of;
use super::build as b;
use super::output::Output;
use super::plan::{Plan, Wired};
use crate::model::*;
use crate::syntax::unwrap;

type Entries = [(&'static str, Option<Expr>); 2];

/// `static [di.self] = di.define(this, { … })`, which tells the runtime what the class was.
pub fn description(Plan { class, wired, strategy, forwards, .. }: &Plan, output: &mut Output) -> Vec<ClassMember> {
    let mut early = vec![];
    // A static field has a `this` of its own, but a method's key is evaluated where the decorator was.
    let mut argument_of = |decorator: Option<&Decorator>, output: &mut Output| {
        let argument = (*unwrap(&decorator?.node.expr).as_call()?.args.first()?.expr).clone();
        if !depends_on_place(&argument) {
            return Some(argument);
        }
        let variable = output.variable(class.statement, &[&class.name, "argument"], None);
        early.push(b::assign(b::reference(&variable), argument));
        Some(variable.into())
    };

    let module = decorator_of(&class.decorators, DecoratorName::Module);
    let may_own = module.is_some() || wired.iter().any(|field| field.body.is_some());
    let strategy = strategy.as_deref().map(b::string).or_else(|| argument_of(module, output));
    // `constructor(...args)` is how a mixin inherits a constructor.
    let is_own = |list: &&Vec<Parameter>| class.takes_part() && !list.first().is_some_and(|first| first.is_rest);
    let parameters = class.parameters.as_ref().filter(is_own);
    let fields = wired.iter().map(|field| {
        let options = argument_of(decorator_of(&field.member.decorators, DecoratorName::Cached), output);
        describe_field(field, options, output)
    });
    let uses = class.uses.iter().filter(|_| may_own);
    let private_names = (class.members.iter())
        .filter(|member| member.is_private && !member.is_static)
        .filter_map(|member| member.name.as_deref());
    let spec = b::object([
        ("name", Some(b::string(&class.name))),
        ("strategy", strategy),
        ("forwards", list_of(forwards.iter().map(|forward| b::strings(&[forward.base, forward.prefix])))),
        ("parameters", parameters.map(|list| b::array(list.iter().filter_map(describe_parameter)))),
        ("fields", list_of(fields)),
        ("uses", list_of(uses.map(|(user, used)| b::array([b::string(user), b::strings(used)])))),
        ("privateNames", list_of(private_names.map(b::string))),
    ]);
    let definition = b::field(output.runtime("self"), output.call("define", vec![b::this(), spec]), true);
    if early.is_empty() {
        return vec![definition];
    }
    early.push(output.runtime("self"));
    vec![b::method(MethodKind::Method, b::computed_key(b::sequence(early)), b::function(&[], vec![]), true), definition]
}

fn describe_parameter(Parameter { name, is_optional, annotation, .. }: &Parameter) -> Option<Expr> {
    let name = ("name", Some(b::string(name.as_ref()?)));
    Some(b::object([name].into_iter().chain(dependency(*is_optional, annotation.as_ref()))))
}

fn describe_field(Wired { member, name, slot, body }: &Wired, options: Option<Expr>, output: &mut Output) -> Expr {
    let annotation = member.annotation.as_ref();
    let flag = |marker| has_marker(annotation, marker).then(b::truth);
    let factory = |body| output.call("factory", [b::reference(body)].into_iter().chain(options).collect());
    let factory = body.as_ref().map(factory);
    let identity = [
        ("name", Some(b::string(name))),
        ("slot", Some(b::reference(slot))),
        ("builds", member.target().map(|target| b::arrow(&[], class_of(target, output)))),
        ("factory", factory),
    ];
    let wanted = (member.role == Role::Injected).then(|| dependency(member.is_optional, annotation));
    let markers = [("transient", flag(MarkerName::Transient)), ("local", flag(MarkerName::Local))];
    b::object(identity.into_iter().chain(wanted.into_iter().flatten()).chain(markers))
}

fn dependency(is_optional: bool, annotation: Option<&Annotation>) -> Entries {
    let lookup = || exact_name_of(annotation).map_or_else(b::truth, b::string);
    [("optional", is_optional.then(b::truth)), ("lookup", has_marker(annotation, MarkerName::Lookup).then(lookup))]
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
