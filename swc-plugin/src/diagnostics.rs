//! Every code and message. The Babel plugin has the same list, and the fixtures compare the two.

use swc_core::common::DUMMY_SP;

use crate::model::{DecoratorName, MarkerName, Place};

pub struct Diagnostic {
    pub code: &'static str,
    pub place: Place,
    pub message: String,
}

impl Diagnostic {
    /// `before` is the source up to the place. Lines and columns are counted as JavaScript counts them.
    pub fn heading(&self, before: &str) -> String {
        let before = before.replace("\r\n", "\n");
        let lines: Vec<_> = before.split(['\n', '\r', '\u{2028}', '\u{2029}']).collect();
        let column = lines.last().map_or(0, |line| line.encode_utf16().count()) + 1;
        format!("reactor-di {} at {}:{column}: {}", self.code, lines.len(), self.message)
    }
}

const START: Place = DUMMY_SP;

fn at(place: Place, code: &'static str, message: String) -> Diagnostic {
    Diagnostic { code, place, message }
}

pub fn unknown_option(name: &str) -> Diagnostic {
    let message = format!("The plugin has no option \"{name}\". Remove it: the only option is importSources.");
    at(START, "INVALID_OPTION", message)
}

pub fn invalid_import_sources() -> Diagnostic {
    let message = r#"importSources must be a list of import specifiers. Write it like ["./di.js"]."#;
    at(START, "INVALID_OPTION", message.into())
}

pub fn duplicate_decorator(place: Place, name: DecoratorName, label: &str) -> Diagnostic {
    at(place, "DUPLICATE_DECORATOR", format!("{label} has this @{name} twice. Remove one."))
}

pub fn misplaced_decorator(place: Place, name: DecoratorName, found: &str) -> Diagnostic {
    let remedy = match name {
        DecoratorName::Cached => "a named instance getter that has no setter",
        _ => "the class",
    };
    at(place, "MISPLACED_DECORATOR", format!("@{name} cannot stand on {found}. Put it on {remedy}."))
}

fn invalid_arguments(place: Place, name: DecoratorName, problem: &str) -> Diagnostic {
    let usage = match name {
        DecoratorName::Module => "@module or @module(CachingStrategy.NOT_THREAD_SAFE)",
        DecoratorName::Component => "@component",
        DecoratorName::LawOfDemeter => r#"@lawOfDemeter("_config") or @lawOfDemeter("_config", { prefix: "_" })"#,
        DecoratorName::Cached => "@cached or @cached({ awaited, dispose })",
    };
    at(place, "INVALID_ARGUMENTS", format!("@{name} {problem}. Write {usage}."))
}

pub fn extra_argument(place: Place, name: DecoratorName) -> Diagnostic {
    invalid_arguments(place, name, "has too many arguments")
}

pub fn spread_argument(place: Place, name: DecoratorName) -> Diagnostic {
    invalid_arguments(place, name, "cannot take a spread argument")
}

pub fn unknown_strategy(place: Place) -> Diagnostic {
    let problem = "needs a CachingStrategy: DISABLED, NOT_THREAD_SAFE or THREAD_SAFE";
    invalid_arguments(place, DecoratorName::Module, problem)
}

pub fn invalid_base(place: Place) -> Diagnostic {
    let problem = "needs the name of a member, not a #private one, as a string literal";
    invalid_arguments(place, DecoratorName::LawOfDemeter, problem)
}

pub fn invalid_prefix(place: Place) -> Diagnostic {
    let problem = "has one option, prefix, which must be a string literal in an object literal";
    invalid_arguments(place, DecoratorName::LawOfDemeter, problem)
}

pub fn invalid_cached_options(place: Place) -> Diagnostic {
    invalid_arguments(
        place,
        DecoratorName::Cached,
        "has two options: awaited, a boolean, and dispose, a function or false",
    )
}

fn marker_usage(name: MarkerName) -> &'static str {
    match name {
        MarkerName::Lookup => r#"Lookup<Type> or Lookup<Type, "name">"#,
        MarkerName::Make => "Make<Type, Class>",
        MarkerName::Transient => "Transient<Class>",
        MarkerName::Local => "Local<Type>",
        MarkerName::Current => r#"Current<Type> or Current<Type, "name">"#,
        MarkerName::Eager => "Eager<Type>",
    }
}

