use std::collections::HashSet;

use swc_core::ecma::ast::{self, ClassMember};
use swc_core::ecma::visit::VisitWith;

use super::effects::{Effects, assigned_private_names};
use crate::model::MemberKind;
use crate::syntax::{MemberNode, constructor_of, parameters_of, sorted};

/// Which members the code of a class assigns and reads.
pub struct Flow {
    pub assigned: HashSet<String>,
    pub assigned_by_constructor: HashSet<String>,
    pub uses: Vec<(String, Vec<String>)>,
}

impl Flow {
    /// The members that the code of one member reads.
    pub fn used_by(&self, name: &str) -> &[String] {
        self.uses.iter().find(|(user, _)| user == name).map_or(&[], |(_, used)| used)
    }
}

pub fn read_flow(class: &ast::Class) -> Flow {
    let mut assigned_by_constructor: HashSet<_> = (constructor_of(class).into_iter().flat_map(parameters_of))
        .filter(|parameter| parameter.is_property)
        .filter_map(|parameter| Some(parameter.pattern.as_ident()?.sym.to_string()))
        .collect();
    let mut assigned = &assigned_by_constructor | &assigned_private_names(class);
    let mut reads: Vec<(String, HashSet<String>)> = vec![];

    for member in &class.body {
        let Some((effects, users, is_construction)) = effects_of(member) else { continue };
        assigned.extend(effects.assigns.iter().chain(&effects.may_assign).cloned());
        if is_construction {
            assigned_by_constructor.extend(effects.assigns);
        }
        for user in users.into_iter().filter(|_| !effects.reads.is_empty()) {
            match reads.iter_mut().find(|(each, _)| *each == user) {
                Some((_, used)) => used.extend(effects.reads.iter().cloned()),
                None => reads.push((user, effects.reads.clone())),
            }
        }
    }
    let uses = reads.into_iter().map(|(user, used)| (user, sorted(used))).collect();
    Flow { assigned, assigned_by_constructor, uses }
}

/// What a member's code does, the members that its reads go into, and whether it runs during construction.
fn effects_of(member: &ClassMember) -> Option<(Effects, Vec<String>, bool)> {
    let mut effects = Effects::default();
    if let ClassMember::Constructor(constructor) = member {
        constructor.body.as_ref()?.visit_with(&mut effects);
        constructor.params.visit_with(&mut effects);
        // What a constructor reads may have gone into anything that it assigns.
        let users = sorted(effects.assigns.iter().cloned());
        return Some((effects, users, true));
    }
    let node = MemberNode::of(member).filter(|node| !node.is_static)?;
    if let Some(function) = node.function {
        function.body.as_ref()?.visit_with(&mut effects);
        function.params.visit_with(&mut effects);
    } else {
        node.value?.visit_with(&mut effects);
    }
    let user = node.name().filter(|_| node.kind != MemberKind::Setter);
    Some((effects, user.into_iter().collect(), node.kind == MemberKind::Field))
}
