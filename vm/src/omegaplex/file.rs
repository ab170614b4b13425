//! The one file that a program can have open. The host reads and writes it, and confines it.

use std::sync::Arc;

use super::{Op, state::State};
use crate::{Fault, Stop, char_of};

#[derive(Clone, Debug)]
pub(super) struct OpenFile {
    pub name: String,
    /// As it was when opened, with the program's own writes.
    pub contents: Arc<Vec<u8>>,
}

impl State {
    /// Performs a file operation. One that needs the host changes nothing until the reply is there.
    pub fn use_file(&mut self, op: Op) -> Result<(), Stop> {
        let cell = self.ip.cell;
        let fail = |message: String| Stop::Error(Fault::at(cell, message));
        let mut reply = |request: Stop| self.ports.take_file().ok_or(request)?.map_err(fail);
        match (op, &mut self.file) {
            (Op::OpenOrClose, Some(_)) => {
                self.file = None;
                self.stacks.push(0);
            }
            (Op::OpenOrClose, None) => {
                let bytes = self.stacks.string();
                let name: String = bytes.iter().copied().map(char_of).collect();
                let contents = Arc::new(reply(Stop::ReadFile { name: name.clone() })?);
                if contents.len() > self.max_memory {
                    return Err(fail(Fault::outgrown("the open file", self.max_memory)));
                }
                (self.file, self.file_offset) = (Some(OpenFile { name, contents }), 0);
                self.stacks.discard(bytes.len());
                self.stacks.push(1);
            }
            (_, None) => return Err(fail("no file is open; `L` opens one".into())),
            (Op::ReadByte, Some(file)) => {
                self.stacks.push(file.contents.get(self.file_offset).copied().unwrap_or(0));
                self.file_offset = self.file_offset.saturating_add(1);
                self.stacks.push(self.file_offset >= file.contents.len());
            }
            (_, Some(file)) => {
                let bytes = self.stacks.string();
                if bytes.is_empty() {
                    return Ok(());
                }
                let (start, end) = (self.file_offset, self.file_offset.saturating_add(bytes.len()));
                if end > self.max_memory {
                    return Err(fail(Fault::outgrown("the open file", self.max_memory)));
                }
                let (name, offset) = (file.name.clone(), start as u64);
                reply(Stop::WriteFile { name, offset, bytes: bytes.clone() })?;
                let contents = Arc::make_mut(&mut file.contents);
                contents.resize(contents.len().max(end), 0);
                contents[start..end].copy_from_slice(&bytes);
                self.file_offset = end;
                self.stacks.discard(bytes.len());
            }
        }
        Ok(())
    }
}
