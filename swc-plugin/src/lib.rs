//! The SWC plugin. Its files mirror those of the Babel plugin, and the fixtures hold both to one output.

mod analyze;
mod diagnostics;
mod emit;
mod host;
mod imports;
mod model;
mod options;
mod syntax;
mod validate;

use swc_core::common::{Mark, SyntaxContext};
use swc_core::ecma::ast::{Module, Program};

use crate::diagnostics::Diagnostic;
use crate::host::Host;
use crate::options::Options;

/// The host's entry. `#[plugin_transform]` would decode every file; this decodes only those that
/// mention an import source, and hands the others straight back.
///
/// # Safety
///
/// `pointer` must lead to `length` readable bytes that outlive the call.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn __transform_plugin_process_impl(
    pointer: *const u8,
    length: u32,
    unresolved_mark: u32,
    has_comments: i32,
) -> u32 {
    // SAFETY: the caller's contract.
    let input = unsafe { std::slice::from_raw_parts(pointer, length as usize) };
    host::report_panics();
    match transform(input, Mark::from_u32(unresolved_mark), has_comments == 1) {
        Ok(Some(output)) => host::set_result(output.as_slice()),
        Ok(None) => host::set_result(input),
        Err(diagnostics) => {
            host::report(&diagnostics);
            host::set_result(input);
        }
    }
    0
}

fn transform(input: &[u8], unresolved: Mark, has_comments: bool) -> Result<Option<host::Bytes>, Vec<Diagnostic>> {
    let options = options::read_options(host::config().as_deref())?;
    let is_mentioned = |source: &String| memchr::memmem::find(input, source.as_bytes()).is_some();
    if !options.import_sources.iter().any(is_mentioned) {
        return Ok(None);
    }
    let Program::Module(mut module) = host::decode(input)? else {
        return Ok(None);
    };
    let host = Host { global: SyntaxContext::empty().apply_mark(unresolved), comments: host::comments(has_comments) };
    if !compile(&mut module, &options, &host)? {
        return Ok(None);
    }
    host::encode(Program::Module(module)).map(Some)
}

/// Tells whether the file changed.
fn compile(module: &mut Module, options: &Options, host: &Host) -> Result<bool, Vec<Diagnostic>> {
    let Some(first_import) = imports::first_import(module, options) else {
        return Ok(false);
    };
    let file = analyze::analyze(module, options, &host::file_name().unwrap_or_default());
    let diagnostics = validate::validate(&file);
    if !diagnostics.is_empty() {
        return Err(diagnostics);
    }
    let has_changed = emit::emit(module, file, first_import, host);
    if has_changed {
        imports::prune_imports(module, options, host);
    }
    Ok(has_changed)
}
