use swc_core::ecma::ast::{self, ClassMember, ParamOrTsParamProp};

use super::build as b;
use super::output::Output;
use super::plan::Plan;
use crate::model::Class;

/// The field that gives an instance its state, before any other field is initialized.
pub fn state_field(plan: &Plan, output: &Output) -> ClassMember {
    if !plan.class.is_derived {
        return b::field(output.runtime("key"), output.call("state", vec![b::this()]), false);
    }
    // Not `Job.#fields`: if a private member mentions the class, tsc leaves that name undefined in static fields.
    let names = plan.fields.iter().filter(|field| !field.member.is_private).map(|field| b::string(field.name));
    // Not `[di.key]`: SWC resets a class's fields before it runs their initializers, which would lose the
    // superclass's state.
    b::private_field(&output.state_name, output.call("extend", vec![b::this(), b::array(names)]), false)
}

/// Removes each parameter's type that has a marker, which would be an error if the output were compiled again.
pub fn remove_parameter_markers(class: &Class, node: &mut ast::Class) {
    let mut constructors = node.body.iter_mut().filter_map(ClassMember::as_mut_constructor);
    let Some(constructor) = constructors.find(|constructor| constructor.body.is_some()) else { return };
    for (node, model) in constructor.params.iter_mut().zip(class.parameters.iter().flatten()) {
        let name = match node {
            ParamOrTsParamProp::Param(parameter) => parameter.pat.as_mut_ident(),
            ParamOrTsParamProp::TsParamProp(property) => property.param.as_mut_ident(),
            _ => None,
        };
        if let (Some(name), Some(annotation)) = (name, &model.annotation)
            && !annotation.markers.is_empty()
        {
            name.type_ann = None;
        }
    }
}
