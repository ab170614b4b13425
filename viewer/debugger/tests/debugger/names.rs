//! Names stand for variables and routines, and each means one thing.

use gpx_debugger::{Debugger, Goal, Names, Reason, Status, Watch};
use gpx_vm::{Cell, Edit, Rect};

use crate::debug;

fn named(text: &str, variables: &[(&str, &str)]) -> Debugger {
    let (mut debugger, mut names) = (debug(text), Names::default());
    variables.iter().for_each(|(variable, name)| names.add_variable(variable, name));
    debugger.set_names(names);
    debugger
}

fn label(debugger: &Debugger, name: &str) -> String {
    let mut variables = debugger.scopes(99).into_iter().flat_map(|scope| scope.variables);
    debugger.label(&variables.find(|variable| variable.name == name).unwrap()).into()
}

#[test]
fn a_name_is_read_set_and_watched() {
    let mut debugger = named("16]7) E", &[("r16", "total")]);
    assert_eq!(label(&debugger, "r16"), "total", "it is listed while it holds 0");
    debugger.edit(Edit::Set { name: "total".into(), value: 3.0 }).unwrap();
    assert_eq!(debugger.evaluate("total * 10 + r16"), Ok(33.0));
    let id = debugger.add_watch(Watch::Variable("total".into())).unwrap();
    assert_eq!(debugger.complete(Goal::Continue), &Status::Paused(Reason::Watchpoint(id)));
    assert_eq!(debugger.evaluate("total"), Ok(7.0));
}

#[test]
fn every_label_of_a_register_evaluates_to_that_register() {
    let given = ["x", "step", "red", "rp", "twin", "twin", "ball-x", "s", "s", "NaN", "2nd"];
    let variables: Vec<String> = (16..).take(given.len()).map(|at| format!("r{at}")).collect();
    let pairs: Vec<_> = variables.iter().map(String::as_str).zip(given).collect();
    for pairs in [&[][..], &pairs] {
        let mut debugger = named("E", pairs);
        for address in (0..13).chain(16..16 + pairs.len()) {
            let (name, value) = (format!("r{address}"), 1000.0 + address as f64);
            debugger.edit(Edit::Set { name: name.clone(), value }).unwrap();
            assert_eq!(debugger.evaluate(&label(&debugger, &name)), Ok(value), "{name}");
        }
    }
}

#[test]
fn x_is_the_ips_column_unless_the_author_names_a_register_so() {
    let mut plain = debug("5)E");
    plain.complete(Goal::Seek(2));
    assert_eq!((label(&plain, "r0"), plain.evaluate("x1 * 10 + x")), ("x1".into(), Ok(52.0)));
    assert!(plain.add_watch(Watch::Variable("x".into())).unwrap_err().contains("built in"));

    let mut own = named("16]7)E", &[("r16", "x")]);
    own.complete(Goal::Seek(5));
    assert_eq!((label(&own, "r16"), own.evaluate("x * 10 + $x")), ("x".into(), Ok(75.0)));
}

#[test]
fn a_computed_call_is_named_by_where_it_landed() {
    let (mut debugger, mut names) = (debug("2#0XGE\n1Xg\n2Xg"), Names::default());
    let row = |y| Rect::spanning(Cell::new(0, y), Cell::new(5, y));
    names.add_routine("start", row(0), [].into());
    names.add_routine("one", row(1), [Cell::new(4, 0)].into());
    names.add_routine("two", row(2), [Cell::new(4, 0)].into());
    debugger.set_names(names);
    debugger.complete(Goal::Cell(Cell::new(1, 2)));
    let routines = debugger.stack_frames(9).into_iter().map(|frame| frame.routine.unwrap());
    assert_eq!(routines.collect::<Vec<_>>(), ["two", "start"]);
}
