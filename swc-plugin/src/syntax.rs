//! Reading syntax trees. A newer host may send nodes that have no name here, so matches end in `_`.

use std::collections::HashSet;

use swc_core::atoms::{Atom, Wtf8Atom};
use swc_core::common::{Span, Spanned};
use swc_core::ecma::ast::*;
use swc_core::ecma::visit::{Visit, VisitWith};

use crate::model::MemberKind;

/// Every identifier in what it visits.
pub struct Names {
    pub found: HashSet<Atom>,
    /// Whether that includes the `x` of `a.x`.
    with_properties: bool,
}

impl Names {
    pub fn new(with_properties: bool) -> Self {
        Self { found: HashSet::new(), with_properties }
    }
}

impl Visit for Names {
    fn visit_member_prop(&mut self, node: &MemberProp) {
        if self.with_properties || node.is_computed() {
            node.visit_children_with(self);
        }
    }

    fn visit_ident(&mut self, node: &Ident) {
        self.found.insert(node.sym.clone());
    }

    fn visit_ident_name(&mut self, node: &IdentName) {
        self.found.insert(node.sym.clone());
    }

    fn visit_private_name(&mut self, node: &PrivateName) {
        self.found.insert(format!("#{}", node.name).into());
    }
}

/// In the order of JavaScript's `sort`.
pub fn sorted(names: impl IntoIterator<Item = String>) -> Vec<String> {
    let mut names: Vec<_> = names.into_iter().collect();
    names.sort_by(|a, b| a.encode_utf16().cmp(b.encode_utf16()));
    names
}

/// An expression without the parentheses and type assertions around it.
pub fn unwrap(node: &Expr) -> &Expr {
    match node {
        Expr::Paren(ParenExpr { expr, .. })
        | Expr::TsAs(TsAsExpr { expr, .. })
        | Expr::TsConstAssertion(TsConstAssertion { expr, .. })
        | Expr::TsInstantiation(TsInstantiation { expr, .. })
        | Expr::TsNonNull(TsNonNullExpr { expr, .. })
        | Expr::TsSatisfies(TsSatisfiesExpr { expr, .. })
        | Expr::TsTypeAssertion(TsTypeAssertion { expr, .. }) => unwrap(expr),
        _ => node,
    }
}

/// None if the text has half a surrogate pair.
pub fn text_of(value: &Wtf8Atom) -> Option<String> {
    value.as_str().map(String::from)
}

/// The value of a template that has no substitutions.
pub fn template_of(quasis: &[TplElement]) -> Option<String> {
    let [only] = quasis else { return None };
    text_of(only.cooked.as_ref()?)
}

/// The value of a string literal, or of a template that has no substitutions.
pub fn string_of(node: &Expr) -> Option<String> {
    match node {
        Expr::Lit(Lit::Str(literal)) => text_of(&literal.value),
        Expr::Tpl(template) => template_of(&template.quasis),
        Expr::Paren(parenthesized) => string_of(&parenthesized.expr),
        _ => None,
    }
}

/// The name of a property or class member, unless it is computed or a number.
pub fn key_of(key: &PropName) -> Option<String> {
    match key {
        PropName::Ident(name) => Some(name.sym.to_string()),
        PropName::Str(literal) => text_of(&literal.value),
        _ => None,
    }
}

/// The member expression `a.x` or `a?.x`, if the node is one.
pub fn member_of(node: &Expr) -> Option<&MemberExpr> {
    match unwrap(node) {
        Expr::Member(member) => Some(member),
        Expr::OptChain(chain) => chain.base.as_member(),
        _ => None,
    }
}

/// The `x` of `a.x`, `a["x"]` or `a.#x`.
pub fn property_of(node: &MemberExpr) -> Option<String> {
    match &node.prop {
        MemberProp::Ident(name) => Some(name.sym.to_string()),
        MemberProp::PrivateName(private) => Some(format!("#{}", private.name)),
        MemberProp::Computed(computed) => string_of(&computed.expr),
        _ => None,
    }
}

