use swc_core::common::Span;
use swc_core::ecma::ast::*;
use swc_core::ecma::visit::{Visit, VisitWith};

use super::scope::Meaning::{self, Namespace, Type, Value};
use super::scope::{Binding, ScopeId, Scopes};
use crate::model::Source;
use crate::syntax::{Leaf, parameters_of, targets_of, text_of, type_path_of, unwrap};

/// A class, with the scope and the top-level statement that contain it.
pub struct Site {
    pub node: Class,
    pub id: Option<Ident>,
    pub name: String,
    pub place: Span,
    pub scope: ScopeId,
    pub statement: usize,
}

#[derive(Default)]
pub struct Survey {
    pub sites: Vec<Site>,
    pub scopes: Scopes,
    statement: usize,
    scope: ScopeId,
    /// The variable whose initializer is the class expression at this span.
    variable: Option<(String, Span)>,
}

const EVERY_MEANING: &[Meaning] = &[Value, Type, Namespace];

/// Finds the file's classes and fills its scopes. A name may be used before it is declared.
pub fn survey(module: &Module) -> Survey {
    let mut survey = Survey::default();
    survey.scope = survey.scopes.open(None, true);
    for statement in &module.body {
        statement.visit_with(&mut survey);
        survey.statement += 1;
    }
    survey
}

/// The local name, and the path to it from the file's exports.
pub fn imported_path(specifier: &ImportSpecifier) -> Option<(&Ident, Vec<String>)> {
    Some(match specifier {
        ImportSpecifier::Namespace(all) => (&all.local, vec![]),
        ImportSpecifier::Default(default) => (&default.local, vec!["default".into()]),
        ImportSpecifier::Named(ImportNamedSpecifier { local, imported, .. }) => {
            let name = match imported {
                Some(ModuleExportName::Ident(name)) => name.sym.to_string(),
                Some(ModuleExportName::Str(name)) => text_of(&name.value)?,
                _ => local.sym.to_string(),
            };
            (local, vec![name])
        }
        _ => return None,
    })
}

impl Survey {
    fn within(&mut self, hoists: bool, visit: impl FnOnce(&mut Self)) {
        let outer = self.scope;
        self.scope = self.scopes.open(Some(outer), hoists);
        visit(self);
        self.scope = outer;
    }

    fn declare(&mut self, name: &Ident, binding: &Binding, meanings: &[Meaning]) {
        self.scopes.declare(self.scope, name, binding, meanings);
    }

    fn bind(&mut self, pattern: &Pat, scope: ScopeId) {
        for target in targets_of(pattern) {
            if let Leaf::Name(name) = target {
                self.scopes.declare(scope, name, &Binding::Other, &[Value]);
            }
        }
    }

    fn type_parameters(&mut self, list: Option<&TsTypeParamDecl>) {
        for parameter in list.iter().flat_map(|list| &list.params) {
            self.declare(&parameter.name, &Binding::Other, &[Type]);
        }
    }

    fn source(&self, specifier: &Str, is_required: bool) -> Source {
        let specifier = specifier.value.to_string_lossy().into_owned();
        Source { specifier, is_required, statement: Some(self.statement) }
    }

    fn variables(&mut self, declarators: &[VarDeclarator], scope: ScopeId) {
        for declarator in declarators {
            self.bind(&declarator.name, scope);
            if let (Pat::Ident(name), Some(Expr::Class(value))) =
                (&declarator.name, declarator.init.as_deref().map(unwrap))
            {
                self.variable = Some((name.sym.to_string(), value.class.span));
            }
            declarator.visit_children_with(self);
        }
    }

    fn class(&mut self, id: Option<&Ident>, node: &Class, is_declaration: bool) {
        let binding = Binding::Class(self.sites.len());
        let variable = self.variable.take_if(|(_, span)| *span == node.span).map(|(name, _)| name);
        let name = id.map(|id| id.sym.to_string()).or(variable).unwrap_or_else(|| "anonymous".into());
        let outer = self.scope;
        self.within(false, |this| {
            if let Some(id) = id {
                this.scopes.declare(if is_declaration { outer } else { this.scope }, id, &binding, &[Value, Type]);
            }
            this.type_parameters(node.type_params.as_deref());
            let place = id.map_or(node.span, |id| id.span);
            this.sites.push(Site {
                node: node.clone(),
                id: id.cloned(),
                name,
                place,
                scope: this.scope,
                statement: this.statement,
            });
            node.visit_children_with(this);
        });
    }

    fn namespace(&mut self, name: &Ident, body: Option<&TsNamespaceBody>) {
        let outer = self.scope;
        self.within(true, |this| {
            this.scopes.declare_block(outer, name, this.scope);
            if let Some(body) = body {
                body.visit_with(this);
            }
        });
    }
}

/// Visits that open a block scope around a node's children.
macro_rules! block_scopes {
    ($($visit:ident: $node:ty),*) => {
        $(fn $visit(&mut self, node: &$node) {
            self.within(false, |this| node.visit_children_with(this));
        })*
    };
}

