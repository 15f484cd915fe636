use crate::diagnostics::{self as report, Diagnostic};
use crate::model::*;

type Rule = fn(&Class, &File, &mut Vec<Diagnostic>);

const RULES: [Rule; 6] = [decorator_places, duplicate_decorators, decorator_arguments, markers, empty_fields, targets];

/// Every mistake in a file, in source order.
pub fn validate(file: &File) -> Vec<Diagnostic> {
    let mut found = vec![];
    for class in &file.classes {
        for rule in RULES {
            rule(class, file, &mut found);
        }
    }
    found.sort_by_key(|diagnostic| diagnostic.place.lo);
    found
}

fn label_of(class: &Class, member: &Member) -> String {
    format!("{}.{}", class.name, member.name.as_deref().unwrap_or("[computed]"))
}

fn decorator_places(class: &Class, _: &File, found: &mut Vec<Diagnostic>) {
    let mut refuse = |decorator: &Decorator, site: &str| {
        found.push(report::misplaced_decorator(decorator.place, decorator.name, site));
    };
    for decorator in class.decorators.iter().filter(|decorator| decorator.name == DecoratorName::Cached) {
        refuse(decorator, "a class");
    }
    for decorator in &class.parameter_decorators {
        refuse(decorator, "a parameter");
    }
    for member in &class.members {
        for decorator in &member.decorators {
            let site = match member.kind {
                MemberKind::Getter if decorator.name == DecoratorName::Cached => uncacheable(class, member),
                MemberKind::Getter => Some("a getter"),
                MemberKind::Setter => Some("a setter"),
                MemberKind::Field => Some("a field"),
                MemberKind::Method => Some("a method"),
            };
            if let Some(site) = site {
                refuse(decorator, site);
            }
        }
    }
}

fn uncacheable(class: &Class, getter: &Member) -> Option<&'static str> {
    let is_its_setter =
        |other: &Member| other.kind == MemberKind::Setter && other.name == getter.name && !other.is_static;
    if getter.is_static {
        Some("a static getter")
    } else if getter.is_abstract {
        Some("an abstract getter")
    } else if getter.name.is_none() {
        Some("a getter with a computed or numeric name")
    } else {
        class.members.iter().any(is_its_setter).then_some("a getter that has a setter")
    }
}

fn duplicate_decorators(class: &Class, _: &File, found: &mut Vec<Diagnostic>) {
    duplicates_among(&class.decorators, &class.name, found);
    for member in class.members.iter().filter(|member| member.decorators.len() > 1) {
        duplicates_among(&member.decorators, &label_of(class, member), found);
    }
}

fn duplicates_among(decorators: &[Decorator], label: &str, found: &mut Vec<Diagnostic>) {
    for (index, decorator) in decorators.iter().enumerate() {
        if decorators[..index].iter().any(|earlier| is_same(earlier, decorator)) {
            found.push(report::duplicate_decorator(decorator.place, decorator.name, label));
        }
    }
}

fn is_same(a: &Decorator, b: &Decorator) -> bool {
    match a.name {
        DecoratorName::LawOfDemeter => a.forward().is_some() && a.forward() == b.forward(),
        name => name == b.name,
    }
}

fn max_arguments(name: DecoratorName) -> usize {
    match name {
        DecoratorName::Component => 0,
        DecoratorName::Module | DecoratorName::Cached => 1,
        DecoratorName::LawOfDemeter => 2,
    }
}

fn decorator_arguments(class: &Class, _: &File, found: &mut Vec<Diagnostic>) {
    let of_members = class.members.iter().flat_map(|member| &member.decorators);
    for &Decorator { name, place, ref args, .. } in class.decorators.iter().chain(of_members) {
        let failing = |index: usize, is_valid: fn(&ArgumentKind) -> bool| {
            args.get(index).filter(|argument| !is_valid(&argument.kind)).map(|argument| argument.place)
        };
        if let Some(spread) = args.iter().find(|argument| matches!(argument.kind, ArgumentKind::Spread)) {
            found.push(report::spread_argument(spread.place, name));
        } else if let Some(extra) = args.get(max_arguments(name)) {
            found.push(report::extra_argument(extra.place, name));
        } else if name == DecoratorName::Module {
            found.extend(failing(0, may_be_strategy).map(report::unknown_strategy));
        } else if name == DecoratorName::Cached {
            found.extend(failing(0, may_be_cached_options).map(report::invalid_cached_options));
        } else if name == DecoratorName::LawOfDemeter {
            found.extend(failing(0, is_base).or(args.is_empty().then_some(place)).map(report::invalid_base));
            found.extend(failing(1, is_prefix_option).map(report::invalid_prefix));
        }
    }
}

fn may_be_strategy(argument: &ArgumentKind) -> bool {
    match argument {
        ArgumentKind::String(value) => STRATEGIES.iter().any(|name| name.to_lowercase() == *value),
        ArgumentKind::Strategy(name) => STRATEGIES.contains(&name.as_str()),
        other => matches!(other, ArgumentKind::Other),
    }
}

fn may_be_cached_options(argument: &ArgumentKind) -> bool {
    let may_be_option =
        |entry: &Entry| matches!(entry.key.as_deref(), Some("awaited" | "dispose") | None) && entry.value.is_none();
    match argument {
        ArgumentKind::Object(entries) => entries.iter().all(may_be_option),
        other => matches!(other, ArgumentKind::Other),
    }
}

fn is_base(argument: &ArgumentKind) -> bool {
    matches!(argument, ArgumentKind::String(value) if !value.is_empty() && !value.starts_with('#'))
}

