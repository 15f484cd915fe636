use std::collections::HashMap;

use swc_core::ecma::ast::Ident;

use super::build as b;
use super::output::Output;
use crate::model::*;

/// A member that becomes a getter and a setter.
pub struct Wired<'a> {
    pub member: &'a Member,
    pub name: &'a str,
    /// The constant that holds the key of its slot.
    pub slot: Ident,
    /// For a `@cached` getter, the constant that holds the key of its body.
    pub body: Option<Ident>,
}

/// What the parts of one compiled class must agree on.
pub struct Plan<'a> {
    pub class: &'a Class,
    pub wired: Vec<Wired<'a>>,
    /// The constants of the slots, by the names of their members.
    pub slots: HashMap<&'a str, Ident>,
    /// A module's strategy; none in other classes, and where it is known only at run time.
    pub strategy: Option<String>,
    /// From the decorator nearest the class outwards.
    pub forwards: Vec<Forward<'a>>,
}

pub fn plan<'a>(class: &'a Class, output: &mut Output) -> Plan<'a> {
    let mut wired = vec![];
    for member in class.members.iter().filter(|member| member.role != Role::Plain) {
        let Some(name) = member.name.as_deref() else { continue };
        let mut key = |suffix: &[&str]| {
            let value = output.call("slot", vec![b::string(&format!("{}.{name}", class.name))]);
            output.variable(class.statement, &[&[&class.name, name], suffix].concat(), Some(value))
        };
        wired.push(Wired { member, name, slot: key(&[]), body: (member.role == Role::Cached).then(|| key(&["body"])) });
    }
    let slots = wired.iter().map(|field| (field.name, field.slot.clone())).collect();
    let forwards = class.decorators.iter().rev().filter_map(Decorator::forward).collect();
    Plan { class, wired, slots, strategy: strategy_of(class), forwards }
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

/// The names to ask each owner for, in order. Empty where only the runtime can ask.
pub fn inline_keys_of<'a>(name: &'a str, annotation: Option<&'a Annotation>) -> Vec<&'a str> {
    let keys = match (exact_name_of(annotation), name.strip_prefix('_')) {
        (Some(exact), _) => vec![exact],
        (None, Some(bare)) if !bare.is_empty() => vec![name, bare],
        _ => vec![name],
    };
    if keys.iter().all(|key| can_inline(key)) { keys } else { vec![] }
}
