use std::collections::HashSet;

use swc_core::ecma::ast;
use swc_core::ecma::visit::VisitWith;

use super::effects::Effects;
use super::flow::Flow;
use crate::model::{Decorator, MemberKind};
use crate::syntax::{MemberNode, constructor_of, unwrap};

/// The members that constructing a class may read, directly or through its other members.
pub fn read_by_construction(class: &ast::Class, decorators: &[Decorator], flow: &Flow) -> HashSet<String> {
    let mut effects = Effects::default();
    if let Some(constructor) = constructor_of(class) {
        constructor.params.visit_with(&mut effects);
        constructor.body.visit_with(&mut effects);
    }
    for member in class.body.iter().filter_map(MemberNode::of).filter(|member| !member.is_static) {
        // An arrow function runs only if other code reads its field.
        if let Some(value) = member.value.filter(|value| !unwrap(value).is_arrow()) {
            value.visit_with(&mut effects);
        }
        let may_run =
            member.kind == MemberKind::Setter && member.name().is_some_and(|name| flow.assigned.contains(&name));
        if let Some(setter) = member.function.filter(|_| may_run) {
            setter.params.visit_with(&mut effects);
            setter.body.visit_with(&mut effects);
        }
    }
    let mut pending: Vec<_> = effects.reads.iter().map(String::as_str).collect();
    let mut reads = HashSet::new();
    while let Some(name) = pending.pop() {
        if reads.insert(name.to_string()) {
            pending.extend(flow.used_by(name).iter().map(String::as_str));
            let forwards = decorators.iter().filter_map(Decorator::forward);
            pending.extend(forwards.filter(|forward| name.starts_with(forward.prefix)).map(|forward| forward.base));
        }
    }
    reads
}
