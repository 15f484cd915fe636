//! The calls that pass between the host and this Wasm module.

use std::panic;

use swc_core::common::errors::{DiagnosticBuilder, Emitter, Handler};
use swc_core::common::plugin::PLUGIN_TRANSFORM_AST_SCHEMA_VERSION;
use swc_core::common::plugin::diagnostics::PluginCorePkgDiagnostics;
pub use swc_core::common::plugin::serialized::PluginSerializedBytes as Bytes;
use swc_core::common::plugin::serialized::VersionedSerializable;
use swc_core::common::{Mark, SourceMapper, SyntaxContext};
use swc_core::ecma::ast::Program;
use swc_core::plugin::metadata::{TransformPluginMetadataContextKind, TransformPluginProgramMetadata};
use swc_core::plugin::proxies::{PluginCommentsProxy, PluginSourceMapProxy};

use crate::diagnostics::{self, Diagnostic};

/// What SWC provides for compiling one file.
pub struct Host {
    /// The context of names that nothing in the file declares.
    pub global: SyntaxContext,
    pub comments: Option<PluginCommentsProxy>,
}

#[link(wasm_import_module = "env")]
unsafe extern "C" {
    fn __set_transform_result(pointer: *const u8, length: usize);
    fn __set_transform_plugin_core_pkg_diagnostics(pointer: *const u8, length: usize);
    fn __emit_diagnostics(pointer: *const u8, length: usize);
}

fn send(receiver: unsafe extern "C" fn(*const u8, usize), bytes: &[u8]) {
    // SAFETY: each of the host's functions copies the bytes before it returns.
    unsafe { receiver(bytes.as_ptr(), bytes.len()) }
}

/// Tells the host which `swc_core` this was built on.
#[unsafe(no_mangle)]
pub extern "C" fn __get_transform_plugin_core_pkg_diag() -> u32 {
    let core = swc_core::diagnostics::get_core_engine_diagnostics();
    let versions = VersionedSerializable::new(PluginCorePkgDiagnostics {
        ast_schema_version: PLUGIN_TRANSFORM_AST_SCHEMA_VERSION,
        pkg_version: core.package_semver,
        git_sha: core.git_sha,
        cargo_features: core.cargo_features,
    });
    let Ok(bytes) = Bytes::try_serialize(&versions) else {
        return 1;
    };
    send(__set_transform_plugin_core_pkg_diagnostics, bytes.as_slice());
    0
}

pub fn set_result(program: &[u8]) {
    send(__set_transform_result, program);
}

fn source_map() -> PluginSourceMapProxy {
    PluginSourceMapProxy { source_file: Default::default() }
}

fn metadata() -> TransformPluginProgramMetadata {
    TransformPluginProgramMetadata { comments: None, source_map: source_map(), unresolved_mark: Mark::root() }
}

/// The plugin's options, as JSON.
pub fn config() -> Option<String> {
    metadata().get_transform_plugin_config()
}

pub fn file_name() -> Option<String> {
    metadata().get_context(&TransformPluginMetadataContextKind::Filename)
}

pub fn comments(has_comments: bool) -> Option<PluginCommentsProxy> {
    has_comments.then_some(PluginCommentsProxy)
}

pub fn decode(input: &[u8]) -> Result<Program, Vec<Diagnostic>> {
    match Bytes::from_bytes(input.to_vec()).deserialize() {
        Ok(program) => Ok(program.into_inner()),
        Err(_) => Err(vec![diagnostics::incompatible_host()]),
    }
}

pub fn encode(program: Program) -> Result<Bytes, Vec<Diagnostic>> {
    Bytes::try_serialize(&VersionedSerializable::new(program))
        .map_err(|error| vec![diagnostics::internal_error(&error.to_string())])
}

struct HostEmitter;

impl Emitter for HostEmitter {
    fn emit(&mut self, builder: &mut DiagnosticBuilder<'_>) {
        if let Ok(bytes) = Bytes::try_serialize(&VersionedSerializable::new(*builder.diagnostic.clone())) {
            send(__emit_diagnostics, bytes.as_slice());
        }
    }
}

/// Fails the build. The host draws the code frames.
pub fn report(diagnostics: &[Diagnostic]) {
    let handler = Handler::with_emitter(true, false, Box::new(HostEmitter));
    let source_map = source_map();
    for diagnostic in diagnostics {
        let place = diagnostic.place;
        if place.is_dummy() {
            handler.err(&diagnostic.heading(""));
        } else {
            let file = source_map.lookup_char_pos(place.lo).file;
            let before = file.src.get(..(place.lo - file.start_pos).0 as usize).unwrap_or_default();
            handler.span_err(place, &diagnostic.heading(before));
        }
    }
}

/// The host would call a panic a version mismatch, and send the user looking in the wrong place.
pub fn report_panics() {
    panic::set_hook(Box::new(|info| {
        eprintln!("{}", diagnostics::internal_error(&info.to_string()).heading(""));
    }));
}
