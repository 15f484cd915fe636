use std::collections::HashMap;

use swc_core::common::{BytePos, Span};
use swc_core::ecma::ast::{Class, ClassExpr, ExportDecl, ExportDefaultDecl, Ident, Module};
use swc_core::ecma::visit::{VisitMut, VisitMutWith};

use super::comments::move_comments;
use crate::host::Host;

/// Puts each compiled copy in the place of the class that it was made from, and names the classes in `names`.
pub fn replace_classes(module: &mut Module, compiled: Vec<Class>, names: HashMap<Span, Ident>, host: &Host) {
    let compiled = compiled.into_iter().map(|class| (class.span, class)).collect();
    module.visit_mut_with(&mut Replacer { compiled, names, host, export: None });
}

struct Replacer<'a> {
    compiled: HashMap<Span, Class>,
    names: HashMap<Span, Ident>,
    host: &'a Host,
    /// Where the `export` of the class that comes next begins.
    export: Option<BytePos>,
}

impl VisitMut for Replacer<'_> {
    fn visit_mut_export_decl(&mut self, node: &mut ExportDecl) {
        self.export = node.decl.is_class().then_some(node.span.lo);
        node.visit_mut_children_with(self);
    }

    fn visit_mut_export_default_decl(&mut self, node: &mut ExportDefaultDecl) {
        self.export = node.decl.is_class().then_some(node.span.lo);
        node.visit_mut_children_with(self);
    }

    fn visit_mut_class_expr(&mut self, node: &mut ClassExpr) {
        if let Some(name) = self.names.remove(&node.class.span) {
            node.ident = Some(name);
        }
        node.visit_mut_children_with(self);
    }

    fn visit_mut_class(&mut self, node: &mut Class) {
        let start = self.export.take().unwrap_or(node.span.lo);
        if let Some(compiled) = self.compiled.remove(&node.span) {
            let is_removed = |span: &Span| compiled.decorators.iter().all(|kept| kept.span != *span);
            let removed: Vec<_> = node.decorators.iter().map(|decorator| decorator.span).filter(is_removed).collect();
            let first = compiled.decorators.first().map_or(start, |decorator| start.min(decorator.span.lo));
            move_comments(self.host, &removed, first);
            *node = compiled;
        }
        // The classes nested in a compiled copy are still as they were written, so they are replaced next.
        node.visit_mut_children_with(self);
    }
}
