//! A module finalizes what its `@cached` getters made, but not what they took from another object.
//! These facts about a getter's code let the runtime tell the two apart.

use std::collections::HashSet;

use swc_core::common::Span;
use swc_core::ecma::ast::*;
use swc_core::ecma::visit::{Visit, VisitWith};

use super::context::Context;
use super::decorators::read_decorators;
use super::effects::is_self;
use super::flow::Flow;
use crate::model::{DecoratorName, MemberKind, Ownership, decorator_of};
use crate::syntax::{Leaf, MemberNode, assigned_targets_of, key_of, member_of, sorted, string_of, unwrap};

pub fn read_ownership(name: &str, body: &FunctionBody, class: &Class, flow: &Flow, context: Context) -> Ownership {
    if is_alias(body) {
        return Ownership { is_alias: true, properties: vec![] };
    }
    let mut properties = Properties::default();
    let mut pending: Vec<_> = flow.used_by(name).iter().collect();
    if !pending.is_empty() {
        body.visit_with(&mut properties);
    }
    let mut reached = HashSet::new();
    while let Some(used) = pending.pop() {
        if reached.insert(used)
            && let Some(method) = plain_method_of(class, used, context)
        {
            method.params.visit_with(&mut properties);
            method.body.visit_with(&mut properties);
            pending.extend(flow.used_by(used));
        }
    }
    Ownership { is_alias: false, properties: sorted(properties.names) }
}

/// Whether a body is only `return this.a.b[c]`.
fn is_alias(body: &FunctionBody) -> bool {
    let [Stmt::Return(ReturnStmt { arg: Some(value), .. })] = &*body.stmts else { return false };
    let mut node = &**value;
    while let Some(member) = member_of(node) {
        node = &member.obj;
    }
    is_self(node)
}

/// The instance method or getter of that name, unless it is `@cached`.
fn plain_method_of<'a>(class: &'a Class, name: &str, context: Context) -> Option<&'a Function> {
    let is_plain = |member: &MemberNode| {
        matches!(member.kind, MemberKind::Getter | MemberKind::Method)
            && !member.is_static
            && member.name().as_deref() == Some(name)
            && decorator_of(&read_decorators(member.decorators, context), DecoratorName::Cached).is_none()
    };
    let members = class.body.iter().filter_map(MemberNode::of).filter(is_plain);
    members.filter_map(|member| member.function).find(|function| function.body.is_some())
}

/// The names of the properties that the visited code reads from objects other than `this`.
#[derive(Default)]
struct Properties {
    names: HashSet<String>,
    /// Members that are called or assigned, and patterns that take `this` apart.
    ignored: HashSet<Span>,
}

impl Properties {
    fn ignore_callee(&mut self, callee: &Expr) {
        self.ignored.extend(member_of(callee).map(|member| member.span));
    }
}

impl Visit for Properties {
    fn visit_member_expr(&mut self, node: &MemberExpr) {
        if !self.ignored.contains(&node.span) && !is_self(&node.obj) {
            self.names.extend(match &node.prop {
                MemberProp::Ident(name) => Some(name.sym.to_string()),
                MemberProp::Computed(key) => literal_of(&key.expr),
                _ => None,
            });
        }
        node.visit_children_with(self);
    }

    fn visit_object_pat(&mut self, node: &ObjectPat) {
        if !self.ignored.contains(&node.span) {
            self.names.extend(node.props.iter().filter_map(|entry| match entry {
                ObjectPatProp::KeyValue(entry) => match &entry.key {
                    PropName::Computed(key) => literal_of(&key.expr),
                    PropName::Num(number) => index_of(number),
                    key => key_of(key),
                },
                ObjectPatProp::Assign(shorthand) => Some(shorthand.key.sym.to_string()),
                _ => None,
            }));
        }
        node.visit_children_with(self);
    }

    fn visit_callee(&mut self, node: &Callee) {
        if let Callee::Expr(callee) = node {
            self.ignore_callee(callee);
        }
        node.visit_children_with(self);
    }

    fn visit_new_expr(&mut self, node: &NewExpr) {
        self.ignore_callee(&node.callee);
        node.visit_children_with(self);
    }

    fn visit_opt_call(&mut self, node: &OptCall) {
        self.ignore_callee(&node.callee);
        node.visit_children_with(self);
    }

    fn visit_tagged_tpl(&mut self, node: &TaggedTpl) {
        self.ignore_callee(&node.tag);
        node.visit_children_with(self);
    }

    fn visit_assign_expr(&mut self, node: &AssignExpr) {
        if node.op == AssignOp::Assign {
            for target in assigned_targets_of(&node.left) {
                if let Leaf::Member(member) = target {
                    self.ignored.insert(member.span);
                }
            }
            if let (AssignTarget::Pat(AssignTargetPat::Object(pattern)), true) = (&node.left, is_self(&node.right)) {
                self.ignored.insert(pattern.span);
            }
        }
        node.visit_children_with(self);
    }

    fn visit_var_declarator(&mut self, node: &VarDeclarator) {
        if let (Pat::Object(pattern), true) = (&node.name, node.init.as_deref().is_some_and(is_self)) {
            self.ignored.insert(pattern.span);
        }
        node.visit_children_with(self);
    }

    // The types after `implements` and an interface's `extends`, which SWC writes as expressions.
    fn visit_ts_expr_with_type_args(&mut self, _: &TsExprWithTypeArgs) {}
}

/// The key that a string or an array index stands for.
fn literal_of(node: &Expr) -> Option<String> {
    match unwrap(node) {
        Expr::Lit(Lit::Num(number)) => index_of(number),
        other => string_of(other),
    }
}

const MAX_SAFE_INTEGER: f64 = 9_007_199_254_740_991.0;

fn index_of(&Number { value, .. }: &Number) -> Option<String> {
    (value.fract() == 0.0 && value <= MAX_SAFE_INTEGER).then(|| (value as u64).to_string())
}
