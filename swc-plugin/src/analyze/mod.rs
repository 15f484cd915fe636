mod annotation;
mod construction;
mod context;
mod decorators;
mod effects;
mod flow;
mod members;
mod ownership;
pub mod scope;
pub mod survey;
mod target;

use swc_core::ecma::ast::{self, ClassMember, DefaultDecl, Module, ModuleDecl, ModuleItem};

use self::construction::read_by_construction;
use self::context::Context;
use self::decorators::{has_foreign_decorator, read_decorators};
use self::flow::read_flow;
use self::members::{Surroundings, read_member, read_parameter};
use self::scope::{Binding, Meaning};
use self::survey::Site;
use crate::model::{Class, Decorator, File};
use crate::options::Options;
use crate::syntax::{MemberNode, constructor_of, parameters_of, path_of, unwrap};

/// Describes every class of a file. It reports no errors and leaves the syntax tree as it is.
pub fn analyze(module: &Module, options: &Options, file_name: &str) -> File {
    let survey = survey::survey(module);
    let classes = survey.sites.into_iter().map(|mut site| {
        let stem = stem_of(file_name);
        if is_anonymous_default(&module.body[site.statement], &site.node) && !stem.is_empty() {
            site.name = stem.into();
        }
        let scope = survey.scopes.get(site.scope);
        read_class(site, Context { scope, options })
    });
    File { classes: classes.collect() }
}

fn is_anonymous_default(statement: &ModuleItem, class: &ast::Class) -> bool {
    let exported = match statement.as_module_decl() {
        Some(ModuleDecl::ExportDefaultDecl(ast::ExportDefaultDecl { decl: DefaultDecl::Class(node), .. })) => {
            Some(node)
        }
        Some(ModuleDecl::ExportDefaultExpr(export)) => unwrap(&export.expr).as_class(),
        _ => None,
    };
    exported.is_some_and(|node| node.ident.is_none() && node.class.span == class.span)
}

/// `src/user.store.ts` gives `user.store`. A bundler may have added a query.
fn stem_of(file_name: &str) -> &str {
    let path = file_name.split('?').next().unwrap_or_default();
    let base = path.rsplit(['/', '\\']).next().unwrap_or_default();
    base.rsplit_once('.').map_or(base, |(stem, _)| stem)
}

fn read_class(Site { node, id, name, place, statement, .. }: Site, context: Context) -> Class {
    let decorators = read_decorators(&node.decorators, context);
    let flow = read_flow(&node);
    let read_early = read_by_construction(&node, &decorators, &flow);
    let surroundings = Surroundings { node: &node, decorators: &decorators, flow: &flow, read_early };
    let members = node.body.iter().enumerate();
    let members = members
        .filter_map(|(index, member)| Some(read_member(&MemberNode::of(member)?, index, &surroundings, context)))
        .collect();
    let super_path = node.super_class.as_deref().and_then(path_of);
    let superclass = super_path.and_then(|path| match context.scope.resolve(&path, Meaning::Value)?.binding {
        Binding::Class(index) => Some(index),
        _ => None,
    });
    let has_foreign_decorator = has_foreign_decorator(&node.decorators, context)
        || (constructor_of(&node).into_iter().flat_map(parameters_of))
            .any(|parameter| has_foreign_decorator(parameter.decorators, context));
    Class {
        span: node.span,
        id,
        name,
        place,
        statement,
        is_abstract: node.is_abstract,
        is_derived: node.super_class.is_some(),
        superclass,
        decorators,
        has_foreign_decorator,
        parameter_decorators: node.body.iter().flat_map(|member| parameter_decorators(member, context)).collect(),
        members,
        parameters: constructor_of(&node)
            .map(|constructor| parameters_of(constructor).map(|node| read_parameter(&node, context)).collect()),
        assigned: flow.assigned,
        uses: flow.uses,
        node,
    }
}

fn parameter_decorators(member: &ClassMember, context: Context) -> Vec<Decorator> {
    let lists: Vec<&[ast::Decorator]> = match (member, MemberNode::of(member).and_then(|node| node.function)) {
        (ClassMember::Constructor(constructor), _) => parameters_of(constructor).map(|node| node.decorators).collect(),
        (_, Some(function)) => function.params.iter().map(|node| &*node.decorators).collect(),
        _ => vec![],
    };
    lists.into_iter().flat_map(|list| read_decorators(list, context)).collect()
}
