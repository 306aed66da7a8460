//! The memchr and aho-corasick crates as peers. The loops are here so that they inline them.
//!
//! Callers pass valid pointers, and keep a pattern alive for as long as its finder.
#![deny(warnings)]
#![allow(clippy::missing_safety_doc)]

use aho_corasick::{AhoCorasick, AhoCorasickKind, MatchKind};
use memchr::memmem::{self, Finder};
use std::slice::from_raw_parts;

#[repr(C)]
#[derive(Default)]
pub struct Tally {
    count: usize,
    offset_sum: usize,
}

#[no_mangle]
pub unsafe extern "C" fn memchr_new(pattern: *const u8, size: usize) -> Box<Finder<'static>> {
    Box::new(Finder::new(from_raw_parts(pattern, size)))
}

#[no_mangle]
pub extern "C" fn memchr_free(_finder: Box<Finder<'static>>) {}

#[no_mangle]
pub unsafe extern "C" fn memchr_tally(finder: &Finder, text: *const u8, size: usize) -> Tally {
    let text = from_raw_parts(text, size);
    let mut tally = Tally::default();
    let mut from = 0;
    while let Some(offset) = finder.find(&text[from..]) {
        tally.count += 1;
        tally.offset_sum += from + offset;
        from += offset + 1;
    }
    tally
}

#[no_mangle]
pub unsafe extern "C" fn memchr_pieces(
    finder: &Finder,
    text: *const u8,
    size: usize,
    piece: usize,
) -> usize {
    let pieces = from_raw_parts(text, size).chunks_exact(piece);
    pieces.filter(|text| finder.find(text).is_some()).count()
}

#[repr(C)]
pub struct Call {
    text: *const u8,
    text_size: usize,
    pattern: *const u8,
    pattern_size: usize,
}

/// The number of calls that find a match: each with a new `Finder`, or else one-shot.
#[no_mangle]
pub unsafe extern "C" fn memchr_calls(calls: *const Call, count: usize, finder: bool) -> usize {
    let finds = |call: &&Call| {
        let text = from_raw_parts(call.text, call.text_size);
        let pattern = from_raw_parts(call.pattern, call.pattern_size);
        if finder {
            Finder::new(pattern).find(text).is_some()
        } else {
            memmem::find(text, pattern).is_some()
        }
    };
    from_raw_parts(calls, count).iter().filter(finds).count()
}

/// The patterns lie end to end, and `kind` counts as leapfind's `MatchKind` does.
#[no_mangle]
pub unsafe extern "C" fn aho_new(
    mut bytes: *const u8,
    sizes: *const usize,
    count: usize,
    kind: usize,
) -> Box<AhoCorasick> {
    let patterns = from_raw_parts(sizes, count).iter().map(|&size| {
        bytes = bytes.add(size);
        from_raw_parts(bytes.sub(size), size)
    });
    let kinds = [
        MatchKind::LeftmostLongest,
        MatchKind::LeftmostFirst,
        MatchKind::Standard,
    ];
    let automaton = AhoCorasick::builder()
        .match_kind(kinds[kind])
        .kind(Some(AhoCorasickKind::DFA))
        .build(patterns);
    Box::new(automaton.expect("the set fits a DFA"))
}

#[no_mangle]
pub extern "C" fn aho_free(_automaton: Box<AhoCorasick>) {}

#[no_mangle]
pub unsafe extern "C" fn aho_count(automaton: &AhoCorasick, text: *const u8, size: usize) -> usize {
    let text = from_raw_parts(text, size);
    if automaton.match_kind() == MatchKind::Standard {
        automaton.find_overlapping_iter(text).count()
    } else {
        automaton.find_iter(text).count()
    }
}
