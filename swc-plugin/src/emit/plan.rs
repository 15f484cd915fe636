use swc_core::ecma::ast::{Expr, Ident};

use super::build as b;
use super::output::Output;
use crate::model::*;

/// An open field or a `@cached` getter: a member that becomes a generated getter.
pub struct Field<'a> {
    pub member: &'a Member,
    pub name: &'a str,
    /// For a `@cached` getter, the constant that holds the key of its body.
    pub symbol: Option<Ident>,
}

/// Where the getters of a class find the descriptions of its fields.
pub enum Storage {
    /// `Job.#fields`, with the name of the class.
    Private(Ident),
    Variable(Ident),
}

/// What the parts of one compiled class must agree on.
pub struct Plan<'a> {
    pub class: &'a Class,
    pub fields: Vec<Field<'a>>,
    /// None if the class has no fields.
    pub storage: Option<Storage>,
}

pub fn plan<'a>(class: &'a Class, output: &mut Output) -> Plan<'a> {
    let mut fields = vec![];
    for member in class.members.iter().filter(|member| member.role != Role::Plain) {
        let Some(name) = member.name.as_deref() else { continue };
        let symbol = (member.role == Role::Cached).then(|| {
            let value = b::pure(output.call("symbol", vec![b::string(name)]));
            output.variable(class.statement, &[&class.name, name], Some(value))
        });
        fields.push(Field { member, name, symbol });
    }
    let storage = (!fields.is_empty()).then(|| storage_of(class, &fields, output));
    Plan { class, fields, storage }
}

fn storage_of(class: &Class, fields: &[Field], output: &mut Output) -> Storage {
    let placement = output.placement_of(class);
    // Giving the class a name would change its `name` property.
    let needs_variable = class.id.is_none()
        // The name may stand for the class that the decorator returns, which lacks the private field.
        || class.has_foreign_decorator
        // Below ES2022, esbuild gives the classes of all iterations one private field.
        || placement.is_some_and(|placement| placement.is_in_loop)
        // A minifier may drop unused private getters, and then `#fields`. Nor may they mention the class, for tsc's sake.
        || fields.iter().any(|field| field.member.is_private);
    match placement {
        Some(placement) if needs_variable => {
            Storage::Variable(output.local_variable(placement, &[&class.name, "fields"]))
        }
        _ => Storage::Private(class.id.clone().unwrap_or_else(|| output.name_class(class))),
    }
}

/// `Job.#fields`, or the variable that takes its place.
pub fn fields_of(plan: &Plan, output: &Output) -> Option<Expr> {
    Some(match plan.storage.as_ref()? {
        Storage::Private(class) => b::private_member(b::reference(class), &output.fields_name),
        Storage::Variable(name) => b::reference(name),
    })
}

/// Whether the options of a `@cached` getter have the key `awaited`.
pub fn may_be_awaited(member: &Member) -> bool {
    let options = decorator_of(&member.decorators, DecoratorName::Cached).and_then(|decorator| decorator.args.first());
    matches!(options.map(|options| &options.kind), Some(ArgumentKind::Object(entries))
        if entries.iter().any(|entry| entry.key.as_deref() == Some("awaited")))
}

/// A module's strategy; none for other classes, and where it is known only at run time.
pub fn strategy_of(class: &Class) -> Option<String> {
    match decorator_of(&class.decorators, DecoratorName::Module)?.args.first().map(|argument| &argument.kind) {
        Some(ArgumentKind::String(value)) => Some(value.clone()),
        Some(ArgumentKind::Strategy(name)) => Some(name.to_lowercase()),
        Some(_) => None,
        None => Some("disabled".into()),
    }
}