fn is_prefix_option(argument: &ArgumentKind) -> bool {
    let is_prefix = |entry: &Entry| entry.key.as_deref() == Some("prefix") && entry.value.is_some();
    matches!(argument, ArgumentKind::Object(entries) if entries.iter().all(is_prefix))
}

fn arities(name: MarkerName) -> &'static [usize] {
    match name {
        MarkerName::Lookup | MarkerName::Current => &[1, 2],
        MarkerName::Make => &[2],
        MarkerName::Transient | MarkerName::Local | MarkerName::Eager => &[1],
    }
}

fn allowed_markers(role: Role, class: &Class) -> &'static [MarkerName] {
    use MarkerName::*;
    match role {
        Role::Provider => &[Make, Transient, Local, Eager],
        Role::Injected => &[Lookup, Current, Local],
        Role::Cached if decorator_of(&class.decorators, DecoratorName::Module).is_some() => &[Local, Eager],
        Role::Cached => &[Local],
        Role::Plain => &[],
    }
}

fn markers(class: &Class, _: &File, found: &mut Vec<Diagnostic>) {
    for member in class.members.iter().filter(|member| !member.is_abstract) {
        if let Some(annotation) = &member.annotation {
            markers_in(annotation, allowed_markers(member.role, class), found);
        }
    }
    for parameter in class.parameters.iter().flatten() {
        let is_filled = class.takes_part() && parameter.name.is_some();
        if let Some(annotation) = &parameter.annotation {
            markers_in(annotation, if is_filled { &[MarkerName::Lookup] } else { &[] }, found);
        }
    }
}

fn markers_in(annotation: &Annotation, allowed: &[MarkerName], found: &mut Vec<Diagnostic>) {
    let misplaced = |marker: &Marker| report::misplaced_marker(marker.place, marker.name);
    found.extend(annotation.strays.iter().map(misplaced));
    let malformed = malformed_markers(annotation);
    // With a malformed marker the member's role is unknown, so a second error about its place could be wrong.
    if malformed.is_empty() {
        found.extend(annotation.markers.iter().filter(|marker| !allowed.contains(&marker.name)).map(misplaced));
    }
    found.extend(malformed);
}

fn malformed_markers(annotation: &Annotation) -> Vec<Diagnostic> {
    let Annotation { markers, lookup_name, .. } = annotation;
    let mut found = vec![];
    for (index, &Marker { name, place, arity }) in markers.iter().enumerate() {
        if !arities(name).contains(&arity) {
            found.push(report::marker_arity(place, name));
        } else if let Some(outer) = markers[..index].iter().find(|outer| conflicts(name, outer.name)) {
            found.push(report::marker_conflict(place, name, outer.name));
        }
    }
    if let (Some(name), Some(marker)) = (lookup_name, lookup_marker_of(Some(annotation)))
        && name.string().is_none()
    {
        found.push(report::invalid_lookup_name(name.place, marker.name));
    }
    found
}

fn conflicts(a: MarkerName, b: MarkerName) -> bool {
    use MarkerName::*;
    let has = |name| a == name || b == name;
    a == b || has(Current) || (has(Lookup) && !has(Local)) || (has(Eager) && has(Transient))
}

fn empty_fields(class: &Class, _: &File, found: &mut Vec<Diagnostic>) {
    if !class.takes_part() {
        return;
    }
    for member in class.members.iter().filter(|member| member.is_empty && !member.is_assigned) {
        let Some(name) = &member.name else { continue };
        if member.is_private {
            found.push(report::private_open_field(member.place, &label_of(class, member), &name[1..]));
        } else if member.annotation.is_none() {
            found.push(report::untyped_field(member.place, &label_of(class, member)));
        }
    }
}

fn targets(class: &Class, file: &File, found: &mut Vec<Diagnostic>) {
    for member in &class.members {
        let label = label_of(class, member);
        found.extend(member.targets().iter().filter_map(|target| match target {
            Target::TypeOnly { place } => Some(report::not_a_class(*place, &label)),
            Target::Shadowed { name } => Some(report::shadowed_class(member.place, &label, name)),
            Target::Local { index: Some(index), .. } => unbuildable(&file.lineage_of(*index), member.place, &label),
            _ => None,
        }));
    }
}

fn unbuildable(lineage: &[&Class], place: Place, label: &str) -> Option<Diagnostic> {
    let built = lineage.first()?;
    if built.is_abstract {
        return Some(report::abstract_class(place, label, &built.name));
    }

    if let Some(constructing) = lineage.iter().find(|class| class.parameters.is_some())
        && constructing.parameters.iter().flatten().any(|parameter| parameter.is_required)
        && !constructing.takes_part()
    {
        return Some(report::unfilled_parameters(place, label, &constructing.name));
    }

    // `declare` is also how a subclass narrows the type of a member that it inherits, perhaps from another file.
    if built.takes_part() || lineage.last()?.is_derived {
        return None;
    }
    let is_filled = |name: &str| {
        let fills = |member: &Member| member.is_concrete(name) && (member.role != Role::Plain || !member.is_empty);
        lineage.iter().any(|class| class.assigned.contains(name) || class.members.iter().any(fills))
    };
    let declared = built.members.iter().filter(|member| member.is_declared && member.is_empty);
    let unfilled = declared.filter_map(|member| member.name.as_deref()).find(|name| !is_filled(name))?;
    Some(report::unfilled_field(place, label, &built.name, unfilled))
}
