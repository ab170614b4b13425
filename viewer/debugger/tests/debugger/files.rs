//! A program's files come from the host, once.

use std::sync::{Arc, Mutex};

use gpx_debugger::{Debugger, Files, Goal, Status};
use gpx_vm::{Input, Stop};

use crate::launch_in;

/// Reads the first byte of a.txt.
const READER: &str = "\"txt.a\"LP;";

/// Answers one request.
struct Once(Mutex<Option<Vec<u8>>>);

impl Files for Once {
    fn answer(&self, _stop: &Stop) -> Option<Input> {
        self.0.lock().unwrap().take().map(|bytes| Input::File(Ok(bytes)))
    }
}

#[test]
fn a_file_is_asked_for_once_in_a_run_and_a_refusal_is_a_fault() {
    let launch = launch_in("omegaplex", READER);
    let mut debugger = Debugger::new(launch.clone()).unwrap();
    debugger.set_files(Arc::new(Once(Some(b"A".to_vec()).into())));
    for _ in 0..2 {
        debugger.complete(Goal::Seek(0));
        debugger.complete(Goal::Seek(9));
        assert_eq!(debugger.evaluate("s1"), Ok(65.0));
    }
    debugger.relaunch(launch).unwrap();
    let Status::Ended(Stop::Error(fault)) = debugger.complete(Goal::Continue) else { panic!() };
    assert_eq!(fault.message, "cannot use \"a.txt\": there are no files");
}