impl Visit for Survey {
    block_scopes!(
        visit_block_stmt: BlockStmt,
        visit_for_in_stmt: ForInStmt,
        visit_for_of_stmt: ForOfStmt,
        visit_for_stmt: ForStmt,
        visit_switch_stmt: SwitchStmt
    );

    fn visit_static_block(&mut self, node: &StaticBlock) {
        self.within(true, |this| node.body.visit_children_with(this));
    }

    fn visit_catch_clause(&mut self, node: &CatchClause) {
        self.within(false, |this| {
            if let Some(parameter) = &node.param {
                this.bind(parameter, this.scope);
            }
            node.visit_children_with(this);
        });
    }

    fn visit_import_decl(&mut self, node: &ImportDecl) {
        for (local, path) in node.specifiers.iter().filter_map(imported_path) {
            self.declare(local, &Binding::Import { source: self.source(&node.src, false), path }, EVERY_MEANING);
        }
    }

    fn visit_ts_import_equals_decl(&mut self, node: &TsImportEqualsDecl) {
        let binding = match &node.module_ref {
            TsModuleRef::TsExternalModuleRef(file) => {
                Binding::Import { source: self.source(&file.expr, true), path: vec![] }
            }
            TsModuleRef::TsEntityName(name) => {
                type_path_of(name).map_or(Binding::Other, |path| Binding::Alias { path, scope: self.scope })
            }
            _ => Binding::Other,
        };
        self.declare(&node.id, &binding, EVERY_MEANING);
    }

    fn visit_class_decl(&mut self, node: &ClassDecl) {
        if node.declare {
            self.declare(&node.ident, &Binding::Other, &[Value, Type]);
        } else {
            self.class(Some(&node.ident), &node.class, true);
        }
    }

    fn visit_class_expr(&mut self, node: &ClassExpr) {
        self.class(node.ident.as_ref(), &node.class, false);
    }

    fn visit_default_decl(&mut self, node: &DefaultDecl) {
        match node {
            DefaultDecl::Class(class) => self.class(class.ident.as_ref(), &class.class, true),
            DefaultDecl::Fn(FnExpr { ident: Some(name), function }) => {
                self.declare(name, &Binding::Other, &[Value]);
                function.visit_with(self);
            }
            _ => node.visit_children_with(self),
        }
    }

    fn visit_ts_module_decl(&mut self, node: &TsModuleDecl) {
        match &node.id {
            TsModuleName::Ident(_) if node.global => {}
            TsModuleName::Ident(name) if node.declare => self.declare(name, &Binding::Other, &[Value, Namespace]),
            TsModuleName::Ident(name) => self.namespace(name, node.body.as_ref()),
            _ => {}
        }
    }

    fn visit_ts_namespace_decl(&mut self, node: &TsNamespaceDecl) {
        self.namespace(&node.id, Some(&node.body));
    }

    fn visit_ts_interface_decl(&mut self, node: &TsInterfaceDecl) {
        self.declare(&node.id, &Binding::Other, &[Type]);
    }

    fn visit_ts_type_alias_decl(&mut self, node: &TsTypeAliasDecl) {
        self.declare(&node.id, &Binding::Other, &[Type]);
    }

    fn visit_ts_enum_decl(&mut self, node: &TsEnumDecl) {
        self.declare(&node.id, &Binding::Other, EVERY_MEANING);
        node.visit_children_with(self);
    }

    fn visit_var_decl(&mut self, node: &VarDecl) {
        let is_hoisted = node.kind == VarDeclKind::Var;
        self.variables(&node.decls, if is_hoisted { self.scopes.hoisting(self.scope) } else { self.scope });
    }

    fn visit_using_decl(&mut self, node: &UsingDecl) {
        self.variables(&node.decls, self.scope);
    }

    fn visit_fn_decl(&mut self, node: &FnDecl) {
        self.declare(&node.ident, &Binding::Other, &[Value]);
        node.function.visit_with(self);
    }

    fn visit_fn_expr(&mut self, node: &FnExpr) {
        self.within(true, |this| {
            if let Some(name) = &node.ident {
                this.declare(name, &Binding::Other, &[Value]);
            }
            node.function.visit_with(this);
        });
    }

    fn visit_function(&mut self, node: &Function) {
        self.within(true, |this| {
            this.type_parameters(node.type_params.as_deref());
            node.params.iter().for_each(|parameter| this.bind(&parameter.pat, this.scope));
            node.visit_children_with(this);
        });
    }

    fn visit_arrow_expr(&mut self, node: &ArrowExpr) {
        self.within(true, |this| {
            this.type_parameters(node.type_params.as_deref());
            node.params.iter().for_each(|parameter| this.bind(parameter, this.scope));
            node.visit_children_with(this);
        });
    }

    fn visit_constructor(&mut self, node: &Constructor) {
        self.within(true, |this| {
            parameters_of(node).for_each(|parameter| this.bind(&parameter.pattern, this.scope));
            node.visit_children_with(this);
        });
    }
}
