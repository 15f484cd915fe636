//! An inert class can be given its owner after `new`, and cannot be part of a circle, so generated
//! code builds it without the runtime's bookkeeping. When in doubt, a class is not inert.

use swc_core::ecma::ast::*;

use super::context::Context;
use super::decorators::read_decorators;
use super::effects::own_member_of;
use super::scope::Meaning;
use crate::model::MemberKind;
use crate::syntax::{MemberNode, ParameterNode, assigned_targets_of, constructor_of, parameters_of, unwrap};

const COLLECTIONS: [&str; 4] = ["Map", "Set", "WeakMap", "WeakSet"];

pub fn is_inert(class: &Class, context: Context) -> bool {
    let is_value = |node: &Expr| is_inert_value(node, context);
    let is_store = |statement: &Stmt| match statement.as_expr().map(|statement| unwrap(&statement.expr)) {
        Some(Expr::Assign(node)) if node.op == AssignOp::Assign && node.left.is_simple() => {
            assigned_targets_of(&node.left).into_iter().any(|target| own_member_of(target).is_some())
                && is_value(&node.right)
        }
        // A directive.
        Some(Expr::Lit(Lit::Str(_))) => true,
        _ => false,
    };
    let is_parameter = |node: ParameterNode| {
        node.pattern.is_ident() && node.default.is_none_or(is_value) && !has_foreign_decorator(node.decorators, context)
    };
    let is_member = |node: MemberNode| {
        node.kind != MemberKind::Setter
            && (node.is_static || node.value.is_none_or(is_value))
            && !has_foreign_decorator(node.decorators, context)
    };
    class.super_class.is_none()
        && !has_foreign_decorator(&class.decorators, context)
        && class.body.iter().filter_map(MemberNode::of).all(is_member)
        && constructor_of(class).is_none_or(|constructor| {
            parameters_of(constructor).all(is_parameter)
                && constructor.body.iter().flat_map(|body| &body.stmts).all(is_store)
        })
}

pub fn has_foreign_decorator(decorators: &[Decorator], context: Context) -> bool {
    decorators.len() > read_decorators(decorators, context).len()
}

fn is_inert_value(node: &Expr, context: Context) -> bool {
    let is_value = |node: &Expr| is_inert_value(node, context);
    match unwrap(node) {
        Expr::Arrow(_) | Expr::Fn(_) | Expr::Ident(_) | Expr::Lit(_) => true,
        Expr::Tpl(template) => template.exprs.is_empty(),
        Expr::Unary(UnaryExpr { arg, .. }) | Expr::Update(UpdateExpr { arg, .. }) => is_value(arg),
        Expr::Array(array) => array.elems.iter().flatten().all(|item| item.spread.is_none() && is_value(&item.expr)),
        Expr::Object(object) => object.props.iter().all(|property| match property.as_prop().map(|node| &**node) {
            Some(Prop::KeyValue(entry)) => !entry.key.is_computed() && is_value(&entry.value),
            Some(Prop::Shorthand(_)) => true,
            _ => false,
        }),
        Expr::New(NewExpr { callee, args, .. }) => unwrap(callee).as_ident().is_some_and(|name| {
            COLLECTIONS.contains(&&*name.sym)
                && args.as_ref().is_none_or(Vec::is_empty)
                && context.scope.find(&name.sym, Meaning::Value).is_none()
        }),
        _ => false,
    }
}
