//! Where breakpoints and watchpoints stop, in both directions.

use gpx_debugger::{
    Breakpoint, Debugger, Expression, Goal, Launch, Location, Reason, Speed, Status, Watch,
    Watchpoint,
};
use gpx_vm::{Cell, Edit, Heading, Layout, Source, language_named};

use crate::{at, debug};

/// Counts r20 up to 9. The cell 9,1 is passed after each increment.
const COUNTER: &str = "\
>20] v
     >(\")v
^ v?,8(  <
  E";

fn on(x: i32, y: i32) -> Breakpoint {
    Breakpoint::at(Location::Cell(Cell::new(x, y)))
}

/// The value of an expression at each stop, to the end or to the start.
fn stops(debugger: &mut Debugger, goal: Goal, expression: &str) -> Vec<f64> {
    let mut values = Vec::new();
    while let Status::Paused(Reason::Breakpoints(_) | Reason::Watchpoint(_)) =
        debugger.complete(goal)
    {
        values.push(debugger.evaluate(expression).unwrap());
    }
    values
}

fn check(text: &str, breakpoint: Breakpoint, expression: &str, expected: &[f64]) {
    let mut debugger = debug(text);
    debugger.add_breakpoint(breakpoint).unwrap();
    both_ways(&mut debugger, expression, expected);
}

fn both_ways(debugger: &mut Debugger, expression: &str, expected: &[f64]) {
    assert_eq!(stops(debugger, Goal::Continue, expression), expected);
    let reversed: Vec<f64> = expected.iter().rev().copied().collect();
    assert_eq!(stops(debugger, Goal::Reverse, expression), reversed);
    assert_eq!(
        (debugger.status(), debugger.machine().steps()),
        (&Status::Paused(Reason::Entry), 0)
    );
    assert_eq!(stops(debugger, Goal::Continue, expression), expected);
}

#[test]
fn a_condition_picks_its_arrivals() {
    let condition = Some(Expression::parse("r20 % 4 == 0").unwrap());
    check(COUNTER, Breakpoint { condition, ..on(9, 1) }, "r20", &[4.0, 8.0]);
}

#[test]
fn a_hit_count_stops_at_the_same_steps_in_every_pass() {
    for (hits, expected) in [("3", &[3.0][..]), (">7", &[8.0, 9.0]), ("% 4", &[4.0, 8.0])] {
        check(COUNTER, Breakpoint { hits: hits.parse().ok(), ..on(9, 1) }, "r20", expected);
    }
}

#[test]
fn an_edit_in_the_past_keeps_the_hits_before_it() {
    // Each pass takes six steps. With thousands of hits, the count must be found by a replay.
    for (hits, back_to) in [(5, 4), (5, 1), (9000, 8996), (9000, 4098), (9000, 2)] {
        let mut debugger = debug("20](\")");
        let breakpoint = Breakpoint { hits: hits.to_string().parse().ok(), ..on(3, 0) };
        debugger.add_breakpoint(breakpoint).unwrap();
        debugger.complete(Goal::Continue);
        debugger.complete(Goal::Seek(back_to * 6));
        debugger.edit(Edit::Set { name: "r30".into(), value: 1.0 }).unwrap();
        debugger.complete(Goal::Continue);
        assert_eq!(debugger.evaluate("r20 + 1"), Ok(hits.into()), "from pass {back_to}");
    }
}

#[test]
fn a_watchpoint_has_a_condition_and_a_hit_count() {
    let (mut debugger, mut watchpoint) =
        (debug(COUNTER), Watchpoint::on(Watch::Variable("r20".into())));
    (watchpoint.condition, watchpoint.hits) =
        (Expression::parse("r20 > 2").ok(), "% 3".parse().ok());
    debugger.add_watchpoint(watchpoint).unwrap();
    both_ways(&mut debugger, "r20", &[5.0, 8.0]);
}

#[test]
fn a_heading_tells_two_paths_through_one_cell_apart() {
    let crossing = " E\n@ v\n ^<";
    check(crossing, on(1, 1), "step", &[1.0, 5.0]);
    check(crossing, Breakpoint { heading: Some(Heading::North), ..on(1, 1) }, "step", &[5.0]);
}

#[test]
fn a_row_stops_only_where_a_path_enters_it() {
    let row = (0..5).map(|x| Cell::new(x, 1)).collect();
    check("v   E\n> v ^\n  > ^", Breakpoint::at(Location::Entry(row)), "x", &[0.0, 4.0]);
}

#[test]
fn a_reverse_search_crosses_many_checkpoints() {
    let mut debugger = debug("1v\n >\"v\n ^ <");
    debugger.complete(Goal::Seek(600_000));
    debugger.add_breakpoint(on(1, 0)).unwrap();
    debugger.complete(Goal::Reverse);
    assert_eq!((debugger.machine().steps(), at(&debugger)), (1, (1, 0)));
}

#[test]
fn running_backwards_at_a_limited_speed_meets_the_same_stops() {
    let mut debugger = debug(COUNTER);
    debugger.set_speed(Speed { steps_per_second: Some(3000.0), ..Speed::default() });
    debugger.add_breakpoint(Breakpoint { hits: "% 3".parse().ok(), ..on(9, 1) }).unwrap();
    both_ways(&mut debugger, "r20", &[3.0, 6.0, 9.0]);
}

#[test]
fn a_register_is_watched_for_changes_and_not_for_writes() {
    let mut debugger = debug("20]5)5)6) E");
    debugger.add_watch(Watch::Variable("r20".into())).unwrap();
    both_ways(&mut debugger, "x", &[5.0, 9.0]);
}

#[test]
fn a_rewritten_cell_is_watched() {
    let text = "65#1#0Q66#1#1Q E\n..";
    for (watch, expected) in
        [(Watch::Cell(Cell::new(1, 1)), &[14.0][..]), (Watch::AnyCell, &[7.0, 14.0])]
    {
        let mut debugger = debug(text);
        debugger.add_watch(watch).unwrap();
        both_ways(&mut debugger, "x", expected);
    }
}

#[test]
fn a_breakpoint_on_the_first_cell_stops_a_launch_and_outlives_it() {
    let mut debugger = debug("1E");
    let id = debugger.add_breakpoint(Breakpoint { hits: "1".parse().ok(), ..on(0, 0) }).unwrap();
    for _ in 0..2 {
        debugger.begin(Goal::Continue);
        assert_eq!(debugger.finish(), &Status::Paused(Reason::Breakpoints(vec![id])));
        debugger.relaunch(crate::launch("2E")).unwrap();
    }
}

#[test]
fn a_breakpoint_with_a_message_logs_and_goes_on() {
    let mut debugger = debug("6#7E");
    let message = Some("{s0 * s1} and {what?}".into());
    debugger.add_breakpoint(Breakpoint { message, ..on(3, 0) }).unwrap();
    assert!(matches!(debugger.complete(Goal::Continue), Status::Ended(_)));
    assert_eq!(debugger.take_messages(), ["42 and {what?}"]);
}

#[test]
fn an_unknown_name_is_refused_at_once() {
    let condition = Expression::parse("0 && typo").ok();
    let refusal = debug("E").add_breakpoint(Breakpoint { condition, ..on(0, 0) });
    assert_eq!(refusal, Err("there is no variable `typo`".into()));
}

#[test]
fn a_cell_that_is_executed_within_a_step_stops_before_that_step() {
    let source = Source::new(">+bxIe\n======", Layout::Lines).unwrap();
    let launch = Launch::new(language_named("gamelang").unwrap(), source.into());
    let mut debugger = Debugger::new(launch).unwrap();
    debugger.add_breakpoint(on(4, 0)).unwrap();
    assert!(matches!(debugger.complete(Goal::Continue), Status::Paused(Reason::Breakpoints(_))));
    assert_eq!((at(&debugger), debugger.evaluate("coins").unwrap()), ((2, 0), 0.0));
}
