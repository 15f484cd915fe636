use swc_core::common::Span;
use swc_core::ecma::visit::{VisitMut, VisitMutWith};

/// Maps generated code to the source that it stands for.
pub fn locate<T: VisitMutWith<Locator>>(mut generated: T, source: Span) -> T {
    generated.visit_mut_with(&mut Locator(source.shrink_to_lo()));
    generated
}

pub struct Locator(Span);

impl VisitMut for Locator {
    fn visit_mut_span(&mut self, span: &mut Span) {
        // The span that marks a call as pure must stay.
        if span.is_dummy_ignoring_cmt() {
            *span = self.0;
        }
    }
}
