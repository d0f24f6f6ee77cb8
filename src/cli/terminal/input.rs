//! Lines from the standard input, read on another thread so that Ctrl-C and the time limit can end the wait.

use std::io::{self, BufRead};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError, Sender};
use std::time::Duration;

use crate::limits::MAX_HEAP_BYTES;
use crate::runtime::Input;

/// An endless line is cut into lines of this length.
const MAX_LINE_BYTES: usize = MAX_HEAP_BYTES / 8;

/// Between two looks at the request to stop waiting.
const PATIENCE: Duration = Duration::from_millis(20);

#[derive(Default)]
pub struct Lines {
    received: Vec<u8>,
    /// Where the next line starts in `received`, and how far its end has been looked for.
    start: usize,
    searched: usize,
    reader: Option<InputReader>,
    has_given_one: bool,
    /// What ended the input before its time.
    pub error: Option<io::Error>,
}

/// Reads only when asked, so that nothing is taken from whatever runs after us.
struct InputReader {
    requests: Sender<()>,
    /// An empty one is the end of the input.
    blocks: Receiver<io::Result<Vec<u8>>>,
    is_asked: bool,
}

impl Lines {
    /// The next line, if it is here already.
    pub fn ready(&mut self) -> Option<String> {
        let Some(found) = memchr::memchr(b'\n', &self.received[self.searched..]) else {
            self.searched = self.received.len();
            return (self.searched - self.start >= MAX_LINE_BYTES).then(|| self.take(self.searched));
        };
        Some(self.take(self.searched + found + 1))
    }

    /// Waits for the next line. It is `Pending` only if `gives_up` said so.
    pub fn wait(&mut self, gives_up: impl Fn() -> bool) -> Input {
        loop {
            if let Some(line) = self.ready() {
                return Input::Line(line);
            }
            if gives_up() {
                return Input::Pending;
            }
            let block = self.reader.get_or_insert_with(InputReader::start).next_block();
            match block.map(|block| block.map_err(|error| self.error = Some(error)).unwrap_or_default()) {
                Some(block) if block.is_empty() && self.start == self.received.len() => return Input::End,
                Some(block) if block.is_empty() => return Input::Line(self.take(self.received.len())),
                Some(block) => {
                    self.received.drain(..self.start);
                    (self.start, self.searched) = (0, self.searched - self.start);
                    self.received.extend(block);
                }
                None => {}
            }
        }
    }

    fn take(&mut self, end: usize) -> String {
        let mut line = &self.received[self.start..end];
        (self.start, self.searched) = (end, end);
        if !std::mem::replace(&mut self.has_given_one, true) {
            line = line.strip_prefix("\u{feff}".as_bytes()).unwrap_or(line);
        }
        line = line.strip_suffix(b"\r\n").or_else(|| line.strip_suffix(b"\n")).unwrap_or(line);
        let legacy = |_| encoding_rs::WINDOWS_1252.decode_without_bom_handling(line).0.into_owned();
        str::from_utf8(line).map_or_else(legacy, str::to_owned)
    }
}

impl InputReader {
    fn start() -> Self {
        let ((requests, asked), (answers, blocks)) = (mpsc::channel(), mpsc::channel());
        let serve = move || asked.iter().try_for_each(|()| answers.send(read_block()));
        // If the system has no thread to give, the channel closes, which reads as an error.
        let _ = std::thread::Builder::new().name("input".into()).spawn(serve);
        Self { requests, blocks, is_asked: false }
    }

    /// `None` if nothing has come yet.
    fn next_block(&mut self) -> Option<io::Result<Vec<u8>>> {
        if !self.is_asked {
            let _ = self.requests.send(());
        }
        let answer = self.blocks.recv_timeout(PATIENCE);
        self.is_asked = matches!(answer, Err(RecvTimeoutError::Timeout));
        (!self.is_asked).then(|| answer.map_err(io::Error::other)?)
    }
}

fn read_block() -> io::Result<Vec<u8>> {
    let mut input = io::stdin().lock();
    loop {
        match input.fill_buf().map(<[u8]>::to_vec) {
            Ok(block) => {
                input.consume(block.len());
                return Ok(block);
            }
            Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
            Err(error) => return Err(error),
        }
    }
}
