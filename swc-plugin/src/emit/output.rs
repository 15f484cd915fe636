use std::collections::{HashMap, HashSet};

use swc_core::atoms::Atom;
use swc_core::common::{DUMMY_SP, Span, Spanned, SyntaxContext};
use swc_core::ecma::ast::{Expr, Ident, Module, ModuleDecl, ModuleItem, Stmt, VarDeclKind};
use swc_core::ecma::visit::VisitWith;

use super::build as b;
use super::locate::locate;
use super::placement::{Placement, insert_before, placements_in};
use crate::host::Host;
use crate::model::{Class, Source};
use crate::options::PACKAGE;
use crate::syntax::Names;

/// The names and statements that compiling a file adds to it.
pub struct Output<'a> {
    pub host: &'a Host,
    /// Every identifier in the file, which generated names must avoid.
    taken: HashSet<Atom>,
    context: SyntaxContext,
    runtime: Ident,
    /// Two private names that the file does not use, without their `#`.
    pub fields_name: Atom,
    pub state_name: Atom,
    first_import: usize,
    imported: HashMap<(bool, String), Ident>,
    /// Statements to put before and after the top-level statement at each position.
    before: HashMap<usize, Vec<ModuleItem>>,
    after: HashMap<usize, Vec<ModuleItem>>,
    placements: HashMap<Span, Placement>,
    /// Declarations to put before the statement that has each span.
    local_variables: HashMap<Span, Vec<Stmt>>,
    /// The name to give the anonymous class that has each span.
    pub class_names: HashMap<Span, Ident>,
}

impl<'a> Output<'a> {
    pub fn new(module: &Module, first_import: usize, host: &'a Host) -> Self {
        let statement = &module.body[first_import];
        let mut taken = Names::new(true);
        module.visit_with(&mut taken);
        let mut output = Self {
            host,
            taken: taken.found,
            context: b::fresh_context(),
            runtime: Ident::default(),
            fields_name: Atom::default(),
            state_name: Atom::default(),
            first_import,
            imported: HashMap::new(),
            before: HashMap::new(),
            after: HashMap::new(),
            placements: placements_in(module),
            local_variables: HashMap::new(),
            class_names: HashMap::new(),
        };
        output.runtime = output.unique("di");
        output.fields_name = output.unique("#fields").sym[1..].into();
        output.state_name = output.unique("#state").sym[1..].into();
        let is_required = matches!(statement, ModuleItem::ModuleDecl(ModuleDecl::TsImportEquals(_)));
        let import = b::import_all(output.runtime.clone(), &format!("{PACKAGE}/runtime"), is_required);
        // It takes the position of the user's import, so a pragma above that stays at the top if that is removed.
        output.after.insert(first_import, vec![locate(import, statement.span())]);
        output
    }

    /// `di.name`
    pub fn runtime(&self, name: &str) -> Expr {
        b::member(b::reference(&self.runtime), name)
    }

    /// `di.name(args)`
    pub fn call(&self, name: &str, args: Vec<Expr>) -> Expr {
        b::call(self.runtime(name), args)
    }

    /// Declares a variable before a top-level statement: a constant, unless it has no value yet.
    pub fn variable(&mut self, statement: usize, words: &[&str], value: Option<Expr>) -> Ident {
        let name = self.name_from(words);
        let kind = if value.is_some() { VarDeclKind::Const } else { VarDeclKind::Let };
        let declaration = Stmt::from(b::declare(kind, name.clone(), value));
        self.before.entry(statement).or_default().push(declaration.into());
        name
    }

    pub fn placement_of(&self, class: &Class) -> Option<Placement> {
        self.placements.get(&class.span).copied()
    }

    /// Declares a variable just before the statement that holds a class, so that each evaluation has its own.
    pub fn local_variable(&mut self, placement: Placement, words: &[&str]) -> Ident {
        let name = self.name_from(words);
        let declaration = b::declare(VarDeclKind::Let, name.clone(), None);
        self.local_variables.entry(placement.statement).or_default().push(declaration.into());
        name
    }

    /// Gives an anonymous class expression a name.
    pub fn name_class(&mut self, class: &Class) -> Ident {
        let name = self.name_from(&[&class.name]);
        self.class_names.insert(class.span, name.clone());
        name
    }

    /// The exports of a file. A named import would fail to link if the name were only a type.
    pub fn exports_of(&mut self, Source { specifier, is_required, statement }: &Source) -> Ident {
        let key = (*is_required, specifier.clone());
        if let Some(name) = self.imported.get(&key) {
            return name.clone();
        }
        let name = self.unique(&format!("{}Exports", stem_of(specifier)));
        self.imported.insert(key, name.clone());
        let import = b::import_all(name.clone(), specifier, *is_required);
        self.after.entry(statement.unwrap_or(self.first_import)).or_default().push(import);
        name
    }

    pub fn add_to(mut self, module: &mut Module) {
        for (index, statement) in std::mem::take(&mut module.body).into_iter().enumerate() {
            module.body.extend(self.before.remove(&index).unwrap_or_default());
            module.body.push(statement);
            module.body.extend(self.after.remove(&index).unwrap_or_default());
        }
        insert_before(module, self.local_variables);
    }

    fn name_from(&mut self, words: &[&str]) -> Ident {
        let is_foreign = |letter: char| !letter.is_ascii_alphanumeric() && letter != '$';
        let mut wanted = words.join("$").replace(is_foreign, "_");
        if wanted.starts_with(|first: char| first.is_ascii_digit()) {
            wanted.replace_range(..1, "_");
        }
        self.unique(&wanted)
    }

    fn unique(&mut self, wanted: &str) -> Ident {
        let mut name = Atom::from(wanted);
        let mut suffix = 1;
        while !self.taken.insert(name.clone()) {
            suffix += 1;
            name = format!("{wanted}{suffix}").into();
        }
        Ident::new(name, DUMMY_SP, self.context)
    }
}

const EXTENSIONS: [&str; 8] = [".js", ".jsx", ".cjs", ".mjs", ".ts", ".tsx", ".cts", ".mts"];

/// `./user-store.js` gives `userStore`.
fn stem_of(specifier: &str) -> String {
    let file_name = specifier.rsplit('/').next().unwrap_or(specifier);
    let stem = EXTENSIONS.iter().find_map(|extension| file_name.strip_suffix(extension)).unwrap_or(file_name);
    let mut words = (stem.split(|letter: char| !letter.is_ascii_alphanumeric()))
        .map(|word| word.trim_start_matches(|letter: char| letter.is_ascii_digit()))
        .filter(|word| !word.is_empty());
    let first = words.next().unwrap_or("file").to_string();
    words.fold(first, |joined, word| joined + &word[..1].to_uppercase() + &word[1..])
}
