mod accessors;
mod build;
pub mod comments;
mod construction;
mod description;
mod fields;
mod locate;
mod output;
mod placement;
mod plan;
mod replace;

use std::mem::take;

use swc_core::ecma::ast::{self, ClassMember, Function, MethodKind, Module};

use self::accessors::{getter_of, setter_of};
use self::build as b;
use self::comments::{keep_trailing_comments, move_comments};
use self::construction::{remove_parameter_markers, state_field};
use self::description::description;
use self::locate::locate;
use self::output::Output;
use self::plan::{Field, Plan, plan};
use self::replace::replace_classes;
use crate::host::Host;
use crate::model::{Class, Decorator, DecoratorName, File, Role, decorator_of};
use crate::syntax::MemberNode;

/// Rewrites a file whose model is valid. Tells whether there was anything to rewrite.
pub fn emit(module: &mut Module, mut file: File, first_import: usize, host: &Host) -> bool {
    let is_compiled =
        |class: &Class| class.takes_part() || class.members.iter().any(|member| member.role == Role::Cached);
    let mut compiled: Vec<_> = (file.classes.iter_mut().enumerate())
        .filter(|(_, class)| is_compiled(class))
        .map(|(index, class)| (index, take(&mut class.node)))
        .collect();
    if compiled.is_empty() {
        return false;
    }
    // Names are handed out in an order that does not depend on how a compiler walks its tree.
    compiled.sort_by_key(|(_, node)| node.span.hi);
    let mut output = Output::new(module, first_import, host);
    let classes = compiled.into_iter().map(|(index, node)| emit_class(&file.classes[index], node, &mut output));
    let classes = classes.collect();
    replace_classes(module, classes, take(&mut output.class_names), host);
    output.add_to(module);
    true
}

fn emit_class(class: &Class, mut node: ast::Class, output: &mut Output) -> ast::Class {
    let plan = plan(class, output);
    let mut preamble = description(&plan, output);
    if !plan.fields.is_empty() || decorator_of(&class.decorators, DecoratorName::Module).is_some() {
        preamble.push(state_field(&plan, output));
    }
    remove_parameter_markers(class, &mut node);
    let mut elements: Vec<_> = take(&mut node.body).into_iter().map(|element| vec![element]).collect();
    for field in &plan.fields {
        let element = &mut elements[field.member.index];
        if let Some(original) = MemberNode::of(&element[0]) {
            *element = accessors(&original, field, &plan, output);
        }
    }
    // Babel 7 refuses `declare` fields unless it is told to allow them, and they mean nothing now.
    for member in class.members.iter().filter(|member| member.is_declared && member.role == Role::Plain) {
        let element = &mut elements[member.index];
        if class.takes_part() && MemberNode::of(&element[0]).is_some_and(|node| node.decorators.is_empty()) {
            element.clear();
        }
    }
    node.body = locate(preamble, class.place).into_iter().chain(elements.into_iter().flatten()).collect();
    node.decorators = without(&node.decorators, &class.decorators);
    node
}

fn accessors(original: &MemberNode, field: &Field, plan: &Plan, output: &Output) -> Vec<ClassMember> {
    let key = || original.key.clone();
    let getter = Function {
        decorators: without(original.decorators, &field.member.decorators),
        ..getter_of(field, plan, output)
    };
    let mut getter = b::method(MethodKind::Getter, key(), getter, false);
    // The getter takes the member's position, and with it the comments.
    match &mut getter {
        ClassMember::Method(node) => node.span = original.span,
        ClassMember::PrivateMethod(node) => node.span = original.span,
        _ => {}
    }
    let removed: Vec<_> = field.member.decorators.iter().map(|decorator| decorator.place).collect();
    move_comments(output.host, &removed, original.span.lo);
    keep_trailing_comments(output.host, original.span);

    let setter = || b::method(MethodKind::Setter, key(), setter_of(field, plan, output), false);
    let mut elements =
        locate([getter].into_iter().chain(field.member.is_private.then(setter)).collect::<Vec<_>>(), original.place());
    if let (Some(key), Some(function)) = (&field.symbol, original.function) {
        let function = Function { body: function.body.clone(), ctxt: function.ctxt, ..Default::default() };
        let method = b::method(MethodKind::Method, b::computed_key(b::reference(key)), function, false);
        elements.push(locate(method, original.place()));
    }
    elements
}

fn without(all: &[ast::Decorator], ours: &[Decorator]) -> Vec<ast::Decorator> {
    all.iter().filter(|node| ours.iter().all(|decorator| decorator.place != node.span)).cloned().collect()
}