/// The names of the expression `a.b.c`.
pub fn path_of(node: &Expr) -> Option<Vec<String>> {
    match unwrap(node) {
        Expr::Ident(name) => Some(vec![name.sym.to_string()]),
        Expr::Member(member) => Some([path_of(&member.obj)?, vec![property_of(member)?]].concat()),
        _ => None,
    }
}

/// The names of the type `a.b.c`.
pub fn type_path_of(node: &TsEntityName) -> Option<Vec<String>> {
    match node {
        TsEntityName::Ident(name) => Some(vec![name.sym.to_string()]),
        TsEntityName::TsQualifiedName(name) => {
            Some([type_path_of(&name.left)?, vec![name.right.sym.to_string()]].concat())
        }
        _ => None,
    }
}

pub fn type_arguments_of(node: &TsTypeRef) -> &[Box<TsType>] {
    node.type_params.as_ref().map_or(&[], |list| &list.params)
}

/// What a pattern binds or assigns.
#[derive(Clone, Copy)]
pub enum Leaf<'a> {
    Name(&'a Ident),
    Member(&'a MemberExpr),
    Super(&'a SuperPropExpr),
}

fn leaf_of(node: &Expr) -> Vec<Leaf<'_>> {
    match unwrap(node) {
        Expr::Ident(name) => vec![Leaf::Name(name)],
        Expr::Member(member) => vec![Leaf::Member(member)],
        Expr::SuperProp(member) => vec![Leaf::Super(member)],
        _ => vec![],
    }
}

pub fn targets_of(pattern: &Pat) -> Vec<Leaf<'_>> {
    match pattern {
        Pat::Ident(name) => vec![Leaf::Name(&name.id)],
        Pat::Array(array) => array_targets(array),
        Pat::Object(object) => object_targets(object),
        Pat::Assign(AssignPat { left: inner, .. }) | Pat::Rest(RestPat { arg: inner, .. }) => targets_of(inner),
        Pat::Expr(expression) => leaf_of(expression),
        _ => vec![],
    }
}

fn array_targets(array: &ArrayPat) -> Vec<Leaf<'_>> {
    array.elems.iter().flatten().flat_map(targets_of).collect()
}

fn object_targets(object: &ObjectPat) -> Vec<Leaf<'_>> {
    let leaves = object.props.iter().flat_map(|property| match property {
        ObjectPatProp::KeyValue(entry) => targets_of(&entry.value),
        ObjectPatProp::Assign(shorthand) => vec![Leaf::Name(&shorthand.key.id)],
        ObjectPatProp::Rest(rest) => targets_of(&rest.arg),
        _ => vec![],
    });
    leaves.collect()
}

/// What the left side of an assignment assigns.
pub fn assigned_targets_of(left: &AssignTarget) -> Vec<Leaf<'_>> {
    use SimpleAssignTarget as Simple;
    match left {
        AssignTarget::Simple(Simple::Member(member)) => vec![Leaf::Member(member)],
        AssignTarget::Simple(Simple::SuperProp(member)) => vec![Leaf::Super(member)],
        AssignTarget::Simple(
            Simple::Paren(ParenExpr { expr, .. })
            | Simple::TsAs(TsAsExpr { expr, .. })
            | Simple::TsNonNull(TsNonNullExpr { expr, .. })
            | Simple::TsSatisfies(TsSatisfiesExpr { expr, .. })
            | Simple::TsTypeAssertion(TsTypeAssertion { expr, .. }),
        ) => leaf_of(expr),
        AssignTarget::Pat(AssignTargetPat::Array(array)) => array_targets(array),
        AssignTarget::Pat(AssignTargetPat::Object(object)) => object_targets(object),
        _ => vec![],
    }
}

/// A constructor's parameter, whether or not it is a property too.
pub struct ParameterNode<'a> {
    /// Without its default.
    pub pattern: Pat,
    pub default: Option<&'a Expr>,
    pub decorators: &'a [Decorator],
    pub is_property: bool,
}

