//! The memchr crate's `Finder`, for bench/peers.cpp. The loops are here so that they inline it.
//!
//! Callers pass valid pointers, and keep a pattern alive for as long as its finder.
#![deny(warnings)]
#![allow(clippy::missing_safety_doc)]

use memchr::memmem::Finder;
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
