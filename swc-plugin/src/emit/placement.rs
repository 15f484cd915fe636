use std::collections::HashMap;
use std::mem::take;

use swc_core::common::{Span, Spanned};
use swc_core::ecma::ast::*;
use swc_core::ecma::visit::{Visit, VisitMut, VisitMutWith, VisitWith};

/// The statement that holds a class, and evaluates it at most once each time that it runs.
#[derive(Clone, Copy)]
pub struct Placement {
    pub statement: Span,
    /// Whether a loop of the same function is around the statement.
    pub is_in_loop: bool,
}

/// The placement of each class that has one, by the class's span. A class that is the whole body of an arrow
/// function has none.
pub fn placements_in(module: &Module) -> HashMap<Span, Placement> {
    let mut finder = Finder::default();
    module.visit_with(&mut finder);
    finder.placements
}

#[derive(Default)]
struct Finder {
    placements: HashMap<Span, Placement>,
    statement: Option<Span>,
    is_in_loop: bool,
}

impl Finder {
    fn enter(&mut self, node: &impl VisitWith<Self>, statement: Option<Span>, is_in_loop: bool) {
        let outer = (self.statement, self.is_in_loop);
        (self.statement, self.is_in_loop) = (statement, is_in_loop);
        node.visit_children_with(self);
        (self.statement, self.is_in_loop) = outer;
    }
}

/// Visits of the nodes whose parts may be evaluated many times.
macro_rules! repeated {
    (is_loop: $is_loop:expr, $($visit:ident: $node:ty),*) => {
        $(fn $visit(&mut self, node: &$node) {
            self.enter(node, None, $is_loop);
        })*
    };
}

impl Visit for Finder {
    repeated!(
        is_loop: true,
        visit_do_while_stmt: DoWhileStmt,
        visit_for_in_stmt: ForInStmt,
        visit_for_of_stmt: ForOfStmt,
        visit_for_stmt: ForStmt,
        visit_while_stmt: WhileStmt
    );

    repeated!(
        is_loop: false,
        visit_arrow_expr: ArrowExpr,
        visit_constructor: Constructor,
        visit_function: Function,
        visit_getter_prop: GetterProp,
        visit_setter_prop: SetterProp
    );

    fn visit_class(&mut self, node: &Class) {
        if let Some(statement) = self.statement {
            self.placements.insert(node.span, Placement { statement, is_in_loop: self.is_in_loop });
        }
        self.enter(node, None, self.is_in_loop);
    }

    fn visit_module_item(&mut self, node: &ModuleItem) {
        self.enter(node, Some(node.span()), self.is_in_loop);
    }

    fn visit_stmts(&mut self, nodes: &[Stmt]) {
        for node in nodes {
            self.enter(node, Some(node.span()), self.is_in_loop);
        }
    }
}

/// Inserts statements before the statements that have these spans.
pub fn insert_before(module: &mut Module, added: HashMap<Span, Vec<Stmt>>) {
    if !added.is_empty() {
        module.visit_mut_with(&mut Inserter(added));
    }
}

struct Inserter(HashMap<Span, Vec<Stmt>>);

impl Inserter {
    fn insert<T: Spanned + From<Stmt> + VisitMutWith<Self>>(&mut self, list: &mut Vec<T>) {
        for mut statement in take(list) {
            list.extend(self.0.remove(&statement.span()).into_iter().flatten().map(T::from));
            statement.visit_mut_with(self);
            list.push(statement);
        }
    }
}

impl VisitMut for Inserter {
    fn visit_mut_module_items(&mut self, list: &mut Vec<ModuleItem>) {
        self.insert(list);
    }

    fn visit_mut_stmts(&mut self, list: &mut Vec<Stmt>) {
        self.insert(list);
    }
}
