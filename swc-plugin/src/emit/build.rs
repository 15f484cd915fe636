//! Constructors for the syntax that is generated. `locate` gives the nodes their positions later.

use swc_core::common::source_map::PURE_SP;
use swc_core::common::{DUMMY_SP, Mark, SyntaxContext};
use swc_core::ecma::ast::*;
use swc_core::ecma::visit::{VisitMut, VisitMutWith};

/// A variable of the generated function that it stands in.
fn local(text: &str) -> Ident {
    Ident::new_no_ctxt(text.into(), DUMMY_SP)
}

pub fn name(text: &str) -> Expr {
    local(text).into()
}

pub fn reference(variable: &Ident) -> Expr {
    variable.clone().into()
}

pub fn fresh_context() -> SyntaxContext {
    SyntaxContext::empty().apply_mark(Mark::new())
}

/// Gives the parameters of a generated function a context of their own, since SWC tells variables apart by context.
struct Locals<'a> {
    context: SyntaxContext,
    names: &'a [&'a str],
}

impl VisitMut for Locals<'_> {
    fn visit_mut_ident(&mut self, node: &mut Ident) {
        if node.ctxt == SyntaxContext::empty() && self.names.contains(&&*node.sym) {
            node.ctxt = self.context;
        }
    }
}

fn text(value: &str) -> Str {
    Str { span: DUMMY_SP, value: value.into(), raw: None }
}

pub fn string(value: &str) -> Expr {
    Lit::Str(text(value)).into()
}

pub fn number(value: usize) -> Expr {
    (value as f64).into()
}

/// `true`, or none for a flag that is not set.
pub fn flag(is_set: bool) -> Option<Expr> {
    is_set.then(|| true.into())
}

pub fn this() -> Expr {
    ThisExpr { span: DUMMY_SP }.into()
}

pub fn array(elements: impl IntoIterator<Item = Expr>) -> Expr {
    ArrayLit { span: DUMMY_SP, elems: elements.into_iter().map(|element| Some(element.into())).collect() }.into()
}

pub fn non_empty_array(elements: impl Iterator<Item = Expr>) -> Option<Expr> {
    let mut elements = elements.peekable();
    elements.peek().is_some().then(|| array(elements))
}

pub fn null_literal() -> Expr {
    Lit::Null(Null { span: DUMMY_SP }).into()
}

pub fn literal(props: impl IntoIterator<Item = PropOrSpread>) -> Expr {
    ObjectLit { span: DUMMY_SP, props: props.into_iter().collect() }.into()
}

/// `key: value`, for any key. `__proto__` is computed, since a plain one would set the prototype.
pub fn entry(key: &str, value: Expr) -> PropOrSpread {
    let key = match key {
        "__proto__" => PropName::Computed(computed(string(key))),
        _ if is_plain_name(key) => PropName::Ident(key.into()),
        _ => PropName::Str(text(key)),
    };
    Prop::KeyValue(KeyValueProp { key, value: value.into() }).into()
}

