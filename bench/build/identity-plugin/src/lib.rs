//! What any ordinary SWC plugin costs before it does anything.

use swc_core::ecma::ast::Program;
use swc_core::plugin::metadata::TransformPluginProgramMetadata;
use swc_core::plugin::plugin_transform;

#[plugin_transform]
pub fn transform(program: Program, _: TransformPluginProgramMetadata) -> Program {
    program
}
