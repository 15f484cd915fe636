use std::collections::HashSet;

use swc_core::common::Span;
use swc_core::ecma::ast::*;
use swc_core::ecma::visit::{Visit, VisitWith};

use crate::model::MemberKind;
use crate::syntax::{Leaf, MemberNode, assigned_targets_of, key_of, property_of, string_of, targets_of, unwrap};

/// What the code that it visits does with `this`.
#[derive(Default)]
pub struct Effects {
    pub reads: HashSet<String>,
    /// Assigned as the code runs.
    pub assigns: HashSet<String>,
    /// Assigned in an arrow function, which may run later or never.
    pub may_assign: HashSet<String>,
    written: HashSet<Span>,
    in_arrow: bool,
}

/// Recorded as a read when `this` is passed to other code, which may read any member.
pub const ANYTHING: &str = "*";

impl Effects {
    fn fill(&mut self, targets: Vec<Leaf>, is_read_first: bool) {
        for (name, span) in targets.into_iter().filter_map(own_member_of) {
            let assigned = if self.in_arrow { &mut self.may_assign } else { &mut self.assigns };
            assigned.insert(name);
            if !is_read_first {
                self.written.insert(span);
            }
        }
    }

    /// Tells whether this was a member of `this`.
    fn read(&mut self, member: Leaf) -> bool {
        let Some((name, span)) = own_member_of(member) else { return false };
        if !self.written.contains(&span) {
            self.reads.insert(name);
        }
        true
    }
}

impl Visit for Effects {
    fn visit_assign_expr(&mut self, node: &AssignExpr) {
        self.fill(filled_by(node), node.op != AssignOp::Assign);
        node.visit_children_with(self);
    }

    fn visit_for_head(&mut self, node: &ForHead) {
        self.fill(filled_by_loop(node), false);
        node.visit_children_with(self);
    }

    fn visit_member_expr(&mut self, node: &MemberExpr) {
        if !self.read(Leaf::Member(node)) {
            node.visit_children_with(self);
        }
    }

    fn visit_super_prop_expr(&mut self, node: &SuperPropExpr) {
        if !self.read(Leaf::Super(node)) {
            self.reads.insert(ANYTHING.into());
            node.visit_children_with(self);
        }
    }

    fn visit_this_expr(&mut self, _: &ThisExpr) {
        self.reads.insert(ANYTHING.into());
    }

    fn visit_var_declarator(&mut self, node: &VarDeclarator) {
        let (Pat::Object(pattern), true) = (&node.name, node.init.as_deref().is_some_and(is_self)) else {
            return node.visit_children_with(self);
        };
        for property in &pattern.props {
            let name = match property {
                ObjectPatProp::KeyValue(entry) => key_of(&entry.key),
                ObjectPatProp::Assign(shorthand) => Some(shorthand.key.sym.to_string()),
                _ => None,
            };
            self.reads.insert(name.unwrap_or_else(|| ANYTHING.into()));
        }
        pattern.visit_with(self);
    }

    fn visit_arrow_expr(&mut self, node: &ArrowExpr) {
        let outer = std::mem::replace(&mut self.in_arrow, true);
        node.visit_children_with(self);
        self.in_arrow = outer;
    }

    // These have a `this` of their own.
    fn visit_class(&mut self, _: &Class) {}
    fn visit_function(&mut self, _: &Function) {}
    fn visit_getter_prop(&mut self, _: &GetterProp) {}
    fn visit_method_prop(&mut self, _: &MethodProp) {}
    fn visit_setter_prop(&mut self, _: &SetterProp) {}
}

/// The `#names` that anything in a class assigns, on any object.
pub fn assigned_private_names(class: &Class) -> HashSet<String> {
    let mut names = PrivateNames::default();
    let is_private_field = |node: MemberNode| node.kind == MemberKind::Field && node.key.is_private();
    if class.body.iter().filter_map(MemberNode::of).any(is_private_field) {
        class.body.visit_with(&mut names);
    }
    names.0
}

#[derive(Default)]
struct PrivateNames(HashSet<String>);

impl PrivateNames {
    fn fill(&mut self, targets: Vec<Leaf>) {
        self.0.extend(targets.into_iter().filter_map(|target| match target {
            Leaf::Member(member) if member.prop.is_private_name() => property_of(member),
            _ => None,
        }));
    }
}

impl Visit for PrivateNames {
    fn visit_assign_expr(&mut self, node: &AssignExpr) {
        self.fill(filled_by(node));
        node.visit_children_with(self);
    }

    fn visit_for_head(&mut self, node: &ForHead) {
        self.fill(filled_by_loop(node));
        node.visit_children_with(self);
    }
}

fn filled_by(node: &AssignExpr) -> Vec<Leaf<'_>> {
    // `+=` and the like need a value to be there already.
    let fills = matches!(node.op, AssignOp::Assign | AssignOp::NullishAssign | AssignOp::OrAssign);
    if fills { assigned_targets_of(&node.left) } else { vec![] }
}

fn filled_by_loop(node: &ForHead) -> Vec<Leaf<'_>> {
    node.as_pat().map_or(vec![], |pattern| targets_of(pattern))
}

pub fn is_self(node: &Expr) -> bool {
    unwrap(node).is_this()
}

/// The `x` of `this.x` or `super.x`, and where that stands.
pub fn own_member_of(node: Leaf) -> Option<(String, Span)> {
    match node {
        Leaf::Member(member) if is_self(&member.obj) => Some((property_of(member)?, member.span)),
        Leaf::Super(SuperPropExpr { prop: SuperProp::Ident(name), span, .. }) => Some((name.sym.to_string(), *span)),
        Leaf::Super(SuperPropExpr { prop: SuperProp::Computed(key), span, .. }) => Some((string_of(&key.expr)?, *span)),
        _ => None,
    }
}
