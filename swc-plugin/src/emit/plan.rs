use swc_core::ecma::ast::Ident;

use super::build as b;
use super::output::Output;
use crate::model::*;

/// A member that becomes a getter over a slot.
pub struct Wired<'a> {
    pub member: &'a Member,
    pub name: &'a str,
    /// The constant that holds its slot, if its name will not do. A `@cached` getter's body has that key too.
    pub symbol: Option<Ident>,
}

/// What the parts of one compiled class must agree on.
pub struct Plan<'a> {
    pub class: &'a Class,
    pub wired: Vec<Wired<'a>>,
    /// A module's strategy; none in other classes, and where it is known only at run time.
    pub strategy: Option<String>,
    /// From the decorator nearest the class outwards.
    pub forwards: Vec<Forward<'a>>,
}

pub fn plan<'a>(class: &'a Class, output: &mut Output) -> Plan<'a> {
    let mut wired = vec![];
    for member in class.members.iter().filter(|member| member.role != Role::Plain) {
        let Some(name) = member.name.as_deref() else { continue };
        let symbol = (member.role == Role::Cached || !can_inline(name)).then(|| {
            let value = output.call("slot", vec![b::string(name)]);
            output.variable(class.statement, &[&class.name, name], Some(value))
        });
        wired.push(Wired { member, name, symbol });
    }
    let forwards = class.decorators.iter().rev().filter_map(Decorator::forward).collect();
    Plan { class, wired, strategy: strategy_of(class), forwards }
}

pub fn has_state(class: &Class) -> bool {
    decorator_of(&class.decorators, DecoratorName::Module).is_some()
        || class.members.iter().any(|member| member.role != Role::Plain)
}

/// A builder cannot tell an instance without a state its owner, which `build(this, Class)` would need.
pub fn has_builder(class: &Class) -> bool {
    let hands_this_on = || class.uses.iter().any(|(_, used)| used.iter().any(|name| name == "*"));
    class.is_inert && class.takes_part() && (has_state(class) || !hands_this_on())
}

/// Whether the options of a `@cached` getter have the key `awaited`.
pub fn may_be_awaited(member: &Member) -> bool {
    let options = decorator_of(&member.decorators, DecoratorName::Cached).and_then(|decorator| decorator.args.first());
    matches!(options.map(|options| &options.kind), Some(ArgumentKind::Object(entries))
        if entries.iter().any(|entry| entry.key.as_deref() == Some("awaited")))
}

fn strategy_of(class: &Class) -> Option<String> {
    match decorator_of(&class.decorators, DecoratorName::Module)?.args.first().map(|argument| &argument.kind) {
        Some(ArgumentKind::String(value)) => Some(value.clone()),
        Some(ArgumentKind::Strategy(name)) => Some(name.to_lowercase()),
        Some(_) => None,
        None => Some("disabled".into()),
    }
}

// Owners inherit these from Object.prototype, so `in` cannot tell whether they have their own.
const OBJECT_MEMBERS: [&str; 12] = [
    "__defineGetter__",
    "__defineSetter__",
    "__lookupGetter__",
    "__lookupSetter__",
    "__proto__",
    "constructor",
    "hasOwnProperty",
    "isPrototypeOf",
    "propertyIsEnumerable",
    "toLocaleString",
    "toString",
    "valueOf",
];

pub fn can_inline(key: &str) -> bool {
    !OBJECT_MEMBERS.contains(&key)
}

/// Whether a `Lookup` may name a member of a member.
pub fn is_path(annotation: Option<&Annotation>) -> bool {
    exact_name_of(annotation).is_some_and(|name| name.contains('.'))
}

/// The names to ask each owner for, in order. Empty where only the runtime can ask.
pub fn inline_keys_of<'a>(name: &'a str, annotation: Option<&'a Annotation>) -> Vec<&'a str> {
    let keys = match (exact_name_of(annotation), name.strip_prefix('_')) {
        (Some(exact), _) => vec![exact],
        (None, Some(bare)) if !bare.is_empty() => vec![name, bare],
        _ => vec![name],
    };
    if keys.iter().all(|key| can_inline(key)) && !is_path(annotation) { keys } else { vec![] }
}
