use swc_core::common::Spanned;
use swc_core::ecma::ast::TsKeywordTypeKind::{self, TsNullKeyword, TsStringKeyword, TsUndefinedKeyword};
use swc_core::ecma::ast::{TsLit, TsType, TsTypeRef, TsUnionOrIntersectionType};
use swc_core::ecma::visit::{Visit, VisitWith};

use super::context::{Context, export_of};
use super::scope::Meaning;
use super::target::{implementation_of, target_of};
use crate::model::{Annotation, Argument, ArgumentKind, Marker, MarkerName};
use crate::syntax::{template_of, text_of, type_arguments_of, type_path_of};

/// Peels the markers off a type: `Transient<Make<A, B>> | undefined`.
pub fn read_annotation(node: &TsType, context: Context) -> Annotation {
    let mut annotation = Annotation::default();
    let mut layer = Some(node);
    while let Some(current) = layer {
        layer = peel(current, &mut annotation, context);
    }

    let mut finder = MarkerFinder { context, found: vec![] };
    node.visit_with(&mut finder);
    finder.found.retain(|marker| annotation.markers.iter().all(|wrapper| wrapper.place != marker.place));
    Annotation { strays: finder.found, ..annotation }
}

/// Notes what one layer says, and gives the layer inside it.
fn peel<'a>(layer: &'a TsType, annotation: &mut Annotation, context: Context) -> Option<&'a TsType> {
    let all = alternatives_of(layer);
    annotation.includes_undefined |= all.iter().any(|node| is_keyword(node, TsUndefinedKeyword));
    let is_present = |node: &&TsType| !is_keyword(node, TsUndefinedKeyword) && !is_keyword(node, TsNullKeyword);
    let [only] = *all.iter().copied().filter(is_present).collect::<Vec<_>>() else { return None };
    let Some(marker) = only.as_ts_type_ref().and_then(|node| read_marker(node, context)) else {
        if all.len() == 1 && annotation.target.is_none() {
            annotation.target = target_of(only, context.scope);
        }
        return None;
    };
    let arguments = type_arguments_of(only.as_ts_type_ref()?);
    match (marker.name, arguments.get(1).map(|second| without_parentheses(second))) {
        (MarkerName::Make, Some(second)) if annotation.target.is_none() => {
            annotation.target = Some(implementation_of(second, context.scope));
        }
        (name, Some(second)) if name.is_lookup() && annotation.lookup_name.is_none() => {
            annotation.lookup_name = read_name(second);
        }
        _ => {}
    }
    annotation.markers.push(marker);
    Some(arguments.first()?)
}

fn is_keyword(node: &TsType, kind: TsKeywordTypeKind) -> bool {
    node.as_ts_keyword_type().is_some_and(|keyword| keyword.kind == kind)
}

fn without_parentheses(node: &TsType) -> &TsType {
    node.as_ts_parenthesized_type().map_or(node, |inner| without_parentheses(&inner.type_ann))
}

fn alternatives_of(node: &TsType) -> Vec<&TsType> {
    match without_parentheses(node) {
        TsType::TsUnionOrIntersectionType(TsUnionOrIntersectionType::TsUnionType(union)) => {
            union.types.iter().flat_map(|node| alternatives_of(node)).collect()
        }
        single => vec![single],
    }
}

fn read_marker(node: &TsTypeRef, context: Context) -> Option<Marker> {
    let [name] = &*export_of(&type_path_of(&node.type_name)?, Meaning::Type, context)? else { return None };
    Some(Marker { name: MarkerName::parse(name)?, place: node.span, arity: type_arguments_of(node).len() })
}

fn read_name(node: &TsType) -> Option<Argument> {
    if is_keyword(node, TsStringKeyword) {
        return None;
    }
    let value = node.as_ts_lit_type().and_then(|literal| match &literal.lit {
        TsLit::Str(text) => text_of(&text.value),
        TsLit::Tpl(template) => template_of(&template.quasis),
        _ => None,
    });
    Some(Argument { place: node.span(), kind: value.map_or(ArgumentKind::Other, ArgumentKind::String) })
}

struct MarkerFinder<'a> {
    context: Context<'a>,
    found: Vec<Marker>,
}

impl Visit for MarkerFinder<'_> {
    fn visit_ts_type_ref(&mut self, node: &TsTypeRef) {
        self.found.extend(read_marker(node, self.context));
        node.visit_children_with(self);
    }
}
