//! Independent operations on several threads.
//!
//! Each gets a fresh session, so its value does not depend on the number of threads. The threads
//! are not rayon's, since those may all be waiting for sessions.

use std::ffi::c_void;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::{panic, thread};

use super::{Operation, Pari, Value, session};
use crate::Result;
use crate::error::limit;

unsafe extern "C" {
    fn stabgen_pack(arguments: *mut c_void) -> *mut c_void;
    fn stabgen_unpack(arguments: *mut c_void) -> *mut c_void;
}

impl Pari<'_> {
    /// As [`Self::keep`], for each list of arguments. The operation must only read its handles.
    pub(super) fn keep_each(&self, operation: Operation, all: &[Vec<Value>]) -> Result<Vec<Value>> {
        let (context, next) = (self.context, AtomicUsize::new(0));
        let work = || {
            let mut parcels = Vec::new();
            loop {
                let index = next.fetch_add(1, Ordering::Relaxed);
                let Some(arguments) = all.get(index) else { return Ok(parcels) };
                let parcel = session(context, |pari| {
                    pari.call(stabgen_pack, [pari.invoke(operation, arguments.clone(), true)?])
                });
                let parcel = parcel.inspect_err(|_| next.store(all.len(), Ordering::Relaxed))?;
                parcels.push((index, parcel));
            }
        };
        let threads = self.threads.unwrap_or_else(rayon::current_num_threads).min(all.len());
        let mut parcels = thread::scope(|scope| {
            let start = |_| thread::Builder::new().spawn_scoped(scope, work);
            let mut parcels = Vec::new();
            for worker in (0..threads).map(start).collect::<Vec<_>>() {
                let worker = worker.map_err(|error| limit!("cannot start a thread: {error}"))?;
                let found: Result<_> = worker.join().unwrap_or_else(|p| panic::resume_unwind(p));
                parcels.extend(found?);
            }
            Ok(parcels)
        })?;
        parcels.sort_by_key(|(index, _)| *index);
        parcels.into_iter().map(|(_, parcel)| self.keep(stabgen_unpack, [parcel])).collect()
    }
}
