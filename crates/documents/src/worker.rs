//! Reads each document in a process of its own, so that a file which makes a parser overflow its stack, eat memory or
//! loop for ever costs that file alone.
//!
//! The request is a line with the format's name and the time limit, and then the file. The answer is a line of JSON,
//! and then the text.

use std::ffi::OsString;
use std::io::{self, BufRead, BufReader, Read, Write};
use std::process::{Command, Stdio};

use serde_json::{Value, json};

use crate::error::{DAMAGED, count};
use crate::read::read;
use crate::{Error, ErrorKind, Extracted, Format, os};

const MEMORY_LIMIT: u32 = 2 << 30;

/// How a worker is started.
#[derive(Clone, Debug)]
pub(crate) struct Worker {
    pub program: OsString,
    pub arguments: Vec<OsString>,
}

impl Worker {
    pub fn extract(&self, format: Format, content: &[u8], seconds: u32) -> Result<Extracted, Error> {
        let not_run = |error| Error::unreadable(format!("the process to read it could not be run: {error}"));
        let mut child = Command::new(&self.program)
            .args(&self.arguments)
            .env_remove("RUST_BACKTRACE")
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .stderr(Stdio::piped())
            .spawn()
            .map_err(not_run)?;
        // The worker reads everything before it writes. If it died sooner, its status tells why.
        let mut request = child.stdin.take().expect("it is piped");
        let _ =
            request.write_all(format!("{format:?} {seconds}\n").as_bytes()).and(request.write_all(content));
        drop(request);
        let done = child.wait_with_output().map_err(not_run)?;

        let said = String::from_utf8_lossy(&done.stderr);
        match parse_answer(&done.stdout) {
            Some(answer) if done.status.success() => answer,
            _ if os::ran_out_of_time(done.status) => {
                let message = format!("still not read after {}", count(seconds as usize, "second"));
                Err(Error::new(ErrorKind::TimeLimit, message))
            }
            _ if said.contains("memory allocation") => Err(Error::unreadable(format!(
                "reading it takes more than the limit of {} GiB of memory",
                MEMORY_LIMIT >> 30
            ))),
            // This is a program that is no worker, or one that was refused something.
            _ if !os::crashed(done.status) => {
                Err(not_run(io::Error::other(said.lines().next().unwrap_or("it gave no answer"))))
            }
            _ => Err(Error::unreadable(DAMAGED)),
        }
    }
}

fn parse_answer(answer: &[u8]) -> Option<Result<Extracted, Error>> {
    let (facts, text) = str::from_utf8(answer).ok()?.split_once('\n')?;
    let facts: Value = serde_json::from_str(facts).ok()?;
    if let Some(message) = facts["error"].as_str() {
        return Some(Err(Error::unreadable(message)));
    }
    let (gap, hidden_letters) = (facts["gap"].as_str().map(Into::into), facts["hidden"].as_u64()? as usize);
    let body_len = Some(facts["body"].as_u64()? as usize).filter(|&len| text.is_char_boundary(len))?;
    let pages = serde_json::from_value(facts["pages"].clone()).ok()?;
    let hidden_text = facts["hidden text"].as_str()?.into();
    Some(Ok(Extracted { text: text.into(), body_len, gap, hidden_letters, hidden_text, pages }))
}

/// The worker's side: reads one request and answers it. Give it the standard input and output.
///
/// It lowers the limits of the whole process for good, so the program should do nothing else, and then end.
pub fn serve(request: impl Read, mut answer: impl Write) -> io::Result<()> {
    let (mut request, mut line, mut content) = (BufReader::new(request), String::new(), Vec::new());
    request.read_line(&mut line)?;
    let parsed = line.trim_end().split_once(' ').and_then(|(name, seconds)| {
        Some((Format::ALL.into_iter().find(|format| format!("{format:?}") == name)?, seconds.parse().ok()?))
    });
    let (format, seconds) = parsed.ok_or_else(|| io::Error::other("this is no request for a worker"))?;
    os::limit_this_process(seconds, MEMORY_LIMIT);
    request.read_to_end(&mut content)?;
    let (facts, text) = match read(format, &content) {
        Ok(Extracted { text, body_len, gap, hidden_letters, hidden_text, pages }) => {
            let mut facts = json!({"body": body_len, "gap": gap, "hidden": hidden_letters, "pages": pages});
            facts["hidden text"] = hidden_text.into();
            (facts, text)
        }
        Err(error) => (json!({"error": error.to_string()}), String::new()),
    };
    answer.write_all(format!("{facts}\n{text}").as_bytes())?;
    answer.flush()
}
