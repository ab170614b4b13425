//! The one file that a program can have open. The host reads and writes it, and confines it.

use std::sync::Arc;

use super::state::State;
use crate::{Fault, Stop, char_of};

#[derive(Clone, Debug)]
pub(super) struct OpenFile {
    pub name: String,
    /// As it was when opened, with the program's own writes.
    pub contents: Arc<Vec<u8>>,
}

const NO_FILE: &str = "no file is open; `L` opens one";

/// An operation that needs the host changes nothing until the reply is there.
impl State {
    pub fn open_or_close(&mut self) -> Result<(), Stop> {
        if self.file.take().is_some() {
            self.stacks.push(0);
            return Ok(());
        }
        let bytes = self.stacks.string();
        let name: String = bytes.iter().copied().map(char_of).collect();
        let contents = Arc::new(self.reply_to(Stop::ReadFile { name: name.clone() })?);
        self.check_length(contents.len())?;
        (self.file, self.file_offset) = (Some(OpenFile { name, contents }), 0);
        self.stacks.discard(bytes.len());
        self.stacks.push(1);
        Ok(())
    }

    pub fn read_byte(&mut self) -> Result<(), Stop> {
        let Some(file) = &self.file else { return Err(self.error(NO_FILE)) };
        self.stacks.push(file.contents.get(self.file_offset).copied().unwrap_or(0));
        self.file_offset = self.file_offset.saturating_add(1);
        self.stacks.push(self.file_offset >= file.contents.len());
        Ok(())
    }

    pub fn write_string(&mut self) -> Result<(), Stop> {
        let Some(file) = &self.file else { return Err(self.error(NO_FILE)) };
        let (name, bytes) = (file.name.clone(), self.stacks.string());
        if bytes.is_empty() {
            return Ok(());
        }
        let (start, end) = (self.file_offset, self.file_offset.saturating_add(bytes.len()));
        self.check_length(end)?;
        self.reply_to(Stop::WriteFile { name, offset: start as u64, bytes: bytes.clone() })?;
        if let Some(file) = &mut self.file {
            let contents = Arc::make_mut(&mut file.contents);
            contents.resize(contents.len().max(end), 0);
            contents[start..end].copy_from_slice(&bytes);
        }
        self.file_offset = end;
        self.stacks.discard(bytes.len());
        Ok(())
    }

    /// The host's reply, or else the request as a stop.
    fn reply_to(&mut self, request: Stop) -> Result<Vec<u8>, Stop> {
        self.ports.take_file().ok_or(request)?.map_err(|refusal| self.error(refusal))
    }

    fn check_length(&self, length: usize) -> Result<(), Stop> {
        if length > self.max_memory {
            return Err(self.error(Fault::outgrown("the open file", self.max_memory)));
        }
        Ok(())
    }

    fn error(&self, message: impl Into<String>) -> Stop {
        Stop::Error(Fault::at(self.ip.cell, message))
    }
}
