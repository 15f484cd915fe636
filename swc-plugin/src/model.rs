use std::collections::HashSet;
use std::fmt::{self, Display};

use swc_core::common::{Span, SyntaxContext};
use swc_core::ecma::ast;

pub type Place = Span;

pub const STRATEGIES: [&str; 3] = ["DISABLED", "NOT_THREAD_SAFE", "THREAD_SAFE"];

#[derive(Clone, Copy, PartialEq)]
pub enum DecoratorName {
    Module,
    Component,
    LawOfDemeter,
    Cached,
}

impl DecoratorName {
    pub fn parse(name: &str) -> Option<Self> {
        let all = [Self::Module, Self::Component, Self::LawOfDemeter, Self::Cached];
        all.into_iter().find(|known| known.to_string() == name)
    }
}

impl Display for DecoratorName {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str(match self {
            Self::Module => "module",
            Self::Component => "component",
            Self::LawOfDemeter => "lawOfDemeter",
            Self::Cached => "cached",
        })
    }
}

#[derive(Clone, Copy, PartialEq)]
pub enum MarkerName {
    Lookup,
    Make,
    Transient,
    Local,
    Current,
    Eager,
}

impl MarkerName {
    pub fn parse(name: &str) -> Option<Self> {
        let all = [Self::Lookup, Self::Make, Self::Transient, Self::Local, Self::Current, Self::Eager];
        all.into_iter().find(|known| known.to_string() == name)
    }

    pub fn is_lookup(self) -> bool {
        matches!(self, Self::Lookup | Self::Current)
    }
}

impl Display for MarkerName {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str(match self {
            Self::Lookup => "Lookup",
            Self::Make => "Make",
            Self::Transient => "Transient",
            Self::Local => "Local",
            Self::Current => "Current",
            Self::Eager => "Eager",
        })
    }
}

/// A decorator's argument, as far as it can be known without running it.
pub struct Argument {
    pub place: Place,
    pub kind: ArgumentKind,
}

pub enum ArgumentKind {
    String(String),
    Strategy(String),
    Object(Vec<Entry>),
    Spread,
    Other,
}

impl Argument {
    pub fn string(&self) -> Option<&str> {
        match &self.kind {
            ArgumentKind::String(value) => Some(value),
            _ => None,
        }
    }
}

pub struct Entry {
    /// None for a spread or a computed key.
    pub key: Option<String>,
    /// None unless the value is a string literal.
    pub value: Option<String>,
}

/// One of our decorators.
pub struct Decorator {
    pub name: DecoratorName,
    pub place: Place,
    pub args: Vec<Argument>,
    pub node: ast::Decorator,
}

#[derive(PartialEq)]
pub struct Forward<'a> {
    pub base: &'a str,
    pub prefix: &'a str,
}

impl Decorator {
    /// What a `@lawOfDemeter` says, unless its base is no string.
    pub fn forward(&self) -> Option<Forward<'_>> {
        if self.name != DecoratorName::LawOfDemeter {
            return None;
        }
        let prefix = match self.args.get(1).map(|options| &options.kind) {
            Some(ArgumentKind::Object(entries)) => entries.last().and_then(|entry| entry.value.as_deref()),
            _ => None,
        };
        Some(Forward { base: self.args.first()?.string()?, prefix: prefix.unwrap_or("_") })
    }
}

pub fn decorator_of(decorators: &[Decorator], name: DecoratorName) -> Option<&Decorator> {
    decorators.iter().find(|decorator| decorator.name == name)
}

pub fn takes_part(decorators: &[Decorator]) -> bool {
    decorators.iter().any(|decorator| decorator.name != DecoratorName::Cached)
}

pub struct Marker {
    pub name: MarkerName,
    pub place: Place,
    pub arity: usize,
}

/// A file that generated code must import for its value.
#[derive(Clone)]
pub struct Source {
    pub specifier: String,
    pub is_required: bool,
    /// The top-level statement that imports it now; none for `import("./x").X`.
    pub statement: Option<usize>,
}

/// The class that a provider builds.
pub enum Target {
    /// `path` names it from where the field stands. `index` is set if the file's model has it.
    /// `context` is that of the declaration of its first name; none for a global.
    Local {
        path: Vec<String>,
        context: Option<SyntaxContext>,
        index: Option<usize>,
    },
    Imported {
        source: Source,
        path: Vec<String>,
    },
    /// `Make<Type[], [First, Second]>`
    List {
        elements: Vec<Target>,
    },
    /// A nearer variable has the class's name.
    Shadowed {
        name: String,
    },
    /// `Make` was given something that has no value.
    TypeOnly {
        place: Place,
    },
}

#[derive(Default)]
pub struct Annotation {
    pub includes_undefined: bool,
    /// The markers that wrap the whole type, outermost first.
    pub markers: Vec<Marker>,
    /// Markers inside another type, where they mean nothing.
    pub strays: Vec<Marker>,
    /// The second argument of `Lookup` or `Current`.
    pub lookup_name: Option<Argument>,
    pub target: Option<Target>,
}

