//! Constructors for the syntax that is generated. `locate` gives the nodes their positions later.

use swc_core::common::{DUMMY_SP, Mark, SyntaxContext};
use swc_core::ecma::ast::*;
use swc_core::ecma::visit::{VisitMut, VisitMutWith};

/// A variable of the generated function that it stands in.
pub fn local(text: &str) -> Ident {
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

/// Makes the locals that it visits variables of their own: SWC tells variables apart by context.
struct Locals<'a> {
    context: SyntaxContext,
    only: Option<&'a [&'a str]>,
}

impl VisitMut for Locals<'_> {
    fn visit_mut_ident(&mut self, node: &mut Ident) {
        if node.ctxt == SyntaxContext::empty() && self.only.is_none_or(|names| names.contains(&&*node.sym)) {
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

pub fn truth() -> Expr {
    true.into()
}

pub fn this() -> Expr {
    ThisExpr { span: DUMMY_SP }.into()
}

pub fn new_target() -> Expr {
    MetaPropExpr { span: DUMMY_SP, kind: MetaPropKind::NewTarget }.into()
}

pub fn void_zero() -> Expr {
    UnaryExpr { span: DUMMY_SP, op: UnaryOp::Void, arg: 0.0.into() }.into()
}

pub fn not(argument: Expr) -> Expr {
    UnaryExpr { span: DUMMY_SP, op: UnaryOp::Bang, arg: argument.into() }.into()
}

/// A host adds the parentheses that are needed only if its other transforms run.
fn parenthesized(inner: Expr) -> Expr {
    ParenExpr { span: DUMMY_SP, expr: inner.into() }.into()
}

pub fn array(elements: impl IntoIterator<Item = Expr>) -> Expr {
    ArrayLit { span: DUMMY_SP, elems: elements.into_iter().map(|element| Some(element.into())).collect() }.into()
}

pub fn strings(values: &[impl AsRef<str>]) -> Expr {
    array(values.iter().map(|value| string(value.as_ref())))
}

pub fn nothing() -> Expr {
    Lit::Null(Null { span: DUMMY_SP }).into()
}

pub fn spread(argument: Expr) -> PropOrSpread {
    SpreadElement { dot3_token: DUMMY_SP, expr: argument.into() }.into()
}

pub fn literal(props: impl IntoIterator<Item = PropOrSpread>) -> Expr {
    ObjectLit { span: DUMMY_SP, props: props.into_iter().collect() }.into()
}

fn property(key: PropName, value: Expr) -> PropOrSpread {
    Prop::KeyValue(KeyValueProp { key, value: value.into() }).into()
}

/// `[key]: value`
pub fn computed_entry(key: Expr, value: Expr) -> PropOrSpread {
    property(PropName::Computed(computed(key)), value)
}

/// `key: value`, for any key: a plain `__proto__` would set the prototype.
pub fn entry(key: &str, value: Expr) -> PropOrSpread {
    match key {
        "__proto__" => computed_entry(string(key), value),
        _ if is_plain_name(key) => property(PropName::Ident(key.into()), value),
        _ => property(PropName::Str(text(key)), value),
    }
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

fn chain(base: OptChainBase, optional: bool) -> Expr {
    OptChainExpr { span: DUMMY_SP, optional, base: base.into() }.into()
}

fn access(target: Expr, prop: MemberProp, optional: bool) -> Expr {
    let is_chain = optional || target.is_opt_chain();
    let member = MemberExpr { span: DUMMY_SP, obj: target.into(), prop };
    if is_chain { chain(OptChainBase::Member(member), optional) } else { member.into() }
}

/// `target[key]`
pub fn index(target: Expr, key: Expr) -> Expr {
    maybe_index(target, key, false)
}

/// `target?.[key]`, if `optional`.
pub fn maybe_index(target: Expr, key: Expr, optional: bool) -> Expr {
    access(target, MemberProp::Computed(computed(key)), optional)
}

/// `target.key`, or `target["key"]` where the key needs quotes.
pub fn member(target: Expr, key: &str) -> Expr {
    maybe_member(target, key, false)
}

/// `target?.key`, if `optional`.
pub fn maybe_member(target: Expr, key: &str, optional: bool) -> Expr {
    if is_plain_name(key) {
        access(target, MemberProp::Ident(key.into()), optional)
    } else {
        maybe_index(target, string(key), optional)
    }
}

fn arguments(values: Vec<Expr>) -> Vec<ExprOrSpread> {
    values.into_iter().map(Into::into).collect()
}

pub fn call(callee: Expr, args: Vec<Expr>) -> Expr {
    CallExpr { callee: Callee::Expr(callee.into()), args: arguments(args), ..Default::default() }.into()
}

pub fn construct(callee: Expr, args: Vec<Expr>) -> Expr {
    NewExpr { callee: callee.into(), args: Some(arguments(args)), ..Default::default() }.into()
}

pub fn binary(left: Expr, op: BinaryOp, right: Expr) -> Expr {
    let right = if right.is_cond() { parenthesized(right) } else { right };
    BinExpr { span: DUMMY_SP, op, left: left.into(), right: right.into() }.into()
}

pub fn conditional(test: Expr, consequent: Expr, alternate: Expr) -> Expr {
    CondExpr { span: DUMMY_SP, test: test.into(), cons: consequent.into(), alt: alternate.into() }.into()
}

pub fn assign(left: Expr, op: AssignOp, right: Expr) -> Expr {
    let left = AssignTarget::try_from(Box::new(left)).expect("only variables and members are assigned");
    AssignExpr { span: DUMMY_SP, op, left, right: right.into() }.into()
}

pub fn sequence(expressions: Vec<Expr>) -> Expr {
    parenthesized(SeqExpr { span: DUMMY_SP, exprs: expressions.into_iter().map(Box::new).collect() }.into())
}

pub fn arrow(params: &[&str], body: Expr) -> Expr {
    let mut node = ArrowExpr {
        params: params.iter().map(|text| local(text).into()).collect(),
        body: Box::new(ArrowFunctionBody::Expr(body.into())),
        ..Default::default()
    };
    if !params.is_empty() {
        node.visit_mut_with(&mut Locals { context: fresh_context(), only: Some(params) });
    }
    node.into()
}

pub fn run(expression: Expr) -> Stmt {
    ExprStmt { span: DUMMY_SP, expr: expression.into() }.into()
}

pub fn give(value: Expr) -> Stmt {
    ReturnStmt { span: DUMMY_SP, arg: Some(value.into()) }.into()
}

pub fn when(test: Expr, consequent: Stmt) -> Stmt {
    IfStmt { span: DUMMY_SP, test: test.into(), cons: consequent.into(), alt: None }.into()
}

pub fn declare(kind: VarDeclKind, id: Ident, init: Option<Expr>) -> VarDecl {
    let declarator = VarDeclarator { span: DUMMY_SP, name: id.into(), init: init.map(Box::new), definite: false };
    VarDecl { kind, decls: vec![declarator], ..Default::default() }
}

/// `const id = init;`, of a local.
pub fn constant(id: &str, init: Expr) -> Stmt {
    declare(VarDeclKind::Const, local(id), Some(init)).into()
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
pub fn private_field(key: &str, value: Expr) -> ClassMember {
    let key = PrivateName { span: DUMMY_SP, name: key.into() };
    PrivateProp { key, value: Some(value.into()), ..Default::default() }.into()
}

/// The parameters and the body of a generated method.
pub fn function(params: &[&str], stmts: Vec<Stmt>) -> Function {
    let mut node = Function {
        params: params.iter().map(|text| Pat::from(local(text)).into()).collect(),
        body: Some(FunctionBody { span: DUMMY_SP, stmts }),
        ..Default::default()
    };
    node.visit_mut_with(&mut Locals { context: fresh_context(), only: None });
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
