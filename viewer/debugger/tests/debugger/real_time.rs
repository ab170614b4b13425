//! What only a run with a window does: it waits, and it obeys the debug modes.

use std::{sync::Arc, time::Duration};

use gpx_debugger::{Activity, Debugger, Goal, Launch, ManualClock, Reason, Speed, Status};
use gpx_vm::{Edit, Stop};

use crate::{at, debug, in_window, launch};

/// Works until the first wait, if one comes within a thousand slices.
fn first_wait(debugger: &mut Debugger) -> Option<Duration> {
    debugger.start(Goal::Continue);
    (0..1000).find_map(|_| match debugger.work() {
        Activity::Sleeping(time) => Some(time),
        _ => None,
    })
}

#[test]
fn an_anchor_is_waited_for_only_in_a_window() {
    let text = "3600000XjjE";
    assert!(first_wait(&mut in_window(text)).unwrap() > Duration::from_secs(3000));
    assert_eq!(debug(text).complete(Goal::Continue), &Status::Ended(Stop::Halted));
}

#[test]
fn the_clock_is_the_hosts_and_is_recorded_only_when_read() {
    let mut debugger = in_window("3600000Xjj tE");
    debugger.complete(Goal::Continue);
    let time = debugger.evaluate("s0").unwrap();
    assert_eq!(time, 3_600_000.0);
    debugger.complete(Goal::Seek(0));
    debugger.complete(Goal::Continue);
    assert_eq!(debugger.evaluate("s0"), Ok(time));

    let mut blind = in_window("1D");
    blind.complete(Goal::Seek(100_000));
    assert_eq!(blind.timeline().inputs().unwrap().len(), 1);
}

#[test]
fn an_edit_that_reads_the_clock_replays_the_same() {
    let clock = Arc::new(ManualClock::default());
    let launch = Launch { window: true, ..launch("    ") };
    let mut debugger = Debugger::with_clock(launch, clock.clone()).unwrap();
    debugger.start(Goal::Continue);
    debugger.work();
    clock.advance(Duration::from_secs(7));
    debugger.work();
    debugger.pause();
    debugger.edit(Edit::Execute { symbol: "t".into() }).unwrap();
    let present = debugger.machine().steps();
    for _ in 0..2 {
        assert_eq!(debugger.evaluate("s0"), Ok(7000.0));
        debugger.complete(Goal::Seek(0));
        debugger.complete(Goal::Seek(present));
    }
}

#[test]
fn any_key_is_waited_for() {
    let mut debugger = in_window("eE");
    assert_eq!(debugger.complete(Goal::Continue), &Status::AnyKey);
    debugger.press_key();
    assert_eq!(debugger.finish(), &Status::Ended(Stop::Halted));
}

#[test]
fn a_game_is_paced_and_a_picture_is_not() {
    assert!(first_wait(&mut in_window("MDDR")).is_some());
    assert!(first_wait(&mut in_window("tDR")).is_some());
    assert!(first_wait(&mut in_window("1DR")).is_none());
    let mut unpaced = in_window("MDDR");
    unpaced.set_speed(Speed { pace_games: false, ..Speed::default() });
    assert!(first_wait(&mut unpaced).is_none());
}

#[test]
fn the_slowest_speed_waits_between_steps() {
    let mut debugger = in_window("1D");
    debugger.set_speed(Speed { steps_per_second: Some(1.0), ..Speed::default() });
    assert!(first_wait(&mut debugger).is_some());
    assert!(debugger.machine().steps() < 10);
}

#[test]
fn the_third_debug_mode_pauses_at_each_step_until_it_is_reset() {
    let text = "UUU1XU2E";
    let mut debugger = in_window(text);
    for x in [3, 4, 5] {
        assert_eq!(debugger.complete(Goal::Continue), &Status::Paused(Reason::DebugMode));
        assert_eq!(at(&debugger), (x, 0));
    }
    assert_eq!(debugger.complete(Goal::Continue), &Status::Ended(Stop::Halted));
    assert_eq!(debug(text).complete(Goal::Continue), &Status::Ended(Stop::Halted));
}

#[test]
fn a_program_that_nobody_debugs_cannot_pause_itself() {
    let mut debugger = in_window("E");
    debugger.let_program_pause(false);
    debugger.relaunch(Launch { window: true, ..launch("UUU7iRE") }).unwrap();
    assert_eq!(debugger.complete(Goal::Continue), &Status::Ended(Stop::Halted));
}
