mod annotation;
mod context;
mod decorators;
mod effects;
mod inert;
mod members;
pub mod scope;
pub mod survey;
mod target;

use std::collections::HashSet;

use swc_core::ecma::ast::{self, ClassMember, DefaultDecl, Module, ModuleDecl, ModuleItem};
use swc_core::ecma::visit::VisitWith;

use self::context::Context;
use self::decorators::read_decorators;
use self::effects::{Effects, assigned_private_names};
use self::members::{Surroundings, read_member, read_parameter};
use self::scope::{Binding, Meaning};
use self::survey::Site;
use crate::model::{Class, Decorator, File, MemberKind};
use crate::options::Options;
use crate::syntax::{MemberNode, constructor_of, parameters_of, path_of, sorted, unwrap};

/// Describes every class of a file. It judges nothing and changes nothing.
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
    File { classes: classes.collect(), binds_undefined: survey.binds_undefined }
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

fn read_class(Site { node, name, place, statement, .. }: Site, context: Context) -> Class {
    let decorators = read_decorators(&node.decorators, context);
    let flow = read_flow(&node);
    let surroundings = Surroundings { decorators: &decorators, flow: &flow };
    let members = node.body.iter().enumerate();
    let members = members
        .filter_map(|(index, member)| Some(read_member(&MemberNode::of(member)?, index, &surroundings, context)))
        .collect();
    let super_path = node.super_class.as_deref().and_then(path_of);
    let superclass = super_path.and_then(|path| match context.scope.resolve(&path, Meaning::Value)?.binding {
        Binding::Class(index) => Some(index),
        _ => None,
    });
    Class {
        name,
        place,
        statement,
        is_abstract: node.is_abstract,
        is_derived: node.super_class.is_some(),
        superclass,
        decorators,
        parameter_decorators: node.body.iter().flat_map(|member| parameter_decorators(member, context)).collect(),
        members,
        parameters: constructor_of(&node)
            .map(|constructor| parameters_of(constructor).map(|node| read_parameter(&node, context)).collect()),
        assigned: flow.assigned,
        properties: flow.properties,
        uses: flow.uses,
        is_inert: inert::is_inert(&node, context),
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

/// Which members the code of a class assigns and reads.
pub struct Flow {
    assigned: HashSet<String>,
    assigned_by_constructor: HashSet<String>,
    properties: Vec<String>,
    uses: Vec<(String, Vec<String>)>,
}

fn read_flow(class: &ast::Class) -> Flow {
    let properties: Vec<_> = (constructor_of(class).into_iter().flat_map(parameters_of))
        .filter(|parameter| parameter.is_property)
        .filter_map(|parameter| Some(parameter.pattern.as_ident()?.sym.to_string()))
        .collect();
    let mut assigned_by_constructor: HashSet<_> = properties.iter().cloned().collect();
    let mut assigned = &assigned_by_constructor | &assigned_private_names(class);
    let mut uses = vec![];

    for member in &class.body {
        let Some((effects, users, is_construction)) = effects_of(member) else { continue };
        assigned.extend(effects.assigns.iter().chain(&effects.may_assign).cloned());
        if is_construction {
            assigned_by_constructor.extend(effects.assigns);
        }
        if !effects.reads.is_empty() {
            let reads = sorted(effects.reads);
            uses.extend(users.into_iter().map(|user| (user, reads.clone())));
        }
    }
    Flow { assigned, assigned_by_constructor, properties, uses }
}

/// What a member's code does, the members that its reads go into, and whether it runs during construction.
fn effects_of(member: &ClassMember) -> Option<(Effects, Vec<String>, bool)> {
    let mut effects = Effects::default();
    if let ClassMember::Constructor(constructor) = member {
        constructor.body.as_ref()?.visit_with(&mut effects);
        constructor.params.visit_with(&mut effects);
        // What a constructor reads may have gone into anything that it assigns.
        let users = sorted(effects.assigns.iter().cloned());
        return Some((effects, users, true));
    }
    let node = MemberNode::of(member).filter(|node| !node.is_static)?;
    if let Some(function) = node.function {
        function.body.as_ref()?.visit_with(&mut effects);
        function.params.visit_with(&mut effects);
    } else {
        node.value?.visit_with(&mut effects);
    }
    let user = node.name().filter(|_| node.kind != MemberKind::Setter);
    Some((effects, user.into_iter().collect(), node.kind == MemberKind::Field))
}
