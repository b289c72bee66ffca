//! Phil Karn's libfec, which is loaded only if it is installed.

#![allow(unsafe_code, reason = "libfec is a C library")]

use std::ffi::{c_int, c_uint, c_void};
use std::ptr;

use libloading::Library;

/// The functions have the types that fec.h gives them.
pub struct Libfec {
    decode_rs: unsafe extern "C" fn(*mut u8, *mut c_int, c_int, c_int) -> c_int,
    decode_ccsds: unsafe extern "C" fn(*mut u8, *mut c_int, c_int, c_int) -> c_int,
    create: unsafe extern "C" fn(c_int) -> *mut c_void,
    start: unsafe extern "C" fn(*mut c_void, c_int) -> c_int,
    update: unsafe extern "C" fn(*mut c_void, *const u8, c_int) -> c_int,
    finish: unsafe extern "C" fn(*mut c_void, *mut u8, c_uint, c_uint) -> c_int,
    delete: unsafe extern "C" fn(*mut c_void),
    _loaded: Library,
}

impl Libfec {
    pub fn load() -> Option<Libfec> {
        // SAFETY: loading libfec runs no code of its own, and it stays loaded as long as its functions are kept.
        unsafe {
            let library = Library::new("libfec.so.0").ok()?;
            Some(Libfec {
                decode_rs: *library.get("decode_rs_8").ok()?,
                decode_ccsds: *library.get("decode_rs_ccsds").ok()?,
                create: *library.get("create_viterbi27").ok()?,
                start: *library.get("init_viterbi27").ok()?,
                update: *library.get("update_viterbi27_blk").ok()?,
                finish: *library.get("chainback_viterbi27").ok()?,
                delete: *library.get("delete_viterbi27").ok()?,
                _loaded: library,
            })
        }
    }

    /// Gives the number of errors that it corrected.
    pub fn reed_solomon(&self, mut word: [u8; 255]) -> c_int {
        // SAFETY: the word has the 255 bytes that are read and written, and there is no list of erasures.
        unsafe { (self.decode_rs)(word.as_mut_ptr(), ptr::null_mut(), 0, 0) }
    }

    /// The same in CCSDS's dual basis, in place.
    pub fn ccsds(&self, word: &mut [u8; 255]) -> c_int {
        // SAFETY: as for `reed_solomon`.
        unsafe { (self.decode_ccsds)(word.as_mut_ptr(), ptr::null_mut(), 0, 0) }
    }

    /// Decodes a frame of 1000 bits and its tail so many times, and gives that number.
    pub fn viterbi(&self, symbols: &[u8; 2012], times: usize) -> usize {
        let mut message = [0u8; 128];
        // SAFETY: the decoder is made for 1000 bits, and both buffers hold that many.
        unsafe {
            let decoder = (self.create)(1000);
            for _ in 0..times {
                (self.start)(decoder, 0);
                (self.update)(decoder, symbols.as_ptr(), 1006);
                (self.finish)(decoder, message.as_mut_ptr(), 1000, 0);
            }
            (self.delete)(decoder);
        }
        times
    }
}