pub fn marker_arity(place: Place, name: MarkerName) -> Diagnostic {
    let usage = marker_usage(name);
    at(place, "INVALID_MARKER", format!("{name} has the wrong number of type arguments. Write {usage}."))
}

pub fn invalid_lookup_name(place: Place, name: MarkerName) -> Diagnostic {
    let usage = marker_usage(name);
    at(place, "INVALID_MARKER", format!("The name in {name} must be a string literal. Write {usage}."))
}

pub fn marker_conflict(place: Place, name: MarkerName, outer: MarkerName) -> Diagnostic {
    at(place, "INVALID_MARKER", format!("{name} cannot stand inside {outer}. Remove one of them."))
}

pub fn misplaced_marker(place: Place, name: MarkerName) -> Diagnostic {
    let home = match name {
        MarkerName::Lookup => {
            "an open field, or a constructor parameter without a default, of a @component, @lawOfDemeter or @module class"
        }
        MarkerName::Make => "an open field of a @module class",
        MarkerName::Transient => "an open field of a @module class that names a class",
        MarkerName::Local => "an open field or a @cached getter",
        MarkerName::Current => "an open field of a @component, @lawOfDemeter or @module class",
        MarkerName::Eager => "an open field that names a class, or a @cached getter, of a @module class",
    };
    let message = format!("{name} has no effect here. Remove it, or wrap it around the whole type of {home}.");
    at(place, "MISPLACED_MARKER", message)
}

pub fn private_open_field(place: Place, label: &str, name: &str) -> Diagnostic {
    let message = format!(
        "Nothing assigns {label}, and a #private field cannot be injected. \
         Write \"declare private {name}\" instead, or give it a value."
    );
    at(place, "PRIVATE_OPEN_FIELD", message)
}

pub fn untyped_field(place: Place, label: &str) -> Diagnostic {
    let message = format!(
        "{label} has no type and no value, so it would stay undefined. \
         Give it a type, in a TypeScript file, or a value."
    );
    at(place, "UNTYPED_FIELD", message)
}

pub fn abstract_class(place: Place, label: &str, class: &str) -> Diagnostic {
    let message = format!(
        "{label} would build {class}, which is abstract. \
         Write Make<{class}, Subclass> to build a subclass, or Lookup<{class}> to take it from an owner."
    );
    at(place, "ABSTRACT_CLASS", message)
}

pub fn unfilled_parameters(place: Place, label: &str, class: &str) -> Diagnostic {
    let message = format!(
        "{label} cannot be built: the constructor of {class} has required parameters. \
         Add @component to {class}, or build it in a @cached getter."
    );
    at(place, "NOT_A_COMPONENT", message)
}

pub fn unfilled_field(place: Place, label: &str, class: &str, field: &str) -> Diagnostic {
    let message = format!("{label} cannot be built: nothing assigns {class}.{field}. Add @component to {class}.");
    at(place, "NOT_A_COMPONENT", message)
}

pub fn not_a_class(place: Place, label: &str) -> Diagnostic {
    let message = format!(
        "{label} cannot be built: the second argument of Make is not a class. \
         Name a class there, or list classes as in [First, Second], or write a @cached getter."
    );
    at(place, "NOT_A_CLASS", message)
}

pub fn shadowed_class(place: Place, label: &str, name: &str) -> Diagnostic {
    let message =
        format!("{label} cannot be built: a nearer variable named {name} hides its class. Rename that variable.");
    at(place, "SHADOWED_CLASS", message)
}

pub fn incompatible_host() -> Diagnostic {
    let message = "This version of SWC sends a syntax tree that the plugin cannot read. \
                   Use @swc/core 1.16, or the Babel plugin.";
    at(START, "INCOMPATIBLE_HOST", message.into())
}

pub fn internal_error(detail: &str) -> Diagnostic {
    let message = format!("This is a bug in reactor-di, not in your code. Please report it with this file. {detail}");
    at(START, "INTERNAL", message)
}
