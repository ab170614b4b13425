//! Long work, such as an analysis, on the browser's one thread.
//!
//! Threads would need headers that most hosts do not send. So a job is suspended now and then,
//! where it polls its `Cancel`, and the browser draws and takes input meanwhile. Only one job is
//! under way at a time, which keeps the stack in memory a stack: all else returns before it resumes.

use std::{
    cell::{Cell, RefCell},
    collections::VecDeque,
};

use gpx_analyzer::Cancel;
use wasm_bindgen::prelude::*;
use web_time::Instant;

/// Polls come too often to read the clock at each.
const POLLS_PER_LOOK: u32 = 64;

type Job = Box<dyn FnOnce() + Send>;

// SAFETY: `page/suspend.js` exports a function of this name, with no parameter and no result. It is
// imported directly, since a wrapper in JavaScript could not be suspended.
#[expect(unsafe_code)]
#[link(wasm_import_module = "./suspend.js")]
unsafe extern "C" {
    safe fn suspend();
}

thread_local! {
    static QUEUE: RefCell<VecDeque<Job>> = const { RefCell::new(VecDeque::new()) };
    /// When the job's slice ends. `None` while anything else runs.
    static DEADLINE: Cell<Option<Instant>> = const { Cell::new(None) };
    static POLLS: Cell<u32> = const { Cell::new(0) };
}

pub fn install() {
    Cancel::on_check(|| {
        POLLS.set((POLLS.get() + 1) % POLLS_PER_LOOK);
        if POLLS.get() == 0 && DEADLINE.get().is_some_and(|deadline| Instant::now() > deadline) {
            DEADLINE.set(None);
            suspend();
            begin_slice();
        }
    });
}

fn begin_slice() {
    DEADLINE.set(Some(Instant::now() + crate::SLICE));
}

pub fn queue(job: Job) {
    QUEUE.with_borrow_mut(|queue| queue.push_back(job));
}

#[wasm_bindgen]
pub fn has_job() -> bool {
    QUEUE.with_borrow(|queue| !queue.is_empty())
}

/// Runs the oldest job. The one before it must have ended.
#[wasm_bindgen]
pub fn run_job() {
    if let Some(job) = QUEUE.with_borrow_mut(VecDeque::pop_front) {
        begin_slice();
        job();
        DEADLINE.set(None);
    }
}
