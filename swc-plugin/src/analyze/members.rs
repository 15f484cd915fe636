use std::collections::HashSet;

use swc_core::ecma::ast::{self, Pat, TsTypeAnn};

use super::annotation::read_annotation;
use super::context::Context;
use super::decorators::{has_foreign_decorator, read_decorators};
use super::effects::ANYTHING;
use super::flow::Flow;
use super::ownership::read_ownership;
use crate::model::*;
use crate::syntax::{MemberNode, ParameterNode};

/// The class that a member belongs to.
pub struct Surroundings<'a> {
    pub node: &'a ast::Class,
    pub decorators: &'a [Decorator],
    pub flow: &'a Flow,
    /// The members that constructing it may read.
    pub read_early: HashSet<String>,
}

pub fn read_member(node: &MemberNode, index: usize, class: &Surroundings, context: Context) -> Member {
    let name = node.name();
    let decorators = read_decorators(node.decorators, context);
    let annotation = annotation_of(node.annotation, context);
    let is_private = node.key.is_private();
    let is_empty = node.kind == MemberKind::Field
        && node.value.is_none()
        && !node.is_static
        && !node.is_abstract
        && !has_foreign_decorator(node.decorators, context);
    let is_assigned = name.as_ref().is_some_and(|name| class.flow.assigned.contains(name));
    let is_read_early =
        name.as_ref().is_some_and(|name| class.read_early.contains(name) || class.read_early.contains(ANYTHING));
    let is_open = takes_part(class.decorators)
        && is_empty
        && !is_private
        && name.as_ref().is_some_and(|name| !class.flow.assigned_by_constructor.contains(name));

    let role = match &annotation {
        Some(annotation) if is_open => {
            let is_built = decorator_of(class.decorators, DecoratorName::Module).is_some()
                && annotation.target.is_some()
                && lookup_marker_of(Some(annotation)).is_none();
            if is_built { Role::Provider } else { Role::Injected }
        }
        _ if node.kind == MemberKind::Getter && decorator_of(&decorators, DecoratorName::Cached).is_some() => {
            Role::Cached
        }
        _ => Role::Plain,
    };
    let body = node.function.and_then(|function| function.body.as_ref()).filter(|_| role == Role::Cached);
    let ownership =
        name.as_deref().zip(body).map(|(name, body)| read_ownership(name, body, class.node, class.flow, context));
    Member {
        index,
        kind: node.kind,
        name,
        place: node.place(),
        role,
        is_static: node.is_static,
        is_abstract: node.is_abstract,
        is_private,
        is_declared: node.is_declared,
        is_optional: node.is_optional || includes_undefined(annotation.as_ref()) || is_assigned,
        is_empty,
        is_assigned,
        is_read_early,
        decorators,
        annotation,
        ownership,
    }
}

pub fn read_parameter(node: &ParameterNode, context: Context) -> Parameter {
    let (written, is_marked) = match &node.pattern {
        Pat::Ident(name) => (&name.type_ann, name.optional),
        Pat::Array(array) => (&array.type_ann, array.optional),
        Pat::Object(object) => (&object.type_ann, object.optional),
        Pat::Rest(rest) => (&rest.type_ann, false),
        _ => (&None, false),
    };
    let annotation = annotation_of(written.as_deref(), context);
    Parameter {
        name: node.pattern.as_ident().filter(|_| node.default.is_none()).map(|name| name.sym.to_string()),
        is_rest: node.pattern.is_rest(),
        is_required: !is_marked && node.default.is_none() && !node.pattern.is_rest(),
        is_optional: is_marked || includes_undefined(annotation.as_ref()),
        annotation,
    }
}

fn annotation_of(node: Option<&TsTypeAnn>, context: Context) -> Option<Annotation> {
    Some(read_annotation(&node?.type_ann, context))
}

fn includes_undefined(annotation: Option<&Annotation>) -> bool {
    annotation.is_some_and(|annotation| annotation.includes_undefined)
}
