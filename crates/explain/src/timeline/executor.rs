//! How long jobs are run. The front end decides, because a browser has no threads.

use std::time::Duration;

/// Work that may take long, such as recording a script.
pub type Job = Box<dyn FnOnce() + Send>;

/// Runs jobs.
///
/// A job must either be finished when `spawn` returns, or go on by itself on another thread. It must not be queued
/// for later on the caller's thread, because the caller may wait for its result.
pub trait Executor {
    /// Starts a job.
    fn spawn(&self, job: Job) -> Box<dyn JobHandle>;
}

/// A job that has been started. Dropping the handle does not stop the job.
pub trait JobHandle: Send + Sync {
    /// Returns when the job has finished or the timeout has passed, whichever comes first.
    fn wait(&self, timeout: Duration);
}

/// Runs each job to its end before returning. It needs neither threads nor a clock.
pub struct Inline;

struct Finished;

impl Executor for Inline {
    fn spawn(&self, job: Job) -> Box<dyn JobHandle> {
        job();
        Box::new(Finished)
    }
}

impl JobHandle for Finished {
    fn wait(&self, _: Duration) {}
}
