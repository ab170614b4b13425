//! Events.

use serde::Serialize;

use super::bodies::Breakpoint;

#[derive(Serialize)]
#[serde(tag = "event", content = "body", rename_all = "camelCase", rename_all_fields = "camelCase")]
pub enum Event<'a> {
    Initialized {},
    Output {
        category: &'a str,
        output: &'a str,
    },
    Breakpoint {
        reason: &'static str,
        breakpoint: Breakpoint,
    },
    Stopped {
        reason: StopReason,
        thread_id: i64,
        all_threads_stopped: bool,
        #[serde(skip_serializing_if = "Option::is_none")]
        description: Option<&'a str>,
        /// The message of an exception.
        #[serde(skip_serializing_if = "Option::is_none")]
        text: Option<&'a str>,
        #[serde(skip_serializing_if = "Vec::is_empty")]
        hit_breakpoint_ids: Vec<u64>,
    },
    Continued {
        thread_id: i64,
        all_threads_continued: bool,
    },
    Exited {
        exit_code: u8,
    },
    Terminated {},
    /// Our own addition: the program waits for the user. The protocol has no event for that.
    GpxInput {
        message: &'a str,
        window: bool,
    },
    /// Another: the screen, for an editor's panel, as PNG files in base64.
    GpxScreen {
        shown: Option<String>,
        drawn: Option<String>,
    },
}

#[derive(Serialize)]
#[serde(rename_all = "lowercase")]
pub enum StopReason {
    Entry,
    Step,
    Pause,
    Breakpoint,
    #[serde(rename = "data breakpoint")]
    DataBreakpoint,
    Exception,
    End,
}