/// The entries that have a value.
pub fn entries(all: impl IntoIterator<Item = (&'static str, Option<Expr>)>) -> Vec<PropOrSpread> {
    all.into_iter().filter_map(|(key, value)| Some(entry(key, value?))).collect()
}

fn is_plain_name(key: &str) -> bool {
    let is_part = |letter: char| letter.is_ascii_alphanumeric() || letter == '_' || letter == '$';
    key.starts_with(|first: char| !first.is_ascii_digit()) && key.chars().all(is_part)
}

fn computed(key: Expr) -> ComputedPropName {
    ComputedPropName { span: DUMMY_SP, expr: key.into() }
}

/// `target.key`, with brackets where the key needs quotes.
pub fn member(target: Expr, key: &str) -> Expr {
    maybe_member(target, key, false)
}

/// `target?.key`, if `optional`.
pub fn maybe_member(target: Expr, key: &str, optional: bool) -> Expr {
    let prop =
        if is_plain_name(key) { MemberProp::Ident(key.into()) } else { MemberProp::Computed(computed(string(key))) };
    let is_chain = optional || target.is_opt_chain();
    let member = MemberExpr { span: DUMMY_SP, obj: target.into(), prop };
    if !is_chain {
        return member.into();
    }
    OptChainExpr { span: DUMMY_SP, optional, base: OptChainBase::Member(member).into() }.into()
}

/// `target[key]`
pub fn index(target: Expr, key: Expr) -> Expr {
    MemberExpr { span: DUMMY_SP, obj: target.into(), prop: MemberProp::Computed(computed(key)) }.into()
}

fn private_name(key: &str) -> PrivateName {
    PrivateName { span: DUMMY_SP, name: key.into() }
}

/// `target.#key`
pub fn private_member(target: Expr, key: &str) -> Expr {
    MemberExpr { span: DUMMY_SP, obj: target.into(), prop: MemberProp::PrivateName(private_name(key)) }.into()
}

pub fn call(callee: Expr, args: Vec<Expr>) -> Expr {
    let args = args.into_iter().map(Into::into).collect();
    CallExpr { callee: Callee::Expr(callee.into()), args, ..Default::default() }.into()
}

/// Tells bundlers that they may drop a call whose result is not used.
pub fn pure(mut node: Expr) -> Expr {
    node.set_span(PURE_SP);
    node
}

pub fn assign(variable: &Ident, right: Expr) -> Expr {
    AssignExpr { span: DUMMY_SP, op: AssignOp::Assign, left: variable.clone().into(), right: right.into() }.into()
}

/// In parentheses, because SWC adds missing ones only if its other transforms run.
pub fn sequence(expressions: Vec<Expr>) -> Expr {
    let inner = SeqExpr { span: DUMMY_SP, exprs: expressions.into_iter().map(Box::new).collect() };
    ParenExpr { span: DUMMY_SP, expr: inner.into() }.into()
}

pub fn arrow(params: &[&str], body: Expr) -> Expr {
    let mut node = ArrowExpr {
        params: params.iter().map(|text| local(text).into()).collect(),
        body: Box::new(ArrowFunctionBody::Expr(body.into())),
        ..Default::default()
    };
    if !params.is_empty() {
        node.visit_mut_with(&mut Locals { context: fresh_context(), names: params });
    }
    node.into()
}

pub fn expression_statement(expression: Expr) -> Stmt {
    ExprStmt { span: DUMMY_SP, expr: expression.into() }.into()
}

pub fn return_statement(value: Expr) -> Stmt {
    ReturnStmt { span: DUMMY_SP, arg: Some(value.into()) }.into()
}

pub fn declare(kind: VarDeclKind, id: Ident, init: Option<Expr>) -> VarDecl {
    let declarator = VarDeclarator { span: DUMMY_SP, name: id.into(), init: init.map(Box::new), definite: false };
    VarDecl { kind, decls: vec![declarator], ..Default::default() }
}

pub fn computed_key(key: Expr) -> Key {
    Key::Public(PropName::Computed(computed(key)))
}

/// `[key] = value;`
pub fn field(key: Expr, value: Expr, is_static: bool) -> ClassMember {
    let key = PropName::Computed(computed(key));
    ClassProp { key, value: Some(value.into()), is_static, ..Default::default() }.into()
}

/// `#key = value;`
pub fn private_field(key: &str, value: Expr, is_static: bool) -> ClassMember {
    PrivateProp { key: private_name(key), value: Some(value.into()), is_static, ..Default::default() }.into()
}

/// The parameters and the body of a generated method.
pub fn function(params: &[&str], stmts: Vec<Stmt>) -> Function {
    let mut node = Function {
        params: params.iter().map(|text| Pat::from(local(text)).into()).collect(),
        body: Some(FunctionBody { span: DUMMY_SP, stmts }),
        ..Default::default()
    };
    if !params.is_empty() {
        node.visit_mut_with(&mut Locals { context: fresh_context(), names: params });
    }
    node
}

pub fn method(kind: MethodKind, key: Key, function: Function, is_static: bool) -> ClassMember {
    let function = Box::new(function);
    match key {
        Key::Private(key) => PrivateMethod { key, function, kind, is_static, ..Default::default() }.into(),
        Key::Public(key) => ClassMethod { key, function, kind, is_static, ..Default::default() }.into(),
        _ => unreachable!("a member whose key is unknown has no name, so it is left alone"),
    }
}

/// `import * as local from "specifier"`, or `import local = require("specifier")`.
pub fn import_all(local: Ident, specifier: &str, is_required: bool) -> ModuleItem {
    let (span, src) = (DUMMY_SP, text(specifier));
    if is_required {
        let module_ref = TsExternalModuleRef { span, expr: src }.into();
        return TsImportEqualsDecl { span, is_export: false, is_type_only: false, id: local, module_ref }.into();
    }
    let specifiers = vec![ImportStarAsSpecifier { span, local }.into()];
    ImportDecl { span, specifiers, src: src.into(), type_only: false, with: None, phase: Default::default() }.into()
}
