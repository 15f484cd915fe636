use swc_core::common::DUMMY_SP;
use swc_core::ecma::ast::BinaryOp::{In, LogicalOr};
use swc_core::ecma::ast::{
    self, AssignPat, BindingIdent, ClassMember, Expr, Lit, ParamOrTsParamProp, Pat, Stmt, TsParamPropParam,
};

use super::output::Output;
use super::plan::{Plan, has_state, inline_keys_of, may_be_awaited};
use super::{build as b, locate};
use crate::model::{Class, Parameter, Role};

/// The field that gives an instance its state, before any other is initialized.
pub fn state_field(Plan { class, wired, .. }: &Plan, output: &Output) -> ClassMember {
    let is_awaited = wired.iter().any(|field| may_be_awaited(field.member));
    let guarded = |state| if is_awaited { output.call("unstarted", vec![state]) } else { state };
    if class.is_derived {
        // Not `[di.key]`: SWC resets a class's fields before it runs their initializers, which would lose the
        // superclass's state.
        let open = wired.iter().filter(|field| field.member.role != Role::Cached).map(|field| b::string(field.name));
        return b::private_field(&output.private_name, guarded(output.call("extend", vec![b::this(), b::array(open)])));
    }
    let slots = wired.iter().map(|field| match &field.symbol {
        Some(symbol) => b::computed_entry(b::reference(symbol), b::nothing()),
        None => b::entry(field.name, b::nothing()),
    });
    b::field(output.runtime("key"), guarded(output.call("state", vec![b::this(), b::literal(slots)])), false)
}

/// `constructor(db)` becomes `constructor(db = di.argument(new.target, "db"))`.
pub fn fill_parameters(class: &Class, node: &mut ast::Class, output: &Output) {
    let fill = |node: &BindingIdent, parameter: &Parameter| {
        let mut left = node.clone();
        left.id.optional = false;
        // A marker that stayed would be refused if the output were compiled again.
        left.type_ann
            .take_if(|_| parameter.annotation.as_ref().is_some_and(|annotation| !annotation.markers.is_empty()));
        let right = output.call("argument", vec![b::new_target(), b::string(&node.sym)]);
        locate(AssignPat { span: DUMMY_SP, left: left.into(), right: right.into() }, node.span)
    };
    for constructor in node.body.iter_mut().filter_map(ClassMember::as_mut_constructor) {
        let Some(body) = &mut constructor.body else { continue };
        // Not allowed beside defaults, and a class is strict anyway.
        body.stmts.retain(|statement| !is_use_strict(statement));
        for (node, model) in constructor.params.iter_mut().zip(class.parameters.iter().flatten()) {
            match node {
                ParamOrTsParamProp::Param(parameter) => {
                    if let Pat::Ident(name) = &parameter.pat {
                        parameter.pat = fill(name, model).into();
                    }
                }
                ParamOrTsParamProp::TsParamProp(property) => {
                    if let TsParamPropParam::Ident(name) = &property.param {
                        property.param = fill(name, model).into();
                    }
                }
                _ => {}
            }
        }
    }
}

fn is_use_strict(statement: &Stmt) -> bool {
    let literal = statement.as_expr().and_then(|statement| statement.expr.as_lit());
    matches!(literal, Some(Lit::Str(text)) if text.value == "use strict")
}

/// `(owner) => new this(…)`, the short way to build an inert class for the module that has the state `owner`.
pub fn builder(class: &Class, output: &Output) -> Expr {
    let parameters = class.parameters.as_deref().unwrap_or_default();
    let filled = &parameters[..parameters.iter().rposition(|each| each.name.is_some()).map_or(0, |last| last + 1)];
    let instance = b::construct(b::this(), filled.iter().map(|parameter| argument_for(parameter, output)).collect());
    if !has_state(class) {
        return b::arrow(if filled.is_empty() { &[] } else { &["owner"] }, instance);
    }
    b::arrow(&["owner"], output.call("own", vec![b::name("owner"), b::index(instance, output.runtime("key"))]))
}

fn argument_for(Parameter { name, annotation, .. }: &Parameter, output: &Output) -> Expr {
    let Some(name) = name else { return output.undefined() };
    let call = |callee: &str, args: Vec<Expr>| output.call(callee, [vec![b::name("owner")], args].concat());
    let is_in = |key: &str, source: &str| b::binary(b::string(key), In, call(source, vec![]));
    let general = call("fill", vec![b::this(), b::string(name)]);
    let usual =
        |key| call("pass", vec![b::this(), b::string(name), b::member(call("from", vec![is_in(key, "self")]), key)]);
    match inline_keys_of(name, annotation.as_ref())[..] {
        [key] => usual(key),
        [first, key] => {
            b::conditional(b::binary(is_in(first, "self"), LogicalOr, is_in(first, "owner")), general, usual(key))
        }
        _ => general,
    }
}