pub fn parameters_of(constructor: &Constructor) -> impl Iterator<Item = ParameterNode<'_>> {
    fn split(node: &AssignPat) -> (Pat, Option<&Expr>) {
        ((*node.left).clone(), Some(&node.right))
    }
    constructor.params.iter().filter_map(|node| {
        let ((pattern, default), decorators) = match node {
            ParamOrTsParamProp::Param(Param { pat: Pat::Assign(inner), decorators, .. })
            | ParamOrTsParamProp::TsParamProp(TsParamProp {
                param: TsParamPropParam::Assign(inner), decorators, ..
            }) => (split(inner), decorators),
            ParamOrTsParamProp::Param(Param { pat, decorators, .. }) => ((pat.clone(), None), decorators),
            ParamOrTsParamProp::TsParamProp(TsParamProp {
                param: TsParamPropParam::Ident(name), decorators, ..
            }) => ((name.clone().into(), None), decorators),
            _ => return None,
        };
        Some(ParameterNode { pattern, default, decorators, is_property: node.is_ts_param_prop() })
    })
}

/// The constructor that has a body: the others are overload signatures.
pub fn constructor_of(class: &Class) -> Option<&Constructor> {
    class.body.iter().filter_map(ClassMember::as_constructor).find(|constructor| constructor.body.is_some())
}

/// A field or a method, in one shape for the five kinds of node that SWC has for them.
pub struct MemberNode<'a> {
    pub span: Span,
    pub key: Key,
    pub kind: MemberKind,
    pub decorators: &'a [Decorator],
    /// A field's type, or a getter's.
    pub annotation: Option<&'a TsTypeAnn>,
    pub value: Option<&'a Expr>,
    pub function: Option<&'a Function>,
    pub is_static: bool,
    pub is_abstract: bool,
    pub is_declared: bool,
    pub is_optional: bool,
}

impl<'a> MemberNode<'a> {
    pub fn of(member: &'a ClassMember) -> Option<Self> {
        macro_rules! field {
            ($node:ident, $key:expr) => {
                Self {
                    span: $node.span,
                    key: $key,
                    kind: MemberKind::Field,
                    decorators: &$node.decorators,
                    annotation: $node.type_ann.as_deref(),
                    value: $node.value.as_deref(),
                    function: None,
                    is_static: $node.is_static,
                    is_abstract: false,
                    is_declared: false,
                    is_optional: false,
                }
            };
        }
        macro_rules! method {
            ($node:ident, $key:expr) => {
                Self {
                    span: $node.span,
                    key: $key,
                    kind: match $node.kind {
                        MethodKind::Getter => MemberKind::Getter,
                        MethodKind::Setter => MemberKind::Setter,
                        _ => MemberKind::Method,
                    },
                    decorators: &$node.function.decorators,
                    annotation: $node.function.return_type.as_deref().filter(|_| $node.kind == MethodKind::Getter),
                    value: None,
                    function: Some(&$node.function),
                    is_static: $node.is_static,
                    is_abstract: $node.is_abstract,
                    is_declared: false,
                    is_optional: $node.is_optional,
                }
            };
        }
        Some(match member {
            ClassMember::ClassProp(node) => Self {
                is_abstract: node.is_abstract,
                is_declared: node.declare,
                is_optional: node.is_optional,
                ..field!(node, Key::Public(node.key.clone()))
            },
            ClassMember::PrivateProp(node) => {
                Self { is_optional: node.is_optional, ..field!(node, Key::Private(node.key.clone())) }
            }
            ClassMember::AutoAccessor(node) => Self { is_abstract: node.is_abstract, ..field!(node, node.key.clone()) },
            ClassMember::Method(node) => method!(node, Key::Public(node.key.clone())),
            ClassMember::PrivateMethod(node) => method!(node, Key::Private(node.key.clone())),
            _ => return None,
        })
    }

    /// With `#` if it is private; none if it is computed or a number.
    pub fn name(&self) -> Option<String> {
        match &self.key {
            Key::Private(private) => Some(format!("#{}", private.name)),
            Key::Public(key) => key_of(key),
            _ => None,
        }
    }

    pub fn place(&self) -> Span {
        self.key.span()
    }
}
