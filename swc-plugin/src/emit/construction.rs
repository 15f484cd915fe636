use swc_core::common::DUMMY_SP;
use swc_core::ecma::ast::BinaryOp::{In, LogicalAnd, LogicalOr, NotEqEq, NullishCoalescing};
use swc_core::ecma::ast::{
    self, AssignPat, BindingIdent, ClassMember, Expr, Lit, MethodKind, ParamOrTsParamProp, Pat, Stmt, TsParamPropParam,
    VarDeclKind,
};

use super::output::Output;
use super::plan::{Plan, inline_keys_of};
use super::{build as b, locate};
use crate::model::{Class, Parameter};

/// The owner and the slots, declared first so that every instance has one shape.
pub fn instance_fields(Plan { class, wired, .. }: &Plan, output: &Output) -> Vec<ClassMember> {
    // A superclass's constructor may already have filled them.
    let current = |key: Expr| b::index(b::this(), key);
    // SWC resets the fields of a class with parameter properties before it runs their initializers.
    let declared = if class.is_derived && !class.properties.is_empty() { &[][..] } else { wired };
    let slots = declared.iter().map(|field| {
        let value = if class.is_derived { current(b::reference(&field.slot)) } else { output.undefined() };
        b::field(b::reference(&field.slot), value, false)
    });
    let owner = class.takes_part().then(|| {
        let mut owner = output.call("adopt", vec![b::this()]);
        if class.is_derived {
            owner = b::binary(current(output.runtime("owner")), NullishCoalescing, owner);
        }
        b::field(output.runtime("owner"), owner, false)
    });
    owner.into_iter().chain(slots).collect()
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

/// `static [di.build](owner, slot)`, the short way to build an inert class.
pub fn builder(class: &Class, output: &Output) -> ClassMember {
    let parameters = class.parameters.as_deref().unwrap_or_default();
    let filled = &parameters[..parameters.iter().rposition(|each| each.name.is_some()).map_or(0, |last| last + 1)];
    let variable = |index: usize| format!("argument{}", index + 1);
    let arguments = filled.iter().enumerate().map(|(index, parameter)| match parameter.name {
        Some(_) => b::name(&variable(index)),
        None => output.undefined(),
    });
    let is_subclass = b::binary(b::index(b::this(), output.runtime("self")), NotEqEq, b::this());
    let building = vec![
        b::constant("self", b::construct(b::this(), arguments.collect())),
        b::run(b::assign(b::index(b::name("self"), output.runtime("owner")), b::name("owner"))),
    ];
    let method = |body: Vec<Stmt>| {
        let key = b::computed_key(output.runtime("build"));
        b::method(MethodKind::Method, key, b::function(&["owner", "slot"], body), true)
    };
    let result = b::give(b::name("self"));
    if filled.is_empty() {
        return method([vec![b::when(is_subclass, b::give(None))], building, vec![result]].concat());
    }

    let mut body = vec![b::declare(VarDeclKind::Let, b::local("from"), None).into()];
    body.extend(filled.iter().enumerate().flat_map(|(index, parameter)| ask(parameter, &variable(index), output)));
    body.extend(building);
    body.extend([b::run(output.call("ascend", vec![])), result]);
    method(vec![
        b::when(b::binary(is_subclass, LogicalOr, b::not(output.call("descend", vec![]))), b::give(None)),
        b::attempt(body, Some("error"), b::raise(output.call("unwind", vec![b::name("error"), b::name("slot")]))),
    ])
}

/// Climbs to the nearest owner that has a parameter's name, and reads it.
fn ask(Parameter { name, annotation, .. }: &Parameter, variable: &str, output: &Output) -> Vec<Stmt> {
    let Some(name) = name else { return vec![] };
    let from = || b::name("from");
    let has = |key: &str| b::binary(b::string(key), In, from());
    let declare = |answer| {
        b::constant(variable, output.call("inject", vec![b::name("owner"), b::this(), b::string(name), answer]))
    };
    let keys = inline_keys_of(name, annotation.as_ref());
    let last = |key| b::maybe_member(from(), key, true);
    let answer = match keys[..] {
        [only] => last(only),
        [first, second] => {
            b::conditional(b::binary(from(), LogicalAnd, has(first)), b::member(from(), first), last(second))
        }
        _ => return vec![declare(output.runtime("absent"))],
    };
    let lacks = keys.iter().fold(from(), |test, key| b::binary(test, LogicalAnd, b::not(has(key))));
    let step = b::run(b::assign(from(), b::index(from(), output.runtime("owner"))));
    vec![b::repeat(Box::new(b::assign(from(), b::name("owner"))), lacks, None, step), declare(answer)]
}
