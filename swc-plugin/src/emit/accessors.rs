use swc_core::ecma::ast::{Expr, Function};

use super::build as b;
use super::output::Output;
use super::plan::{Field, Plan, fields_of};

/// The function of `get db() { return di.read(this, Job.#fields.db, this[di.key]); }`.
pub fn getter_of(field: &Field, plan: &Plan, output: &Output) -> Function {
    // The getter loads the state itself, because the engine sees only one class here, and every class in `read`.
    let state = b::index(b::this(), output.runtime("key"));
    let read = output.call("read", vec![b::this(), description_of(field, plan, output), state]);
    b::function(&[], vec![b::return_statement(read)])
}

/// Only a `#private` getter needs a setter here. The runtime adds one to each of the others.
pub fn setter_of(field: &Field, plan: &Plan, output: &Output) -> Function {
    // The parameter must not hide the class.
    let value = if plan.class.name == "value" { "value2" } else { "value" };
    let write = output.call("write", vec![b::this(), description_of(field, plan, output), b::name(value)]);
    b::function(&[value], vec![b::expression_statement(write)])
}

fn description_of(field: &Field, plan: &Plan, output: &Output) -> Expr {
    b::member(fields_of(plan, output).expect("a class with fields has storage for them"), field.name)
}
