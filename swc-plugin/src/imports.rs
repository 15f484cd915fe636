use swc_core::common::Spanned;
use swc_core::ecma::ast::*;
use swc_core::ecma::visit::VisitWith;

use crate::analyze::survey::imported_path;
use crate::emit::comments::move_comments;
use crate::host::Host;
use crate::model::{DecoratorName, MarkerName};
use crate::options::{Options, PACKAGE};
use crate::syntax::Names;

/// Whether compiled code no longer needs this export.
fn is_compiled_away(name: &str) -> bool {
    DecoratorName::parse(name).is_some() || MarkerName::parse(name).is_some() || name == "CachingStrategy"
}

/// The specifier that a top-level statement imports, if it does.
fn imported_by(statement: &ModuleItem) -> Option<&str> {
    match statement.as_module_decl()? {
        ModuleDecl::Import(import) => import.src.value.as_str(),
        ModuleDecl::TsImportEquals(import) => import.module_ref.as_ts_external_module_ref()?.expr.value.as_str(),
        _ => None,
    }
}

fn is_ours(statement: &ModuleItem, options: &Options) -> bool {
    imported_by(statement).is_some_and(|specifier| options.is_source(specifier))
}

/// The position of the first statement that imports reactor-di.
pub fn first_import(module: &Module, options: &Options) -> Option<usize> {
    module.body.iter().position(|statement| is_ours(statement, options))
}

/// Removes the imports that served only the decorators: not every host drops unused imports.
pub fn prune_imports(module: &mut Module, options: &Options, host: &Host) {
    let mut used = Names::new(false);
    for statement in module.body.iter().filter(|statement| !is_ours(statement, options)) {
        statement.visit_with(&mut used);
    }

    let mut removed = vec![];
    module.body.retain_mut(|statement| {
        let span = statement.span();
        let stays = !is_ours(statement, options) || prune(statement, &used);
        if !stays {
            removed.push(span);
        } else if !span.is_dummy() {
            move_comments(host, &std::mem::take(&mut removed), span.lo);
        }
        stays
    });
}

/// Tells whether the statement stays.
fn prune(statement: &mut ModuleItem, used: &Names) -> bool {
    let ModuleItem::ModuleDecl(ModuleDecl::Import(import)) = statement else {
        return true;
    };
    if import.specifiers.is_empty() {
        return true;
    }
    import.specifiers.retain(|specifier| {
        let Some((local, path)) = imported_path(specifier) else { return true };
        used.found.contains(&local.sym) || path.first().is_some_and(|name| !is_compiled_away(name))
    });
    // A user's own file may have side effects, so its import stays.
    !import.specifiers.is_empty() || (import.src.value.as_str() != Some(PACKAGE) && !import.type_only)
}
