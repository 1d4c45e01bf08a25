//! The sequences of a file as the text to search, and the record that a match is in.

use std::collections::VecDeque;
use std::io;
use std::sync::mpsc::{Receiver, Sender, channel};
use std::time::Duration;

use super::fasta::{Joined, Parser, Record};
use crate::input::Input;
use crate::scan::Feed;

/// The sequences of an input. Their records go to [`Records`] ahead of the text.
pub(super) struct Sequences {
    input: Input,
    parser: Parser,
    records: Sender<Vec<Record>>,
    joined: Joined,
    served: usize,
    /// How the input ended, once it has.
    end: Option<io::Result<()>>,
}

/// The records that the search has not passed yet.
pub(super) struct Records {
    coming: Receiver<Vec<Record>>,
    queue: VecDeque<Record>,
}

pub(super) fn open(input: Input) -> (Sequences, Records) {
    let (records, coming) = channel();
    let sequences = Sequences {
        input,
        parser: Parser::default(),
        records,
        joined: Joined::default(),
        served: 0,
        end: None,
    };
    (sequences, Records { coming, queue: VecDeque::new() })
}

impl Sequences {
    /// Parses one more block, and returns whether the input goes on.
    fn parse(&mut self) -> io::Result<bool> {
        match self.input.next_block()? {
            Some(block) => self.parser.feed(block.text, &mut self.joined).map(|()| true),
            None => self.parser.finish(&mut self.joined).map(|()| false),
        }
    }
}

impl Feed for Sequences {
    fn read_mapped(&mut self, buffer: &mut [u8]) -> io::Result<(usize, Option<&[u8]>)> {
        while self.served == self.joined.text.len() {
            if let Some(end) = &mut self.end {
                return std::mem::replace(end, Ok(())).map(|()| (0, None));
            }
            self.served = 0;
            self.joined.text.clear();
            self.end = self.parse().map(|more| (!more).then_some(())).transpose();
            // Nobody listens once the search has stopped.
            let _ = self.records.send(std::mem::take(&mut self.joined.records));
        }
        let len = buffer.len().min(self.joined.text.len() - self.served);
        buffer[..len].copy_from_slice(&self.joined.text[self.served..][..len]);
        self.served += len;
        Ok((len, None))
    }

    fn input(&mut self) -> &mut Input {
        &mut self.input
    }

    fn is_ready(&self, patience: Duration) -> bool {
        self.served < self.joined.text.len() || self.input.is_ready(patience)
    }
}

impl Records {
    /// The record at `offset` of the sequences. Earlier records are forgotten.
    pub(super) fn at(&mut self, offset: u64) -> Option<&Record> {
        loop {
            match self.queue.get(1) {
                Some(next) if next.start <= offset => drop(self.queue.pop_front()),
                Some(_) => break,
                None => match self.coming.try_recv() {
                    Ok(records) => self.queue.extend(records),
                    Err(_) => break,
                },
            }
        }
        self.queue.front()
    }
}
