//! Steps, calls, prompts and expressions.

use gpx_debugger::{Debugger, Goal, Reason, Status};
use gpx_vm::{Cell, Stop, number};

use crate::{at, debug, launch_in};

const NESTED: &str = "\
1#0XG7E
2#0XG8Xg
9#Xg";

#[test]
fn over_passes_a_call_with_the_calls_inside_it() {
    let mut debugger = debug(NESTED);
    debugger.complete(Goal::Cell(Cell::new(4, 0)));
    debugger.complete(Goal::Over);
    assert_eq!((at(&debugger), debugger.evaluate("s1 * 10 + s0")), ((5, 0), Ok(98.0)));
    debugger.complete(Goal::Over);
    assert_eq!(at(&debugger), (6, 0));
}

#[test]
fn out_leaves_one_call_at_a_time() {
    let mut debugger = debug(NESTED);
    debugger.complete(Goal::Cell(Cell::new(0, 2)));
    assert_eq!(debugger.evaluate("calls"), Ok(2.0));
    debugger.complete(Goal::Out);
    assert_eq!(at(&debugger), (5, 1));
    debugger.complete(Goal::Out);
    assert_eq!(at(&debugger), (5, 0));
}

#[test]
fn over_and_out_take_a_loop_for_a_call() {
    // Each case: the program, the column to begin at, the goal, and the column where it arrives.
    for (text, from, goal, to) in [
        ("+++[>+++<-]>.", 3, Goal::Over, Some(11)),
        ("+++[>+++<-]>.", 5, Goal::Over, Some(6)),
        ("+++[>+++<-]>.", 5, Goal::Out, Some(11)),
        ("+++[>+++<-]>.", 10, Goal::Out, Some(11)),
        ("++[>++[-]<-] +.", 7, Goal::Out, Some(9)),
        ("++[>++[-]<-] +.", 6, Goal::Out, Some(13)),
        ("++[>++[-]<-] +.", 9, Goal::Out, Some(13)),
        ("[-]+.", 0, Goal::Over, Some(3)),
        ("+[-]++.", 4, Goal::Out, None),
        ("++[-]", 3, Goal::Out, None),
    ] {
        let mut debugger = Debugger::new(launch_in("brainfuck", text)).unwrap();
        debugger.begin(Goal::Cell(Cell::new(from, 0)));
        debugger.finish();
        let paused = debugger.complete(goal) == &Status::Paused(Reason::Arrived);
        assert_eq!(paused.then(|| at(&debugger).0), to, "{goal:?} from {from} in {text}");
    }
}

#[test]
fn a_printed_number_can_be_typed_back() {
    let debugger = debug("E");
    for value in [1e-8, -2.5e-300, 1e21, f64::MAX, 0.1, f64::NEG_INFINITY] {
        assert_eq!(debugger.evaluate(&number::show(value)), Ok(value));
    }
    assert_eq!(debugger.evaluate("1E+2-1e1-blue"), Ok(-165.0));
}

#[test]
fn a_run_that_has_ended_can_step_back_and_end_again() {
    let mut debugger = debug("1iE");
    debugger.take_output();
    assert_eq!(debugger.complete(Goal::Continue), &Status::Ended(Stop::Halted));
    assert_eq!(debugger.take_output(), b"1");
    assert_eq!(debugger.complete(Goal::Back), &Status::Paused(Reason::Arrived));
    debugger.complete(Goal::Back);
    assert_eq!((at(&debugger), debugger.timeline().output()), ((1, 0), &b""[..]));
    assert_eq!(debugger.complete(Goal::Continue), &Status::Ended(Stop::Halted));
    assert_eq!(debugger.timeline().output(), b"1");
    assert_eq!(debugger.take_output(), b"");
}

#[test]
fn running_to_the_first_cell_takes_no_step() {
    let mut debugger = debug("1E");
    debugger.begin(Goal::Cell(Cell::new(0, 0)));
    assert_eq!(debugger.finish(), &Status::Paused(Reason::Arrived));
    assert_eq!(debugger.machine().steps(), 0);
}

#[test]
fn a_prompt_is_answered_once_and_then_replayed() {
    let mut debugger = debug("0J2*E");
    assert!(matches!(debugger.complete(Goal::Continue), Status::Prompting(_)));
    debugger.type_text(Some(b"21\n".to_vec()));
    debugger.finish();
    debugger.complete(Goal::Seek(0));
    assert_eq!(debugger.complete(Goal::Continue), &Status::Ended(Stop::Halted));
    assert_eq!(debugger.evaluate("s0"), Ok(42.0));
}

#[test]
fn expressions_have_the_usual_precedence() {
    let mut debugger = debug("65#7E");
    debugger.complete(Goal::Seek(4));
    for (text, value) in [
        ("1 + 2 * 3 - -1", 8.0),
        ("(s0 + 1) % 5 / 2", 1.5),
        ("s1 == 'A' && !r20 || 0", 1.0),
        ("s0 & 2 != 0", 1.0),
        ("heading == east && x == 4 && column == 5 && y == 0 && step == 4", 1.0),
    ] {
        assert_eq!(debugger.evaluate(text), Ok(value), "{text}");
    }
    for (text, error) in [
        ("s0 = 1", "write `==` to compare"),
        ("(1", "expected `)`"),
        ("1 +", "expected a number or a name at the end"),
        ("1 2", "expected an operator before `2`"),
        ("'é", "write one character between quotes, as in 'A'"),
        ("rr", "there is no variable `rr`"),
        (&"(".repeat(100_000), "the expression has more than 256 parts"),
    ] {
        assert_eq!(debugger.evaluate(text), Err(error.into()));
    }
}
