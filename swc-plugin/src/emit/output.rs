use std::collections::{HashMap, HashSet};

use swc_core::atoms::Atom;
use swc_core::common::{DUMMY_SP, Spanned, SyntaxContext};
use swc_core::ecma::ast::{Expr, Ident, Module, ModuleDecl, ModuleItem, Stmt, VarDeclKind};
use swc_core::ecma::visit::VisitWith;

use super::{Host, build as b, locate};
use crate::model::{File, Source};
use crate::options::PACKAGE;
use crate::syntax::Names;

/// The names and top-level statements that compiling a file adds to it.
pub struct Output<'a> {
    pub file: &'a File,
    pub host: &'a Host,
    /// Every identifier in the file, which generated names must avoid.
    taken: HashSet<Atom>,
    context: SyntaxContext,
    runtime: Ident,
    /// A private name that the file does not use, without its `#`.
    pub private_name: Atom,
    first_import: usize,
    imported: HashMap<(bool, String), Ident>,
    /// Statements to put before and after the top-level statement at each position.
    before: HashMap<usize, Vec<ModuleItem>>,
    after: HashMap<usize, Vec<ModuleItem>>,
}

impl<'a> Output<'a> {
    pub fn new(module: &Module, file: &'a File, first_import: usize, host: &'a Host) -> Self {
        let statement = &module.body[first_import];
        let mut taken = Names::default();
        module.visit_with(&mut taken);
        let mut output = Self {
            file,
            host,
            taken: taken.0,
            context: b::fresh_context(),
            runtime: Ident::default(),
            private_name: Atom::default(),
            first_import,
            imported: HashMap::new(),
            before: HashMap::new(),
            after: HashMap::new(),
        };
        output.runtime = output.unique("di");
        output.private_name = output.unique("#di").sym[1..].into();
        let is_required = matches!(statement, ModuleItem::ModuleDecl(ModuleDecl::TsImportEquals(_)));
        let import = b::import_all(output.runtime.clone(), &format!("{PACKAGE}/compiled"), is_required);
        // With the position of the user's import, it keeps a pragma at the top should that one go.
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

    pub fn undefined(&self) -> Expr {
        if self.file.binds_undefined {
            return b::void_zero();
        }
        Ident::new("undefined".into(), DUMMY_SP, self.host.global).into()
    }

    /// Declares a variable before a top-level statement: a constant, unless it has no value yet.
    pub fn variable(&mut self, statement: usize, words: &[&str], value: Option<Expr>) -> Ident {
        let is_foreign = |letter: char| !letter.is_ascii_alphanumeric() && letter != '$';
        let mut wanted = words.join("$").replace(is_foreign, "_");
        if wanted.starts_with(|first: char| first.is_ascii_digit()) {
            wanted.replace_range(..1, "_");
        }
        let name = self.unique(&wanted);
        let kind = if value.is_some() { VarDeclKind::Const } else { VarDeclKind::Let };
        let declaration = Stmt::from(b::declare(kind, name.clone(), value));
        self.before.entry(statement).or_default().push(declaration.into());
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
