use std::collections::HashMap;

use swc_core::common::{BytePos, Span};
use swc_core::ecma::ast::{Class, ExportDecl, ExportDefaultDecl, Module};
use swc_core::ecma::visit::{VisitMut, VisitMutWith};

use super::Host;
use super::comments::move_comments;

/// Puts each compiled copy in the place of the class that it was made from.
pub fn replace_classes(module: &mut Module, compiled: Vec<Class>, host: &Host) {
    let compiled = compiled.into_iter().map(|class| (class.span, class)).collect();
    module.visit_mut_with(&mut Replacer { compiled, host, export: None });
}

struct Replacer<'a> {
    compiled: HashMap<Span, Class>,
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

    fn visit_mut_class(&mut self, node: &mut Class) {
        let start = self.export.take().unwrap_or(node.span.lo);
        if let Some(compiled) = self.compiled.remove(&node.span) {
            let is_removed = |span: &Span| compiled.decorators.iter().all(|kept| kept.span != *span);
            let removed: Vec<_> = node.decorators.iter().map(|decorator| decorator.span).filter(is_removed).collect();
            let first = compiled.decorators.first().map_or(start, |decorator| start.min(decorator.span.lo));
            move_comments(self.host, &removed, first);
            *node = compiled;
        }
        // A copy holds its nested classes as they were written.
        node.visit_mut_children_with(self);
    }
}