pub fn has_marker(annotation: Option<&Annotation>, name: MarkerName) -> bool {
    annotation.is_some_and(|annotation| annotation.markers.iter().any(|marker| marker.name == name))
}

/// The `Lookup` or `Current` marker, if there is one. Such a field is never built or forwarded.
pub fn lookup_marker_of(annotation: Option<&Annotation>) -> Option<&Marker> {
    annotation?.markers.iter().find(|marker| marker.name.is_lookup())
}

/// The one name that `Lookup<Type, "name">` or `Current<Type, "name">` asks for.
pub fn exact_name_of(annotation: Option<&Annotation>) -> Option<&str> {
    annotation?.lookup_name.as_ref()?.string()
}

#[derive(Clone, Copy, PartialEq)]
pub enum Role {
    Provider,
    Injected,
    Cached,
    Plain,
}

#[derive(Clone, Copy, PartialEq)]
pub enum MemberKind {
    Field,
    Getter,
    Setter,
    Method,
}

pub struct Member {
    /// Its position in the class body.
    pub index: usize,
    pub kind: MemberKind,
    /// With `#` if it is private; none if it is computed or a number.
    pub name: Option<String>,
    pub place: Place,
    pub role: Role,
    pub is_static: bool,
    pub is_abstract: bool,
    pub is_private: bool,
    pub is_declared: bool,
    pub is_optional: bool,
    /// An instance field that has no initializer and no foreign decorator.
    pub is_empty: bool,
    pub is_assigned: bool,
    /// The constructor or an initializer of its class may read it.
    pub is_read_early: bool,
    pub decorators: Vec<Decorator>,
    pub annotation: Option<Annotation>,
    /// Only a `@cached` getter has it.
    pub ownership: Option<Ownership>,
}

/// What the code of a `@cached` getter shows about where its value comes from.
pub struct Ownership {
    /// Its body only returns a chain of property reads that starts at `this`.
    pub is_alias: bool,
    /// Otherwise, the properties that it reads from other objects, itself or through the methods of its class.
    pub properties: Vec<String>,
}

impl Member {
    /// Whether it has this name and is neither static nor abstract.
    pub fn is_concrete(&self, name: &str) -> bool {
        self.name.as_deref() == Some(name) && !self.is_static && !self.is_abstract
    }

    /// The class that it builds, if it is a provider.
    pub fn target(&self) -> Option<&Target> {
        self.annotation.as_ref().filter(|_| self.role == Role::Provider)?.target.as_ref()
    }

    /// The classes that it builds: one for a provider, any number for a list.
    pub fn targets(&self) -> &[Target] {
        match self.target() {
            Some(Target::List { elements }) => elements,
            target => target.map(std::slice::from_ref).unwrap_or_default(),
        }
    }
}

pub struct Parameter {
    /// None for a pattern, a rest parameter, or one with a default: those are left alone.
    pub name: Option<String>,
    pub is_rest: bool,
    pub is_required: bool,
    pub is_optional: bool,
    pub annotation: Option<Annotation>,
}

pub struct Class {
    /// A copy, because a reference that an SWC visitor gets does not outlive the visit.
    pub node: ast::Class,
    pub span: Span,
    /// None if it is anonymous.
    pub id: Option<ast::Ident>,
    pub name: String,
    pub place: Place,
    /// The top-level statement that contains it.
    pub statement: usize,
    pub is_abstract: bool,
    pub is_derived: bool,
    /// The superclass, if the file's model has it.
    pub superclass: Option<usize>,
    pub decorators: Vec<Decorator>,
    /// Another library's decorator is on the class or on a parameter of its constructor.
    pub has_foreign_decorator: bool,
    /// Our decorators on the parameters of its constructor and methods.
    pub parameter_decorators: Vec<Decorator>,
    pub members: Vec<Member>,
    /// None if it has no constructor of its own.
    pub parameters: Option<Vec<Parameter>>,
    /// The names that its code gives a value, parameter properties included.
    pub assigned: HashSet<String>,
    /// For each member, the members that its code reads; `*` if it passes `this` to other code.
    pub uses: Vec<(String, Vec<String>)>,
}

impl Class {
    pub fn takes_part(&self) -> bool {
        takes_part(&self.decorators)
    }
}

pub struct File {
    pub classes: Vec<Class>,
}

impl File {
    /// A class and its superclasses, as far as this file has them.
    pub fn lineage_of(&self, index: usize) -> Vec<&Class> {
        let mut seen = HashSet::new();
        std::iter::successors(Some(index), |&index| self.classes[index].superclass)
            .take_while(|&index| seen.insert(index))
            .map(|index| &self.classes[index])
            .collect()
    }
}
